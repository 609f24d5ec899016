import { printable } from "../../diagnostics/render/terminal-text.js";
import { pushTo } from "../../source/maps.js";
import type { Place } from "../../source/span.js";
import type { FileCalls } from "./calls.js";
import { percentage } from "./coverage.js";

/** The rest are summed up in one line. */
const MAX_CAUSES = 10;

export interface BlindSpots {
  /** The share of calls whose method was found. */
  readonly headline: string;
  /** The commonest first. */
  readonly causes: readonly { readonly summary: string; readonly advice?: string }[];
}

function countOf(calls: number): string {
  return `${calls.toLocaleString("en")} ${calls === 1 ? "call" : "calls"}`;
}

export function blindSpotsOf(files: readonly FileCalls[], show: (place: Place) => string): BlindSpots {
  const found = files.reduce((sum, file) => sum + file.found, 0);
  const unknown = files.flatMap((file) => file.unknown);
  const groups = new Map<string, FileCalls["unknown"][number][]>();
  for (const call of unknown) pushTo(groups, call.cause.text, call);
  const ranked = [...groups.values()].sort((a, b) => b.length - a.length);
  const causes = ranked.slice(0, MAX_CAUSES).flatMap((calls) =>
    calls.slice(0, 1).map(({ cause, place }) => {
      const where = cause.place ? `at ${show(cause.place)}` : `as at ${show(place)}`;
      return { summary: `${countOf(calls.length)}: ${cause.text}, ${where}`, advice: cause.advice };
    }),
  );
  const rest = ranked.slice(MAX_CAUSES);
  const others =
    rest.length > 0
      ? [{ summary: `${countOf(rest.flat().length)}: ${rest.length} other ${rest.length === 1 ? "cause" : "causes"}` }]
      : [];
  const total = found + unknown.length;
  const share = percentage({ typed: found, untyped: unknown.length });
  const headline =
    total === 0
      ? "There are no calls to check."
      : `The method was found for ${share} of calls (${found.toLocaleString("en")} of ${total.toLocaleString("en")}).`;
  return { headline, causes: [...causes, ...others] };
}

export function printBlindSpots({ headline, causes }: BlindSpots): string {
  const lines = causes.flatMap(({ summary, advice }) => [
    `  ${printable(summary)}`,
    ...(advice ? [`    ${advice}`] : []),
  ]);
  const heading = lines.length > 0 ? ["", "The rest are judged by their names alone:"] : [];
  return `${[headline, ...heading, ...lines].join("\n")}\n\n`;
}
