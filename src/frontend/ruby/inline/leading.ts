import type { MethodTypeSyntax } from "../../../signatures/ast.js";
import type { Cursor } from "../../../signatures/cursor.js";
import { type BlockTypeSyntax, readBlockType } from "../../../signatures/read-block-type.js";
import { readMethodType, readNamedType, readType, readTypeParameter } from "../../../signatures/read-type.js";
import * as nodes from "../nodes.js";
import { isConstantNode } from "../parts.js";
import { type Annotator, setOnce } from "./annotator.js";
import { type Directive, parseDirective } from "./directives.js";
import { isAttributeCall } from "./targets.js";
import { parameterNodes } from "../parameters.js";

// Comments that describe the statement below them.

const KEYWORD = /^\s*(generic|inherits|module-self)(?::|\s)/;
const PARAMETER = /^\s*(?:(\*\*?|&)([\p{L}\p{N}_]*)|([\p{L}_][\p{L}\p{N}_]*))\s*:(?!:)/u;
const STARTS_METHOD_TYPE = /^\s*(?:%a\{[^}]*\}\s*)*(?:[([{]|\?\s*\{|->|\.\.\.)/;
const ANNOTATIONS = /^(?:\s*%a\{[^}]*\})+\s*$/;
const BLOCK_MODULE = /^\s*(?:class|module)\s+((?:::)?[A-Z][\w:]*)/;

/** `A | B`. A closing `...` stands for the overloads of the method that this one overrides. */
export function readSignatures(cursor: Cursor): { signatures: MethodTypeSyntax[]; inherits: boolean } {
  const signatures: MethodTypeSyntax[] = [];
  do {
    if (cursor.accept("...")) return { signatures, inherits: true };
    signatures.push(readMethodType(cursor));
  } while (cursor.accept("|"));
  return { signatures, inherits: false };
}

export function startsMethodType({ text }: Directive): boolean {
  return STARTS_METHOD_TYPE.test(text);
}

export function addSignatures(annotator: Annotator, directive: Directive, definition: nodes.DefNode): void {
  const read = annotator.read(directive, readSignatures);
  if (!read) return;
  annotator.changeMethod(definition, (method) => {
    method.signatures = [...method.signatures, ...read.signatures];
    if (read.inherits) method.inheritsTypes = true;
  });
}

/** `#: T` above a method or an attribute. */
export function readLeadingType(annotator: Annotator, directive: Directive, target: nodes.Node): void {
  if (target instanceof nodes.DefNode) {
    if (startsMethodType(directive)) addSignatures(annotator, directive, target);
    else if (/^\s*[A-Z]/.test(directive.text) && parseDirective(directive, readType).ok)
      annotator.ignore(directive, "Above a method, a type needs its parameters, as in `() -> String`");
  } else if (isAttributeCall(target)) {
    const type = annotator.read(directive, readType);
    if (type) annotator.typeAttributes(target, type);
  } else if (startsMethodType(directive) && parseDirective(directive, readSignatures).ok) {
    annotator.ignore(directive, "A method's type belongs above a `def`");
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
  if (prefix === undefined || !(target instanceof nodes.DefNode || isAttributeCall(target)))
    return notUnderstood(annotator, directive);
  // `# @rbs name: -- a description` has no type.
  if (/^\s*(--|$)/.test(directive.text.slice(prefix.length))) return;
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
  const names = parameterNodes(target.parameters).flatMap((each) => each.name ?? []);
  if (plainName !== undefined && plainName !== "return" && !names.includes(plainName))
    return annotator.ignore(directive, `\`${target.name}\` has no parameter \`${plainName}\``);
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
    if (isConstantNode(superclass)) {
      if (type.args.length > 0) setOnce(annotator.annotations.typeArguments, superclass, type.args);
    } else {
      annotator.moduleOf(target).superclass = type;
    }
  } else notUnderstood(annotator, directive);
}

function notUnderstood(annotator: Annotator, directive: Directive): void {
  annotator.ignore(
    directive,
    `Gloss does not understand \`@rbs ${/\S*/.exec(directive.text.trim())?.[0] ?? ""}\` here`,
  );
}

/** `# @rbs ...` above a method, attribute, class, module or block. */
export function readLeadingTag(annotator: Annotator, directive: Directive, target: nodes.Node): void {
  const { text } = directive;
  const [, moduleName] = BLOCK_MODULE.exec(text) ?? [];
  if (ANNOTATIONS.test(text)) {
    const texts = [...text.matchAll(/%a\{([^}]*)\}/g)].map(([, inner = ""]) => inner.trim());
    if (target instanceof nodes.DefNode) annotator.annotateMethod(target, texts);
  } else if (target instanceof nodes.ClassNode || target instanceof nodes.ModuleNode) {
    readModuleTag(annotator, directive, target);
  } else if (target instanceof nodes.DefNode && /^\s*override\s*(--|$)/.test(text)) {
    annotator.changeMethod(target, (method) => (method.inheritsTypes = true));
  } else if (target instanceof nodes.DefNode && startsMethodType(directive)) {
    addSignatures(annotator, directive, target);
  } else if (moduleName !== undefined && target instanceof nodes.CallNode && target.block instanceof nodes.BlockNode) {
    annotator.annotations.implementations.set(target.block.location.startOffset, moduleName);
  } else readParameterTag(annotator, directive, target);
}
