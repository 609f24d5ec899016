import { emptyMethodAnnotation, type MethodAnnotation } from "../frontend/ruby/annotations.js";
import * as ruby from "../frontend/ruby/nodes.js";
import { parameterNodes, splatOf } from "../frontend/ruby/parameters.js";
import type { MethodTypeSyntax, ParameterKind, ParameterSyntax, TypeSyntax } from "../signatures/ast.js";
import { bodyTraits } from "./body-traits.js";
import type { Definition, HookEvent } from "./file-summary.js";
import {
  type Collector,
  type Context,
  type GivenName,
  methodEntry,
  type Table,
  TOP_BODY,
  visibilityIn,
} from "./collector.js";
import { blockNeedOf, blockRelayOf, defaultTypeOf, forwardingOf } from "./passing-on.js";
import { objectTable } from "./receivers.js";
import { namedSyntax, UNKNOWN_BLOCK_SYNTAX, UNTYPED_SYNTAX } from "./syntax.js";

const NO_ANNOTATION: Readonly<MethodAnnotation> = emptyMethodAnnotation();

const HOOKS: ReadonlyMap<string, HookEvent | "inherited"> = new Map([
  ["included", "included"],
  ["prepended", "included"],
  ["append_features", "included"],
  ["extended", "extended"],
  ["extend_object", "extended"],
  ["inherited", "inherited"],
] as const);

export function parametersOf(
  node: ruby.ParametersNode | null,
  annotation: MethodAnnotation = NO_ANNOTATION,
): ParameterSyntax[] {
  const describe = (kind: ParameterKind, name?: string): ParameterSyntax => ({
    kind,
    name,
    type: annotation.parameters.get(name ?? splatOf(kind)) ?? UNTYPED_SYNTAX,
    wholeRecord: kind === "keywordRest" ? annotation.wholeRecord : undefined,
  });
  const parameters: ParameterSyntax[] = parameterNodes(node).map(({ kind, name, node: own }) => ({
    ...describe(kind, name),
    default: annotation.parameters.has(name ?? "") ? defaultTypeOf(own) : undefined,
  }));
  if (node?.keywordRest instanceof ruby.ForwardingParameterNode) {
    parameters.push({ kind: "rest", name: undefined, type: UNTYPED_SYNTAX }, describe("keywordRest"));
  }
  return parameters;
}

/** Under a bare `module_function`, the module itself gets a public copy of each method. */
export function copyIfModuleFunction(collector: Collector, given: GivenName, table: Table, context: Context): void {
  if (table === context.table && context.role === "module" && context.section.mode === "moduleFunction") {
    copyToSingleton(collector, given, table, context);
  }
}

export function copyToSingleton(collector: Collector, given: GivenName, table: Table, context: Context): void {
  const entry = methodEntry(given, { body: table.body, side: "singleton" }, context);
  collector.addMethod(table, { kind: "alias", ...entry, original: given.name, originalSide: "instance" });
}

function tableOf(collector: Collector, node: ruby.DefNode, context: Context): Table {
  if (node.receiver) return objectTable(collector, node.receiver, context) ?? collector.unknownTable(context);
  if (context.role === "foreign") {
    if (context.table.body !== TOP_BODY) collector.open(context.table.body, context.table.side);
    return collector.unknownTable(context);
  }
  return context.role === "method" ? { body: context.table.body, side: "instance" } : context.table;
}

function endsInExit({ body }: ruby.DefNode): boolean {
  const last = body instanceof ruby.StatementsNode ? body.body.at(-1) : undefined;
  return last instanceof ruby.CallNode && /^(raise|fail|abort|exit!?|throw)$/.test(last.name);
}

function onlyText({ body, parameters }: ruby.DefNode): string | undefined {
  const [only, other] = body instanceof ruby.StatementsNode && !parameters ? body.body : [];
  return only instanceof ruby.StringNode && !other ? only.unescaped.value : undefined;
}

function hookOf(collector: Collector, node: ruby.DefNode, table: Table, context: Context): Context["hook"] {
  const event = table.side === "singleton" ? HOOKS.get(node.name) : undefined;
  const parameter = node.parameters?.requireds[0];
  if (!event || !(parameter instanceof ruby.RequiredParameterNode)) return undefined;
  // What every subclass is given, it might as well inherit.
  const body = event === "inherited" ? table.body : collector.hookBody(table.body, event, context);
  return { parameter: parameter.name, body };
}

/** The type written on `*items` or `**options` is that of one element or value. */
function wholeType(written: TypeSyntax, kind: ParameterKind | undefined): TypeSyntax {
  if (kind === "rest") return namedSyntax("::Array", written);
  return kind === "keywordRest" ? namedSyntax("::Hash", namedSyntax("::Symbol"), written) : written;
}

function declareAssignedParameters(
  collector: Collector,
  annotation: MethodAnnotation,
  parameters: readonly ParameterSyntax[],
  table: Table,
): void {
  for (const [parameter, name] of annotation.assigns) {
    const written = annotation.parameters.get(parameter);
    if (!written) continue;
    const declared = parameters.find((each) => each.name === parameter);
    const type = declared?.wholeRecord ? written : wholeType(written, declared?.kind);
    const { typeParameters } = annotation;
    const variable = { name, span: written.span, side: table.side, type, implied: true, typeParameters };
    collector.body(table.body).variables.push(variable);
  }
}

/** Annotations above a comment's signature may name parameters that only the `def` has names for. */
function withAnnotations(
  signature: MethodTypeSyntax,
  texts: readonly string[] | undefined,
  own: readonly ParameterSyntax[],
): MethodTypeSyntax {
  if (!texts) return signature;
  const parameters = signature.function.parameters.map((each, index) => ({
    ...each,
    name: each.name ?? own[index]?.name,
  }));
  return {
    ...signature,
    annotations: [...signature.annotations, ...texts],
    function: { ...signature.function, parameters },
  };
}

export function collectDefinition(collector: Collector, node: ruby.DefNode, context: Context): void {
  const offset = node.location.startOffset;
  const annotation = collector.file.annotations.methods.get(offset) ?? NO_ANNOTATION;
  const table = tableOf(collector, node, context);
  const given = { name: node.name, span: collector.file.spanOf(node.nameLoc), offset };
  // Only `pp` calls it, and has loaded its printer by then.
  if (node.name === "pretty_print" && node.parameters)
    collector.requires.push({ kind: "require", path: "pp", span: given.span, guarded: true, conditional: true });
  const parameters = parametersOf(node.parameters, annotation);
  const forwards = node.parameters?.keywordRest instanceof ruby.ForwardingParameterNode;
  const anyArguments = forwards && parameters.length === 2;
  const takesBlock = forwards || node.parameters?.block instanceof ruby.BlockParameterNode;
  const { start, end } = collector.file.spanOf(node.location);
  // Most methods have no block, which is much quicker to see in the text than in the tree.
  const mayUseBlock = takesBlock || collector.file.text.slice(start, end).includes("yield");
  const definition: Definition = {
    kind: "def",
    name: node.name,
    span: given.span,
    offset,
    side: table.side,
    conditional: context.conditional,
    visibility: visibilityIn(context, table, node.name),
    doc: collector.docAbove(given.span),
    signature: {
      typeParameters: annotation.typeParameters,
      function: {
        parameters: anyArguments ? [] : parameters,
        anyArguments,
        block: annotation.block ?? (takesBlock ? UNKNOWN_BLOCK_SYNTAX : undefined),
        returns: annotation.returns ?? UNTYPED_SYNTAX,
      },
      annotations: annotation.annotations ?? [],
      guards: annotation.guard && [annotation.guard],
      span: given.span,
    },
    returnsWritten: annotation.returns !== undefined,
    blockType: annotation.blockType,
    usesBlock: false,
    passesSelf: false,
    rebindsBlock: false,
    endsInExit: endsInExit(node),
    returnsText: table.side === "singleton" ? onlyText(node) : undefined,
    traits: bodyTraits(node, mayUseBlock),
    needsBlock: blockNeedOf(collector.file, node),
    forwarding: forwardingOf(node, (annotation.block ?? annotation.blockType) !== undefined),
    blockRelay: mayUseBlock ? blockRelayOf(node) : undefined,
    overloads: annotation.signatures.map((each) => withAnnotations(each, annotation.annotations, parameters)),
    inheritsTypes: annotation.inheritsTypes,
    assigns: [],
    abstract: annotation.abstract,
  };
  const index = collector.body(table.body).methods.push(definition) - 1;
  copyIfModuleFunction(collector, given, table, context);
  declareAssignedParameters(collector, annotation, parameters, table);
  collector.addSymbol(context, table.side === "singleton" ? "singletonMethod" : "method", node.name, given.span, node);

  const hook = hookOf(collector, node, table, context);
  const method: Context = {
    ...context,
    role: "method",
    table,
    definition,
    enclosing: definition,
    hook,
    conditional: true,
  };
  const inside = collector.enter(node.location, method, table.side, index);
  collector.visit(node.parameters, inside);
  collector.visit(node.body, inside);
}
