import type { Facts } from "../../check/facts.js";
import { checkFile } from "../../check/index.js";
import type { Level } from "../../diagnostics/codes.js";
import type { Node } from "../../frontend/ruby/nodes.js";
import type { Span } from "../../source/span.js";
import { checkAround } from "./by-definition.js";
import type { Snapshot } from "./snapshot.js";

// Facts for editors, from as little of a file as the question needs.

export function factsOf(snapshot: Snapshot, path: string, level: Level, focus: Span | undefined): Facts | undefined {
  const file = snapshot.tree(path);
  if (!file) return undefined;
  const options = { level, facts: true, probe: focus?.start };
  if (!focus) return checkFile(file, snapshot.world(), options).facts;
  const texts = snapshot.fragmentTexts(path).definitions;
  const isElsewhere = ({ location }: Node): boolean => {
    const { start, end } = texts.get(location.startOffset)?.span ?? file.spanOf(location);
    return end < focus.start || focus.end < start;
  };
  return checkAround(file, snapshot.world(), options, isElsewhere, isElsewhere).facts;
}

export function factsMentioning(
  snapshot: Snapshot,
  path: string,
  level: Level,
  words: readonly string[],
): Facts | undefined {
  const file = snapshot.tree(path);
  if (!file) return undefined;
  const texts = snapshot.fragmentTexts(path).definitions;
  return checkAround(file, snapshot.world(), { level, facts: true }, ({ location }) => {
    const span = texts.get(location.startOffset)?.span;
    return span !== undefined && !words.some((word) => file.text.slice(span.start, span.end).includes(word));
  }).facts;
}
