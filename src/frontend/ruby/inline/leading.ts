import type { MethodTypeSyntax } from "../../../signatures/ast.js";
import type { Cursor } from "../../../signatures/cursor.js";
import { type BlockTypeSyntax, readBlockType } from "../../../signatures/read-block-type.js";
import { readMethodType, readNamedType, readType, readTypeParameter } from "../../../signatures/read-type.js";
import * as nodes from "../nodes.js";
import { type Annotator, setOnce } from "./annotator.js";
import type { Directive } from "./directives.js";
import { isAttributeCall } from "./targets.js";

// Comments that describe the statement below them.

const KEYWORD = /^\s*(generic|inherits|module-self)\s/;
const PARAMETER = /^\s*(?:(\*\*?|&)([\p{L}\p{N}_]*)|([\p{L}_][\p{L}\p{N}_]*))\s*:(?!:)/u;
const STARTS_METHOD_TYPE = /^\s*(?:%a\{[^}]*\}\s*)*(?:[([{]|\?\s*\{|->)/;

/** `A | B`; a closing `| ...` adds nothing that a comment can use. */
function readSignatures(cursor: Cursor): MethodTypeSyntax[] {
  const signatures: MethodTypeSyntax[] = [];
  do {
    if (cursor.accept("...")) break;
    signatures.push(readMethodType(cursor));
  } while (cursor.accept("|"));
  return signatures;
}

export function startsMethodType({ text }: Directive): boolean {
  return STARTS_METHOD_TYPE.test(text);
}

export function addSignatures(annotator: Annotator, directive: Directive, definition: nodes.DefNode): void {
  const signatures = annotator.read(directive, readSignatures);
  if (!signatures) return;
  annotator.changeMethod(definition, (method) => {
    method.signatures = [...method.signatures, ...signatures];
  });
}

/** `#: T` above a method, attribute or constant. */
export function readLeadingType(annotator: Annotator, directive: Directive, target: nodes.Node): void {
  if (target instanceof nodes.DefNode) {
    if (startsMethodType(directive)) addSignatures(annotator, directive, target);
  } else if (isAttributeCall(target)) {
    const type = annotator.read(directive, readType);
    if (type) annotator.typeAttributes(target, type);
  }
}

/** Reads on from the end of a prefix that a pattern has recognised. */
export function readAfter<T>(
  annotator: Annotator,
  directive: Directive,
  prefix: string,
  read: (cursor: Cursor) => T,
): T | undefined {
  return annotator.read(directive, (cursor) => {
    cursor.restartAt(prefix.length);
    return read(cursor);
  });
}

/** RBS marks an optional block with a leading `?`. */
export function readInlineBlock(cursor: Cursor): BlockTypeSyntax {
  const isOptional = cursor.accept("?");
  const type = readBlockType(cursor);
  return type.block && isOptional ? { block: { ...type.block, required: false } } : type;
}

function readParameterTag(annotator: Annotator, directive: Directive, target: nodes.Node): void {
  const [prefix, sigil, sigilName, plainName] = PARAMETER.exec(directive.text) ?? [];
  // `# @rbs name: -- a description` has no type.
  if (prefix === undefined || /^\s*(--|$)/.test(directive.text.slice(prefix.length))) return;
  if (sigil === "&") {
    const block = readAfter(annotator, directive, prefix, readInlineBlock);
    if (block && target instanceof nodes.DefNode)
      annotator.changeMethod(target, (method) => Object.assign(method, block));
    return;
  }
  const type = readAfter(annotator, directive, prefix, readType);
  if (!type) return;
  if (isAttributeCall(target)) annotator.typeAttributes(target, type, plainName);
  if (!(target instanceof nodes.DefNode)) return;
  const name = plainName ?? restName(target, sigil, sigilName);
  annotator.changeMethod(target, (method) => {
    if (plainName === "return") method.returns = type;
    else method.parameters.set(name, type);
  });
}

/** `# @rbs *: T` also describes a rest parameter that has a name. */
function restName({ parameters }: nodes.DefNode, sigil: string = "", written?: string): string {
  const rest = sigil === "*" ? parameters?.rest : parameters?.keywordRest;
  const isRest = rest instanceof nodes.RestParameterNode || rest instanceof nodes.KeywordRestParameterNode;
  return (isRest ? rest.name : written) || sigil;
}

function readModuleTag(annotator: Annotator, directive: Directive, target: nodes.ClassNode | nodes.ModuleNode): void {
  const [prefix = "", keyword] = KEYWORD.exec(directive.text) ?? [];
  if (keyword === "generic") {
    const parameter = readAfter(annotator, directive, prefix, readTypeParameter);
    const module = annotator.moduleOf(target);
    if (parameter && !module.typeParameters.some(({ name }) => name === parameter.name)) {
      module.typeParameters = [...module.typeParameters, parameter];
    }
  } else if (keyword === "module-self") {
    const types = readAfter(annotator, directive, prefix, (cursor) => {
      const list = [readType(cursor)];
      while (cursor.accept(",")) list.push(readType(cursor));
      return list;
    });
    const module = annotator.moduleOf(target);
    module.selfTypes = [...(module.selfTypes ?? []), ...(types ?? [])];
  } else if (keyword === "inherits" && target instanceof nodes.ClassNode && target.superclass) {
    const type = readAfter(annotator, directive, prefix, (cursor) => readNamedType(cursor, "the superclass"));
    const { superclass } = target;
    if (!type) return;
    if (superclass instanceof nodes.ConstantReadNode || superclass instanceof nodes.ConstantPathNode) {
      if (type.args.length > 0) setOnce(annotator.annotations.typeArguments, superclass, type.args);
    } else {
      annotator.moduleOf(target).superclass = type;
    }
  }
}

/** `# @rbs ...` above a method, attribute, class or module. Tags that say nothing about types are passed over. */
export function readLeadingTag(annotator: Annotator, directive: Directive, target: nodes.Node): void {
  if (target instanceof nodes.ClassNode || target instanceof nodes.ModuleNode)
    readModuleTag(annotator, directive, target);
  else if (target instanceof nodes.DefNode && startsMethodType(directive)) addSignatures(annotator, directive, target);
  else readParameterTag(annotator, directive, target);
}
