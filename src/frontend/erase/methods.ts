import type { MethodTypeSyntax } from "../../signatures/ast.js";
import { matchAt } from "../../source/match-at.js";
import { ParseAbandoned, type SyntaxNode } from "../syntax/gloss-grammar.js";
import { type MethodHeader, type Parameter, readMethodHeader } from "../syntax/method-header.js";
import { spanOfNode } from "../syntax/nodes.js";
import { assignParameters, renameParameters } from "./assigning-parameters.js";
import type { Erasure } from "./erasure.js";
import { reportClassDefaults } from "./keyword-defaults.js";
import { misspelling } from "./problem.js";
import { eraseHeaderTypes, readSignature } from "./signatures.js";

const HEADER_END = /[ \t]*(?:[;#=\r\n]|$)/y;
/** Ruby would take these for the start of the body. */
const SYMBOL_AS_RETURN_TYPE = /[ \t]*:(?=[A-Z][\w:]*[ \t]*\r?\n)/y;
const DETACHED_ARGUMENTS = /(?<=\w)[ \t]+(?=\[[A-Z][^\n]*\][ \t]*\r?\n)/y;

const VISIBILITY = "private|protected|public|module_function|private_class_method|public_class_method";
const VISIBLE_OVERLOAD = new RegExp(String.raw`^(${VISIBILITY})\s+overload`);
const VISIBILITY_BEFORE = new RegExp(String.raw`(?<=\b(${VISIBILITY})[ \t(]+(?:\w+[ \t(]+){0,3})`, "y");

export const NO_BODY = "An `abstract def` or `overload def` is one line, with no body and no `end`";

/** The pieces of methods without an `end` lie side by side in one node, where each takes longer to find. */
const MAX_UNFINISHED = 400;

interface Overload {
  readonly header: MethodHeader;
  readonly signature: MethodTypeSyntax;
  /** The `private` of `private overload def`. */
  readonly visibility: string | undefined;
}

/** Erases methods in the order of the text, because modifiers and overloads go with the `def` after them. */
export class MethodEraser {
  private modifier: "abstract" | "override" | undefined;
  private overloads: Overload[] = [];
  private unfinished = 0;

  constructor(private readonly erasure: Erasure) {}

  get expectsMethod(): boolean {
    return this.modifier !== undefined || this.overloads.length > 0;
  }

  modify(modifier: "abstract" | "override"): void {
    this.modifier = modifier;
  }

  /** Gives the node that was removed: the overload, with any `private` before it. */
  overload(node: SyntaxNode): SyntaxNode {
    const header = readSignatureHeader(node, this.erasure.text);
    const statement = (node.parent?.type === "argument_list" && node.parent.parent) || node;
    const visibility = statement === node ? undefined : VISIBLE_OVERLOAD.exec(this.erasure.textOf(statement))?.[1];
    if (header) this.overloads.push({ header, signature: readSignature(this.erasure, header), visibility });
    if (statement !== node && !visibility)
      this.erasure.report(spanOfNode(node), "An overload is a statement of its own, and has no value");
    this.erasure.removeStatement(statement);
    return statement;
  }

  method(def: SyntaxNode): void {
    const { erasure } = this;
    const header = readMethodHeader(def, erasure.text);
    if (!header) return;
    if (header.owner.type === "ERROR" && ++this.unfinished > MAX_UNFINISHED) throw new ParseAbandoned();
    const method = eraseHeaderTypes(erasure, header);
    method.assigns = renameParameters(erasure, header);
    const overloads = this.takeOverloads(header);
    method.signatures = overloads.map(({ signature }) => signature);
    if (this.modifier) method[this.modifier] = true;
    this.modifier = undefined;
    const keepsList = dropAnonymousBlock(erasure, header);
    if (method.abstract) raiseNotImplemented(erasure, header, keepsList);
    else if (method.assigns.size > 0) assignParameters(erasure, header);
    if (!keepsList) keepNameFromEquals(erasure, header);
    passOnVisibility(erasure, overloads, header);
    reportClassDefaults(erasure, header);
    reportLostReturnType(erasure, header);
    const { typeParameters, returnType, parameters } = header;
    const isModified = method.abstract || method.override || method.signatures.length > 0;
    if (isModified || typeParameters || returnType || parameters.some(({ annotation, sigil }) => annotation || sigil)) {
      erasure.annotations.methods.set(header.start, method);
    }
  }

  /** Reports overloads that no method followed. */
  finish(): void {
    this.takeOverloads(undefined);
  }

  private takeOverloads(method: MethodHeader | undefined): Overload[] {
    const { overloads } = this;
    this.overloads = [];
    const other = overloads.find(
      ({ header }) => header.name !== method?.name || header.isSingleton !== method.isSingleton,
    )?.header;
    if (!other) return overloads;
    this.erasure.report(
      other.nameSpan,
      `The overloads of \`${other.name}\` must be followed by the \`def\` that implements them`,
    );
    return [];
  }
}

/** Without a space, `def size : Integer=1` would build to the start of a setter. */
function keepNameFromEquals(erasure: Erasure, { returnType, nameSpan }: MethodHeader): void {
  if (returnType && erasure.text[returnType.endIndex] === "=") erasure.insert(returnType.endIndex, " ", nameSpan);
}

/** An overload builds to nothing, so its `private` moves to the `def` that implements it. */
function passOnVisibility(erasure: Erasure, overloads: readonly Overload[], header: MethodHeader): void {
  const first = overloads.find(({ visibility }) => visibility);
  if (!first?.visibility) return;
  const own = matchAt(VISIBILITY_BEFORE, erasure.text, header.start)?.[1];
  const other = [...overloads.map(({ visibility }) => visibility), own].find(
    (each) => each && each !== first.visibility,
  );
  if (other) {
    const message = `\`${header.name}\` is marked both \`${first.visibility}\` and \`${other}\`, but its overloads are one method`;
    return erasure.report(first.header.nameSpan, message);
  }
  if (own) return;
  // Before Ruby 4.0, `def show = puts text` cannot be an argument without parentheses of its own.
  const list = header.equals && header.owner.childForFieldName("body")?.childForFieldName("arguments");
  const isCommand = list && erasure.text[list.startIndex - 1] === " ";
  erasure.insert(header.start, isCommand ? `${first.visibility}((` : `${first.visibility} `, header.nameSpan);
  if (isCommand) erasure.insert(header.owner.endIndex, "))", header.nameSpan);
}

/** The header of a `method_signature`, or of the one in an `overload`. */
export function readSignatureHeader(node: SyntaxNode, text: string): MethodHeader | undefined {
  const [def] = node.descendantsOfType("def");
  return def && readMethodHeader(def, text);
}

/** `& : Type` only types `yield`, unless the body passes `&` on. Gives whether a parameter list is left. */
function dropAnonymousBlock(erasure: Erasure, header: MethodHeader): boolean {
  const { parameterList, parameters, owner } = header;
  const block = parameters.at(-1);
  if (!parameterList || !block?.annotation || !isAnonymousBlock(block)) return parameterList !== undefined;
  if (owner.descendantsOfType("block_argument").some((argument) => argument.namedChildCount === 0)) return true;
  const start = erasure.blanksBefore(block.node.startIndex);
  erasure.replace({ start, end: block.node.startIndex + 1 }, "");
  const comma = parameterList.children.findLast(({ type }) => type === ",");
  if (comma) erasure.replace(spanOfNode(comma), "");
  const standsAlone =
    !comma &&
    parameterList.startPosition.row === parameterList.endPosition.row &&
    matchAt(HEADER_END, erasure.text, header.returnType?.endIndex ?? header.parametersEnd) !== null &&
    !erasure.text.startsWith("=", header.parametersEnd);
  if (standsAlone) erasure.replace(spanOfNode(parameterList), "");
  return !standsAlone;
}

function isAnonymousBlock({ prefix, name }: Parameter): boolean {
  return prefix === "&" && name === "";
}

function raiseNotImplemented(erasure: Erasure, header: MethodHeader, hasList: boolean): void {
  const { name, isSingleton, parametersEnd, nameSpan } = header;
  const message = isSingleton ? `"#{self} must implement .${name}"` : `"#{self.class} must implement #${name}"`;
  // Ruby has no endless setters.
  const isSetter = /[\w\]\u0080-\uffff]=$/.test(name);
  const body = isSetter
    ? `${hasList ? "" : "()"}; raise NotImplementedError, ${message}; end`
    : ` = raise(NotImplementedError, ${message})`;
  erasure.insert(parametersEnd, body, nameSpan);
}

function reportLostReturnType(erasure: Erasure, { parameters, parametersEnd, returnType }: MethodHeader): void {
  if (!returnType && !parameters.some(({ annotation }) => annotation)) return;
  const start = returnType?.endIndex ?? parametersEnd;
  const gap = matchAt(returnType ? DETACHED_ARGUMENTS : SYMBOL_AS_RETURN_TYPE, erasure.text, start)?.[0];
  if (gap === undefined) return;
  const span = { start, end: start + gap.length };
  erasure.problems.push(
    returnType
      ? { span, message: "Type arguments follow their name without a space: write `Array[String]`" }
      : misspelling(span, "An annotation's colon has a space on each side: write `) : Type`", " : "),
  );
}
