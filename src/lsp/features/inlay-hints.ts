import { InlayHintKind, type InlayHint } from "vscode-languageserver";
import type { InferredFact } from "../../check/facts.js";
import type { Span } from "../../source/span.js";
import { union } from "../../types/construct.js";
import { printType } from "../../types/print.js";
import { touches, type Request } from "../request.js";

/** A longer type pushes the code out of sight. Hover shows all of it. */
const MAX_HINT_LENGTH = 50;

/** The known types that no one wrote in a span. The expansions of a macro share one place, so their types are joined. */
export function inferredIn({ project, path }: Request, span: Span): InferredFact[] {
  const byPlace = new Map<number, InferredFact>();
  for (const fact of project.facts(path, span.start, span.end)?.inferred ?? []) {
    const earlier = byPlace.get(fact.at);
    if (touches(span, fact.at))
      byPlace.set(fact.at, earlier ? { ...fact, type: union([earlier.type, fact.type]) } : fact);
  }
  return [...byPlace.values()].filter(({ type }) => type.kind !== "untyped").sort((left, right) => left.at - right.at);
}

export function inlayHints(request: Request, span: Span): InlayHint[] {
  return inferredIn(request, span).map(({ at, type }) => {
    const text = printType(type);
    return {
      position: request.positions.position(request.path, at),
      label: `: ${text.length > MAX_HINT_LENGTH ? `${text.slice(0, MAX_HINT_LENGTH)}…` : text}`,
      kind: InlayHintKind.Type,
      paddingLeft: true,
    };
  });
}
