import type { ModuleAnnotation } from "../../frontend/ruby/annotations.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes, literalName } from "../../frontend/ruby/parts.js";
import { constantPath } from "../../index/literal-nodes.js";
import { UNTYPED_SYNTAX } from "../../index/syntax.js";
import type { TypeParameterSyntax, TypeSyntax } from "../../signatures/ast.js";
import { annotateEnum } from "./enums.js";
import { annotateProps } from "./props.js";
import { typeParameter } from "./sig.js";
import type { TypeReader } from "./types.js";
import { blockValue, callOnT, type ModuleNode, statementsOf } from "./vocabulary.js";

type ConstantWrite = ruby.ConstantWriteNode | ruby.ConstantPathWriteNode;

/** `Elem = type_member { { upper: Numeric } }`, or the same with `type_template`. */
export function genericCall(node: ruby.Node): ruby.CallNode | undefined {
  const call = node instanceof ruby.ConstantWriteNode ? node.value : undefined;
  const isGeneric = call instanceof ruby.CallNode && !call.receiver && /^type_(member|template)$/.test(call.name);
  return isGeneric ? call : undefined;
}

export function boundOf(call: ruby.CallNode, name: "fixed" | "upper" | "lower"): ruby.Node | undefined {
  const bounds = blockValue(call) ?? argumentNodes(call).at(-1);
  const pairs = bounds instanceof ruby.HashNode || bounds instanceof ruby.KeywordHashNode ? bounds.elements : [];
  return pairs.filter((pair) => pair instanceof ruby.AssocNode).find(({ key }) => literalName(key) === name)?.value;
}

export function annotateModule(file: ParsedFile, types: TypeReader, node: ModuleNode): void {
  const { modules, typeCalls } = file.annotations;
  const known = modules.get(node.location.startOffset);
  const module: ModuleAnnotation = { abstract: false, enum: false, typeParameters: [], ...known };
  for (const statement of statementsOf(node)) {
    const generic = genericCall(statement);
    if (generic && statement instanceof ruby.ConstantWriteNode) {
      typeCalls.set(generic, "declaration");
      module.redeclaresParameters ||= generic.name === "type_member";
      const parameter = readGeneric(file, types, statement, generic);
      if (parameter) module.typeParameters = [...module.typeParameters, parameter];
    }
    if (!(statement instanceof ruby.CallNode) || statement.receiver) continue;
    const required = statement.name === "requires_ancestor" ? blockValue(statement) : undefined;
    if (required) module.selfTypes = [...(module.selfTypes ?? []), types.type(required)];
    if (required) typeCalls.set(statement, "declaration");
    if (statement.name === "abstract!") module.abstract = node instanceof ruby.ClassNode;
    if (statement.name === "sealed!") module.sealed = true;
  }
  // A sealed class that is not abstract has instances of its own, so it is more than its subclasses.
  if (node instanceof ruby.ClassNode && !module.abstract) module.sealed = undefined;
  const instances = node instanceof ruby.ClassNode ? annotateEnum(file, node) : [];
  if (instances.length > 0) module.instances = instances;
  if (
    known ??
    (module.abstract || module.sealed || module.selfTypes || module.redeclaresParameters || module.instances)
  )
    modules.set(node.location.startOffset, module);
  annotateProps(file, types, node);
}

/** A fixed member only names a type. A template belongs to the class object, which Gloss gives no parameters. */
function readGeneric(
  file: ParsedFile,
  types: TypeReader,
  write: ruby.ConstantWriteNode,
  call: ruby.CallNode,
): TypeParameterSyntax | undefined {
  const [fixed, upper, lower] = [boundOf(call, "fixed"), boundOf(call, "upper"), boundOf(call, "lower")];
  if (fixed || call.name === "type_template") {
    declareAlias(file, write, fixed ? types.type(fixed) : UNTYPED_SYNTAX);
    return undefined;
  }
  const marked = literalName(argumentNodes(call)[0]);
  const variance = marked === "out" ? "covariant" : marked === "in" ? "contravariant" : "invariant";
  return {
    ...typeParameter(write.name),
    variance,
    bound: upper && types.type(upper),
    lowerBound: lower && types.type(lower),
  };
}

/** `Name = T.type_alias { ... }`. */
export function annotateTypeAlias(file: ParsedFile, types: TypeReader, write: ConstantWrite): void {
  const { value } = write;
  const body = value instanceof ruby.CallNode && callOnT(value) === "type_alias" ? blockValue(value) : undefined;
  if (!body) return;
  file.annotations.typeCalls.set(value, "declaration");
  declareAlias(file, write, types.type(body));
}

function declareAlias(file: ParsedFile, write: ConstantWrite, type: TypeSyntax): void {
  const isPath = write instanceof ruby.ConstantPathWriteNode;
  const [name, nameLoc] = isPath ? [constantPath(write.target), write.target.location] : [write.name, write.nameLoc];
  if (name === undefined) return;
  const declaration = { kind: "typeAlias", name, span: file.spanOf(nameLoc), typeParameters: [], type } as const;
  file.annotations.declarations.push({ at: nameLoc.startOffset, declaration });
}
