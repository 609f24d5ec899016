import { readType, readTypeParameters } from "../../../signatures/read-type.js";
import { type Assertion, emptyMethodAnnotation } from "../annotations.js";
import * as nodes from "../nodes.js";
import type { Annotator } from "./annotator.js";
import type { Directive } from "./directives.js";
import { readAfter } from "./leading.js";

// What Sorbet adds to RBS's comments. None of it means anything else, so it is read in every project.

const CAST = /^\s*as\s+/;
const NOT_NIL = /^\s*as\s+!nil\b/;
const ABSURD = /^\s*absurd\s*$/;
const BIND = /^\s*self\s+as\s+/;
const ALIAS = /^(\s*type\s+)([\p{L}_][\p{L}\p{N}_]*)\s*=/u;
const TAG = /^[ \t]*(abstract|sealed|override|requires_ancestor)(?:(:)|\((.*)\)\s*$|\s*$)/;

export function isSorbetAssertion({ text }: Directive): boolean {
  return CAST.test(text) || ABSURD.test(text);
}

/** `#: as T`, `#: as !nil` or `#: absurd`, after an expression. */
export function readSorbetAssertion(annotator: Annotator, directive: Directive): Omit<Assertion, "start"> | undefined {
  const { text, span } = directive;
  if (NOT_NIL.test(text)) return { mode: "cast" };
  if (ABSURD.test(text)) return { mode: "verify", type: { kind: "base", name: "bot", span } };
  const type = readAfter(annotator, directive, CAST.exec(text)?.[0] ?? "", readType);
  return type && { mode: "cast", type };
}

/** `#: self as T`, `#: type name = T`, or `#: [T]` above a class. False if the comment is none of them. */
export function readSorbetDeclaration(annotator: Annotator, directive: Directive, below?: nodes.Node): boolean {
  const { text, at, options } = directive;
  const { locals, declarations } = annotator.annotations;
  const [bind] = BIND.exec(text) ?? [];
  const [alias, lead = "", name = ""] = ALIAS.exec(text) ?? [];
  if (bind !== undefined) {
    const type = readAfter(annotator, directive, bind, readType);
    if (type) locals.push({ at, name: "self", type });
  } else if (alias !== undefined) {
    const type = readAfter(annotator, directive, alias, readType);
    const span = options.spanOf?.(lead.length, lead.length + name.length) ?? directive.span;
    if (type) declarations.push({ at, declaration: { kind: "typeAlias", name, span, typeParameters: [], type } });
  } else if (/^\s*\[/.test(text) && (isModule(below) || below instanceof nodes.SingletonClassNode)) {
    readGenerics(annotator, directive, below);
  } else return false;
  return true;
}

/** `[E = T]` fixes `E`, so it only names a type. So do the parameters of `class << self`, which Gloss has no place for. */
function readGenerics(annotator: Annotator, directive: Directive, target: nodes.Node): void {
  const parameters = annotator.read(directive, readTypeParameters) ?? [];
  const free = isModule(target) ? parameters.filter((each) => !each.default) : [];
  const { span } = directive;
  for (const { name, default: fixed } of parameters.filter((each) => !free.includes(each))) {
    const type = fixed ?? ({ kind: "base", name: "untyped", span } as const);
    const declaration = { kind: "typeAlias", name, span, typeParameters: [], type } as const;
    annotator.annotations.declarations.push({ at: target.location.startOffset + 1, declaration });
  }
  if (!isModule(target)) return;
  const module = annotator.moduleOf(target);
  module.redeclaresParameters = true;
  if (module.typeParameters.length === 0) module.typeParameters = free;
}

/** `# @abstract`, `# @sealed`, `# @override` or `# @requires_ancestor: T`. */
export function readSorbetTag(annotator: Annotator, directive: Directive, target: nodes.Node): void {
  const [prefix = "", tag, colon, options = ""] = TAG.exec(directive.text) ?? [];
  if (target instanceof nodes.DefNode) {
    const mayDiffer = /allow_incompatible:\s*(?!false)\S/.test(options);
    const { methods } = annotator.annotations;
    // The method's types may be in Gloss's own syntax, so the tag is added to a copy.
    const method = methods.get(target.location.startOffset) ?? emptyMethodAnnotation();
    const marks = {
      abstract: method.abstract || tag === "abstract",
      override: method.override || (tag === "override" && !mayDiffer),
      mayDiffer,
    };
    methods.set(target.location.startOffset, { ...method, ...marks });
  } else if (isModule(target) && tag === "requires_ancestor" && colon) {
    const type = readAfter(annotator, directive, prefix, readType);
    const module = annotator.moduleOf(target);
    if (type) module.selfTypes = [...(module.selfTypes ?? []), type];
  } else if (isModule(target) && tag === "abstract") {
    annotator.moduleOf(target).abstract = target instanceof nodes.ClassNode;
  } else if (isModule(target) && tag === "sealed") {
    annotator.moduleOf(target).sealed = true;
  }
}

function isModule(node: nodes.Node | undefined): node is nodes.ClassNode | nodes.ModuleNode {
  return node instanceof nodes.ClassNode || node instanceof nodes.ModuleNode;
}
