import * as ruby from "../../frontend/ruby/nodes.js";
import { type ParameterNode, parameterNodes } from "../../frontend/ruby/parameters.js";
import { isKeyword } from "../../signatures/ast.js";
import type { Span } from "../../source/span.js";
import { growable, instance, optional, SYMBOL, union, UNSURE, UNTYPED } from "../../types/construct.js";
import { keyOf } from "../../types/key.js";
import { mapType, someType } from "../../types/substitute.js";
import type { Block, Parameter, Signature, Type, VariableType } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { declaredAs, expectValue, hint } from "../expressions/expectations.js";
import { alternatives } from "../relations/alternatives.js";
import { isSelfVariable } from "../relations/shape.js";
import { isPositional, keywordParameter } from "../relations/signatures.js";
import { nameRangeOf } from "../syntax.js";

/** What one signature passes to each parameter of a `def`, whose shape may differ from it. Nothing if it passes none. */
function typesFrom(signature: Signature, nodes: readonly ParameterNode[]): (Type | undefined)[] {
  if (signature.anyArguments && signature.parameters.length === 0) return nodes.map(() => UNTYPED);
  const positional = signature.parameters.filter(isPositional);
  const keywords = signature.parameters.filter((parameter) => !isPositional(parameter));
  const slots = nodes.filter(isPositional);
  const restAt = slots.findIndex(({ kind }) => kind === "rest");
  const trailing = restAt < 0 ? 0 : slots.length - restAt - 1;
  const hasKeywords = slots.length < nodes.length;
  const typesOf = (parameters: readonly Parameter[]): Type | undefined =>
    parameters.length > 0 ? union(parameters.map(({ type }) => type)) : undefined;
  return nodes.map(({ kind, name }, index) => {
    if (isKeyword({ kind })) return keywordParameter(signature, name)?.type;
    if (kind === "keywordRest") {
      const extra = keywords.filter((each) => !isKeyword(each) || !nodes.some((node) => node.name === each.name));
      return extra.some(isKeyword) ? UNTYPED : typesOf(extra);
    }
    // Keywords arrive in a last positional parameter as a Hash.
    const isSpare = index === slots.length - 1 && (kind === "rest" || index >= positional.length);
    if (isSpare && keywords.length > 0 && !hasKeywords) return UNTYPED;
    if (kind === "rest") {
      const taken = positional.slice(restAt, positional.length - trailing);
      return taken.length > 1
        ? union([typesOf(taken) ?? UNTYPED, UNSURE])
        : typesOf(taken.length > 0 ? taken : positional.filter((each) => each.kind === "rest"));
    }
    if (restAt >= 0 && index > restAt) return positional.at(index - slots.length)?.type;
    return (positional[index] ?? positional.find((each) => each.kind === "rest"))?.type;
  });
}

export interface ParameterPlan {
  readonly signatures: readonly Signature[];
  readonly block: Block | undefined;
}

export function bindParameters(checker: Checker, definition: ruby.DefNode, { signatures, block }: ParameterPlan): void {
  const { blockKey } = checker.body;
  if (blockKey !== undefined && block?.required === false) checker.flow.locals.set(blockKey, blockValue(block));
  if (!definition.parameters) return;
  const nodes = parameterNodes(definition.parameters);
  const columns = signatures.map((signature) => typesFrom(signature, nodes));
  const annotation = checker.file.annotations.methods.get(definition.location.startOffset);
  const varies = nodes.map(
    (_, index) => new Set(columns.map((column) => column[index] && keyOf(column[index]))).size > 1,
  );
  // One parameter's type then follows from another's, which a union for each cannot say.
  const areCorrelated = varies.filter(Boolean).length > 1;
  nodes.forEach((parameter, index) => {
    const given = columns.map((column) => column[index]);
    const passed = given.filter((type) => type !== undefined);
    const isLoose = areCorrelated && new Set(passed.map(keyOf)).size > 1 && checker.allows("correlated-parameters");
    const element = passed.length > 0 ? checker.join(isLoose ? [...passed, UNSURE] : passed) : UNTYPED;
    const written = annotation?.parameters.get(parameter.name ?? "");
    const { node, kind, name } = parameter;
    if (name === undefined) return checker.assignParameter(node instanceof ruby.MultiTargetNode ? node : null, element);
    const record = signatures[0]?.parameters.find((each) => each.wholeRecord && each.kind === kind)?.type;
    if (record && written) checkKeywordRecord(checker, record, written.span);
    let type = record ?? collected(kind, element, written !== undefined);
    if (node instanceof ruby.OptionalParameterNode || node instanceof ruby.OptionalKeywordParameterNode) {
      hint(checker, node.value, type);
      const fallback = checker.typeOf(node.value);
      // A signature describes callers, and says nothing of a default that only marks the argument as absent.
      const marksAbsence = !written && (fallback.kind === "nil" || passed.length < given.length);
      if (marksAbsence) type = type.kind === "untyped" ? type : checker.join([type, fallback]);
      else expectValue(checker, node.value, declaredAs(name, wantedOfDefault(checker, signatures, name, type)));
    }
    if (written && !annotation?.describesCallers)
      checker.body.locals.declare(name, node.location.startOffset, { type, span: written.span });
    setLocal(checker, node, name, type);
  });
  const blockNode = definition.parameters.block;
  if (blockNode instanceof ruby.BlockParameterNode && blockNode.name !== null) {
    const type = annotation?.blockType ? checker.resolve(annotation.blockType) : blockValue(block);
    setLocal(checker, blockNode, blockNode.name, type);
  }
}

/** A default value stands for the caller's choice of a type variable, unless another argument must agree with it. */
function wantedOfDefault({ body }: Checker, signatures: readonly Signature[], name: string, type: Type): Type {
  const [signature] = signatures;
  const own = signature?.parameters.find((each) => each.name === name);
  const isFree = (part: Type): part is VariableType => {
    if (part.kind !== "variable" || !signature || isSelfVariable(part)) return false;
    const isChosenByCall =
      body.info?.method?.name === "initialize" || signature.typeParameters.some((each) => each.name === part.name);
    const isSame = (other: Type): boolean => other.kind === "variable" && other.name === part.name;
    const isShared = signature.parameters.some((each) => each !== own && someType(each.type, isSame));
    return isChosenByCall && (own?.omitted !== undefined || !isShared);
  };
  return mapType(type, (part) => (isFree(part) ? (part.bound ?? UNTYPED) : undefined));
}

function checkKeywordRecord(checker: Checker, type: Type, span: Span): void {
  const [record, other] = alternatives(checker.environment, type);
  if (!checker.isReporting || record?.kind === "untyped") return;
  if (record?.kind === "record" && !other && record.fields.every(({ key }) => key.base === "Symbol")) return;
  const message = `\`**\` before a type needs one record with symbols for keys, such as \`{ retries: Integer }\`, but this is ${checker.show(type)}`;
  checker.diagnostics.push({ ...checker.placeOf(span), code: "unknown-type", message });
}

function collected(kind: ParameterNode["kind"], element: Type, isWritten: boolean): Type {
  const make = isWritten ? instance : growable;
  if (kind === "rest") return make("Array", [element]);
  return kind === "keywordRest" ? make("Hash", [element.kind === "untyped" ? UNTYPED : SYMBOL, element]) : element;
}

function blockValue(block: Block | undefined): Type {
  if (!block || (block.signature.anyArguments && block.signature.returns.kind === "untyped")) return UNTYPED;
  const proc: Type = { kind: "proc", signature: block.signature };
  return block.required ? proc : optional(proc);
}

function setLocal(checker: Checker, node: ruby.Node, name: string, type: Type): void {
  const { locals } = checker.body;
  checker.flow.locals.set(locals.key(name), type);
  checker.recorder?.local(nameRangeOf(node), name, locals, type);
}
