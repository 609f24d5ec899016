import { MarkupKind, type Hover } from "vscode-languageserver";
import type { CallFact } from "../../check/facts.js";
import type { World } from "../../check/world.js";
import type { MethodInfo } from "../../declarations/environment.js";
import type { Place } from "../../source/span.js";
import { printSignature, printType } from "../../types/print.js";
import type { Signature } from "../../types/type.js";
import { constantDeclaration, methodLabel, type Occurrence } from "../names/entity.js";
import { occurrenceAt } from "../names/index.js";
import { narrowestAt, type Request } from "../request.js";
import { describeConstant, overloadsOf, variableType } from "./describe.js";
import { codeBlock, docText } from "./docs.js";

/** More overloads than this hide the doc comment below them. */
const MAX_OVERLOADS = 6;

export function hover(request: Request, offset: number): Hover | null {
  const { project, path, positions, text } = request;
  const occurrence = occurrenceAt(project, path, offset);
  const facts = project.facts(path, offset);
  if (occurrence) {
    const call = facts?.calls.find(({ nameSpan }) => nameSpan.start === occurrence.span.start);
    const { code, doc } = describe(project.world(), occurrence, call);
    const value = [codeBlock(code), docText(project, doc)].filter(Boolean).join("\n\n");
    return { contents: { kind: MarkupKind.Markdown, value }, range: positions.range(path, occurrence.span) };
  }
  const expression = narrowestAt(facts?.expressions ?? [], offset);
  const isOnLine = expression && !text.slice(expression.span.start, expression.span.end).includes("\n");
  if (!isOnLine || !/\S/.test(text.charAt(offset))) return null;
  const value = codeBlock(printType(expression.type));
  return { contents: { kind: MarkupKind.Markdown, value }, range: positions.range(path, expression.span) };
}

function describe(world: World, occurrence: Occurrence, call: CallFact | undefined): { code: string; doc?: Place } {
  const { entity, type } = occurrence;
  switch (entity.kind) {
    case "local":
      return { code: type ? `${entity.name} : ${printType(type)}` : entity.name };
    case "variable": {
      const { value } = entity;
      return { code: `${value.name} : ${printType(type ?? variableType(world, value, "instance"))}`, doc: value.doc };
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
    return describeMethod(
      method,
      chosen ? [chosen, ...call.overloads.filter((each) => each !== chosen)] : call.overloads,
    );
  });
  const result = call && call.result.kind !== "untyped" ? printType(call.result) : undefined;
  // Type variables and unions keep the signature from telling what this call gives.
  const isTold = result === undefined || (lines.length === 1 && lines[0]?.split("\n")[0]?.endsWith(`-> ${result}`));
  return [...new Set(lines), ...(isTold ? [] : [`# => ${result}`])].join("\n");
}

function describeMethod(method: MethodInfo, overloads: readonly Signature[]): string {
  const head = `${method.visibility === "public" ? "" : `${method.visibility} `}${methodLabel(method)}`;
  const shown = overloads.slice(0, MAX_OVERLOADS).map((overload) => printSignature(overload));
  const more = overloads.length > shown.length ? [`... (${overloads.length - shown.length} more)`] : [];
  return `${head}: ${[...shown, ...more].join("\n  | ")}`;
}
