import * as ruby from "../../frontend/ruby/nodes.js";
import { isKeyword } from "../../signatures/ast.js";
import { BOT, growable, NIL, SYMBOL, UNTYPED } from "../../types/construct.js";
import type { Signature, Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import {
  dealValues,
  destructure,
  isScalar,
  joinParts,
  type Parts,
  type Targets,
  uniformParts,
} from "../expressions/destructuring.js";
import type { LocalReference } from "../flow/keys.js";
import { linkSiblings } from "../flow/siblings.js";
import { listOf, suggestSpelling } from "../messages.js";
import { hasUntyped } from "../relations/alternatives.js";
import { asInferred } from "../relations/contents.js";
import { isPositional, keywordParameter } from "../relations/signatures.js";
import { isSubtype } from "../relations/subtype.js";
import { nameRangeOf } from "../syntax.js";

/** What a block is called with. */
export interface Yielded extends Signature {
  /** The signature may leave values out. */
  readonly mayYieldMore?: boolean;
}

/** The nil of a parameter for which nothing is yielded. It is a separate object, so `===` tells it from other nils. */
const NOT_YIELDED: Type = { ...NIL };

function partsFor(checker: Checker, signature: Yielded, targets: Targets, spreads: boolean): Parts {
  if (signature.anyArguments) return uniformParts(UNTYPED, targets);
  const parameters = signature.parameters.filter(isPositional);
  const [first] = parameters;
  const rest = parameters.find(({ kind }) => kind === "rest");
  // Keywords arrive as one more value in a block that takes none.
  const isComplete = !signature.mayYieldMore && parameters.length === signature.parameters.length;
  if (first && parameters.length === 1 && !rest && spreads && !(isComplete && isScalar(checker, first.type))) {
    return destructure(checker, first.type, targets);
  }
  const values = parameters.filter((parameter) => parameter !== rest).map(({ type }) => type);
  const parts = dealValues(checker, values, targets, rest?.type ?? (isComplete ? NOT_YIELDED : UNTYPED));
  return rest ? { ...parts, rest: checker.join([parts.rest, growable("Array", [rest.type])]) } : parts;
}

/** A block is as strict about keywords as a method is. */
export function checkBlockKeywords(checker: Checker, node: ruby.BlockNode, yielded: Signature, label: string): void {
  const list = node.parameters instanceof ruby.BlockParametersNode ? node.parameters.parameters : null;
  if (!list || list.keywords.length === 0 || yielded.anyArguments || !checker.isReporting) return;
  const offered = yielded.parameters.filter(isKeyword);
  const names = offered.map(({ name = "" }) => name);
  const isOpen = yielded.parameters.some(
    ({ kind, type }) => kind === "keywordRest" || (kind === "rest" && hasUntyped(type)),
  );
  const own = list.keywords.map((keyword) => ({ keyword, name: "name" in keyword ? String(keyword.name) : "" }));
  const absent = own.filter(
    ({ keyword, name }) => keyword instanceof ruby.RequiredKeywordParameterNode && !isOpen && !names.includes(name),
  );
  for (const { keyword, name } of absent) {
    const suggestion = suggestSpelling(checker, nameRangeOf(keyword), name, names);
    checker.report(nameRangeOf(keyword), "keyword", `${label} yields no keyword \`${name}:\`${suggestion.clause}`);
  }
  const refused = offered.filter(({ kind, name }) => kind === "keyword" && !own.some((each) => each.name === name));
  if (absent.length > 0 || refused.length === 0 || list.keywordRest) return;
  const shown = listOf(refused.map(({ name = "" }) => `\`${name}:\``));
  checker.report(list.location, "keyword", `${label} also yields ${shown}; name it, or add \`**\``);
}

/** Gives a closure's parameters their types, and returns the flow keys of the leading ones. */
export function bindBlockParameters(
  checker: Checker,
  closure: ruby.BlockNode | ruby.LambdaNode,
  signatures: readonly Signature[],
  isLambda: boolean,
): LocalReference[] {
  const { locals } = checker.body;
  const deal = (before: number, after: number, hasRest: boolean): Parts => {
    const targets = { before, after, mayRunShort: false };
    const spreads = !isLambda && before + after + (hasRest ? 1 : 0) > 1;
    const all = signatures.map((signature) => partsFor(checker, signature, targets, spreads));
    const parts = joinParts(checker, all, targets);
    return all.length > 1 ? { ...parts, before: parts.before.map(asInferred) } : parts;
  };
  const list = closure.parameters;
  if (list instanceof ruby.ItParametersNode || list instanceof ruby.NumberedParametersNode) {
    const { before } = deal(list instanceof ruby.ItParametersNode ? 1 : list.maximum, 0, false);
    return before.map((type, index) => {
      const key = locals.key(list instanceof ruby.ItParametersNode ? "it" : `_${index + 1}`);
      checker.flow.locals.set(key, type);
      return key;
    });
  }
  if (!(list instanceof ruby.BlockParametersNode)) return [];
  for (const local of list.locals) bindParameter(checker, local, NIL);
  if (!list.parameters) return [];
  const { requireds, optionals, rest, posts, keywords, keywordRest, block } = list.parameters;
  const leading = [...requireds, ...optionals];
  const parts = deal(leading.length, posts.length, rest !== null);
  leading.forEach((node, index) => bindParameter(checker, node, parts.before[index] ?? UNTYPED));
  bindParameter(checker, rest, parts.rest, (element) => growable("Array", [element]));
  posts.forEach((node, index) => bindParameter(checker, node, parts.after[index] ?? UNTYPED));
  for (const node of keywords) {
    const name = "name" in node ? String(node.name) : "";
    bindParameter(checker, node, checker.join(signatures.map((each) => keywordParameter(each, name)?.type ?? UNTYPED)));
  }
  const asHash = (value: Type): Type => growable("Hash", [SYMBOL, value]);
  bindParameter(checker, keywordRest, asHash(UNTYPED), asHash);
  bindParameter(checker, block, UNTYPED);
  const keys = leading.map((node) => locals.key(node instanceof ruby.RequiredParameterNode ? node.name : ""));
  const [yielded, other] = signatures.length === 1 && !isLambda ? (signatures[0]?.parameters ?? []) : [];
  if (yielded?.kind === "required" && !other) linkSiblings(checker.environment, checker.flow, keys, yielded.type);
  return keys;
}

/** `collect` turns the annotation of a rest parameter, which is of one element, into the parameter's type. */
function bindParameter(
  checker: Checker,
  node: ruby.Node | null,
  given: Type,
  collect = (type: Type): Type => type,
): void {
  if (node instanceof ruby.MultiTargetNode) return checker.assignParameter(node, given);
  if (!node || !("name" in node) || typeof node.name !== "string") return;
  const { name } = node;
  const { locals } = checker.body;
  const range = nameRangeOf(node);
  const annotation = checker.file.annotations.blockParameters.get(node.location.startOffset);
  const fallback = "value" in node && typeof node.value === "object" ? checker.typeOf(node.value) : undefined;
  let type =
    fallback && given.kind !== "untyped" ? checker.join([given === NOT_YIELDED ? BOT : given, fallback]) : given;
  if (annotation) {
    const declared = collect(checker.resolve(annotation));
    if (!isSubtype(checker.environment, type, declared)) {
      checker.report(
        range,
        "block-type",
        `\`${name}\` is declared as ${checker.show(declared)}, but is given ${checker.show(type)}`,
      );
    }
    locals.declare(name, range.startOffset, { type: declared, span: annotation.span });
    type = declared;
  } else checker.recorder?.inferred("blockParameter", name, range, type);
  checker.flow.locals.set(locals.key(name), type);
  checker.recorder?.local(range, name, locals, type);
}
