import { MarkupKind, type Hover } from "vscode-languageserver";
import type { CallFact } from "../../check/facts.js";
import type { World } from "../../check/world.js";
import type { MethodInfo } from "../../resolve/environment.js";
import { variableType } from "../../export/shown-members.js";
import { isKeyword } from "../../signatures/ast.js";
import type { Place, Span } from "../../source/span.js";
import { printParameter, printSignature, printType } from "../../types/print.js";
import type { Guard, Parameter, Signature } from "../../types/type.js";
import { constantDeclaration, qualifiedName, type Occurrence } from "../names/entity.js";
import { occurrenceAt } from "../names/index.js";
import { narrowestAt, type Request } from "../request.js";
import { describeConstant, overloadsOf } from "./describe.js";
import { codeBlock, docText } from "./docs.js";
import { despiteErrors } from "./repair.js";

/** More overloads than this hide the doc comment below them. */
const MAX_OVERLOADS = 6;

export function hover(request: Request, offset: number, kind: MarkupKind): Hover | null {
  const found = despiteErrors(request, offset, () => describeAt(request, offset));
  if (!found) return null;
  const { code, doc, span } = found;
  const value = [kind === MarkupKind.Markdown ? codeBlock(code) : code, doc].filter(Boolean).join("\n\n");
  return { contents: { kind, value }, range: request.positions.range(request.path, span) };
}

function describeAt(
  { project, path, text }: Request,
  offset: number,
): { code: string; doc?: string; span: Span } | undefined {
  const occurrence = occurrenceAt(project, path, offset);
  const facts = project.facts(path, offset);
  if (occurrence) {
    const { span } = occurrence;
    const call = facts?.calls.find(({ nameSpan }) => nameSpan.start === span.start);
    const { code, doc } = describe(project.world(), occurrence, call);
    return { code, doc: docText(project, doc), span };
  }
  const expression = narrowestAt(facts?.expressions ?? [], offset);
  if (!expression || !/\S/.test(text.charAt(offset))) return undefined;
  const { span, type } = expression;
  const written = text.slice(span.start, span.end);
  if (written.includes("\n")) return undefined;
  const keyword = written.endsWith(":") ? keywordAt(facts?.calls ?? [], span, written.slice(0, -1)) : undefined;
  return { code: keyword ? printParameter(keyword) : printType(type), span };
}

/** The parameter that a keyword argument is for. A call is recorded after those in its arguments. */
function keywordAt(calls: readonly CallFact[], { start, end }: Span, name: string): Parameter | undefined {
  const call = calls.find(({ span }) => span.start < start && end <= span.end);
  const overload = call?.overloads[call.chosen ?? 0];
  return overload?.parameters.find((parameter) => isKeyword(parameter) && parameter.name === name);
}

function describe(world: World, occurrence: Occurrence, call: CallFact | undefined): { code: string; doc?: Place } {
  const { entity, type } = occurrence;
  switch (entity.kind) {
    case "local":
      return { code: type ? `${entity.name} : ${printType(type)}` : entity.name };
    case "variable": {
      const { value } = entity;
      return {
        code: `${value.name} : ${printType(type ?? variableType(world, value.owner, "instance", value))}`,
        doc: value.doc,
      };
    }
    case "constant":
      return {
        code: describeConstant(world, entity.name),
        doc: constantDeclaration(world.environment, entity.name)?.doc,
      };
    case "method":
      return {
        code: describeMethods(world, entity.methods, call),
        doc: entity.methods.find(({ doc }) => doc)?.doc,
      };
  }
}

function describeMethods(world: World, methods: readonly MethodInfo[], call: CallFact | undefined): string {
  const lines = methods.map((method) => {
    if (!call || methods.length > 1 || call.overloads.length === 0)
      return describeMethod(method, overloadsOf(world, method));
    const chosen = call.overloads[call.chosen ?? -1];
    // The checker follows `new` to the `initialize` that it calls.
    const isMade = call.name === "new" && method.name === "initialize";
    return describeMethod(
      isMade
        ? { ...method, name: "new", side: "singleton", visibility: "public", owner: madeBy(call) ?? method.owner }
        : method,
      chosen ? [chosen, ...call.overloads.filter((each) => each !== chosen)] : call.overloads,
    );
  });
  const result = call && call.result.kind !== "untyped" ? printType(call.result) : undefined;
  // Type variables and unions keep the signature from telling what this call gives.
  const isTold = result === undefined || (lines.length === 1 && lines[0]?.split("\n")[0]?.endsWith(`-> ${result}`));
  return [...new Set(lines), ...(isTold ? [] : [`# => ${result}`])].join("\n");
}

function madeBy({ receiver }: CallFact): string | undefined {
  return receiver.kind === "singleton" ? receiver.name : undefined;
}

function describeMethod(method: MethodInfo, overloads: readonly Signature[]): string {
  const head = `${method.visibility === "public" ? "" : `${method.visibility} `}${qualifiedName(method)}`;
  const shown = overloads.slice(0, MAX_OVERLOADS).map((overload) => printSignature(overload));
  const more = overloads.length > shown.length ? [`... (${overloads.length - shown.length} more)`] : [];
  const guards = method.overloads.flatMap((overload) => overload.guards ?? []).map(describeGuard);
  return [`${head}: ${[...shown, ...more].join("\n  | ")}`, ...new Set(guards)].join("\n");
}

function describeGuard({ when, subject, negated, claim }: Guard): string {
  const lead = { always: "true if and only if", true: "if true,", false: "if false,", returns: "asserts" }[when];
  const test = typeof claim === "string" ? `matches ${claim}` : `is ${negated ? "not " : ""}${printType(claim)}`;
  return `# ${lead} ${subject} ${test}`;
}
