import type { Facts } from "../../check/facts.js";
import { checkFile } from "../../check/index.js";
import type { Level } from "../../diagnostics/codes.js";
import { ClassNode, DefNode, ModuleNode, type Node } from "../../frontend/ruby/nodes.js";
import type { Span } from "../../source/span.js";
import { checkAround } from "./by-definition.js";
import { OUTSIDE } from "./fragments.js";
import type { Snapshot } from "./snapshot.js";

// Facts for editors, from as little of a file as the question needs.

export function factsOf(snapshot: Snapshot, path: string, level: Level, focus: Span | undefined): Facts | undefined {
  const file = snapshot.tree(path);
  if (!file) return undefined;
  const options = { level, facts: true, probe: focus?.start };
  if (!focus) return checkFile(file, snapshot.world(), options).facts;
  const texts = snapshot.fragmentTexts(path).definitions;
  const isElsewhere = (node: Node): boolean => {
    const text = node instanceof DefNode ? texts.get(node.location.startOffset) : undefined;
    const { start, end } = text?.span ?? file.spanOf(node.location);
    return end < focus.start || focus.end < start;
  };
  const [first, last] = [focus.start, focus.end].map((at) =>
    snapshot.fragments.nameAround({ file: path, offset: file.byteOffsetOf(at) }),
  );
  // A `def` sees nothing of the code around it. Other code sees the locals of its own module.
  const isInDefinition = first === last && first !== OUTSIDE;
  const isNeedless = (node: Node): boolean =>
    (isInDefinition || node instanceof ClassNode || node instanceof ModuleNode) && isElsewhere(node);
  return checkAround(file, snapshot.world(), options, isElsewhere, isNeedless).facts;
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
