import { emptyMethodAnnotation, type MethodAnnotation } from "../../frontend/ruby/annotations.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { parameterNodes, splatOf } from "../../frontend/ruby/parameters.js";
import { argumentNodes, literalName } from "../../frontend/ruby/parts.js";
import { parametersOf } from "../../index/definitions.js";
import { option } from "../../index/literal-nodes.js";
import { UNKNOWN_BLOCK_SYNTAX, UNTYPED_SYNTAX } from "../../index/syntax.js";
import type { MethodTypeSyntax, TypeParameterSyntax, TypeSyntax } from "../../signatures/ast.js";
import type { Span } from "../../source/span.js";
import type { TypeReader } from "./types.js";
import { blockValue, chainOf, isBuilderCall } from "./vocabulary.js";

/** What one `sig` block says, as the annotation of the `def` below it. An attribute has no `def`. */
export function readSig(types: TypeReader, sig: ruby.CallNode, definition?: ruby.DefNode): MethodAnnotation {
  const chain = chainOf(blockValue(sig));
  types.unread.push(...chain.filter((call) => !isBuilderCall(call)));
  const named = (wanted: string): ruby.CallNode | undefined => chain.find(({ name }) => name === wanted);
  const parameters = types.parameters(named("params"));
  if (definition) types.strayParameters.push(...strayKeys(named("params"), definition));
  const block = definition?.parameters?.block;
  const blockName = block instanceof ruby.BlockParameterNode ? (block.name ?? "&") : undefined;
  const blockType = parameters.get(blockName ?? "");
  parameters.delete(blockName ?? "");
  const generics = named("type_parameters");
  const override = named("override");
  const mayDiffer = override && option(argumentNodes(override), "allow_incompatible");
  // Sorbet takes `override` on any `initialize`, whatever the superclass's own takes.
  const mustFit = override !== undefined && definition?.name !== "initialize";
  return {
    ...emptyMethodAnnotation(),
    typeParameters: (generics ? argumentNodes(generics) : []).map((each) => typeParameter(literalName(each) ?? "")),
    parameters,
    ...blockFrom(blockType),
    returns: types.result(chain),
    describesCallers: true,
    abstract: named("abstract") !== undefined,
    override: mustFit && (!mayDiffer || mayDiffer instanceof ruby.FalseNode),
    mayDiffer: Boolean(mayDiffer),
  };
}

/** The keys of `params(...)` that name none of the method's parameters. */
function strayKeys(params: ruby.CallNode | undefined, { parameters }: ruby.DefNode): ruby.Node[] {
  const [hash] = params ? argumentNodes(params) : [];
  if (!(hash instanceof ruby.KeywordHashNode) || parameters?.keywordRest instanceof ruby.ForwardingParameterNode)
    return [];
  const names = parameterNodes(parameters).map(({ kind, name }) => name ?? splatOf(kind));
  if (parameters?.block instanceof ruby.BlockParameterNode) names.push(parameters.block.name ?? "&");
  const keys = hash.elements.flatMap((pair) => (pair instanceof ruby.AssocNode ? pair.key : []));
  return keys.filter((key) => !names.includes(literalName(key) ?? ""));
}

export function typeParameter(name: string): TypeParameterSyntax {
  return { name, variance: "invariant", unchecked: false };
}

function blockFrom(type: TypeSyntax | undefined): Pick<MethodAnnotation, "block" | "blockType"> {
  const present = type?.kind === "optional" ? type.type : type;
  if (present?.kind !== "proc") return { blockType: type };
  return { block: { required: present === type, function: present.function } };
}

/** A method with several `sig` blocks has one whole signature for each. Those leave out the parameters that they lack. */
export function overloadOf(annotation: MethodAnnotation, definition: ruby.DefNode, span: Span): MethodTypeSyntax {
  const parameters = parametersOf(definition.parameters, annotation).filter(
    ({ kind, name }) => kind === "required" || kind === "keyword" || annotation.parameters.has(name ?? ""),
  );
  const block = annotation.block ?? (annotation.blockType && UNKNOWN_BLOCK_SYNTAX);
  const signature = { parameters, anyArguments: false, block, returns: annotation.returns ?? UNTYPED_SYNTAX };
  return { typeParameters: annotation.typeParameters, function: signature, annotations: [], span };
}
