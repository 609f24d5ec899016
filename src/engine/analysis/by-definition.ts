import { Checker, type CheckerOptions, type NodeHandlers } from "../../check/checker.js";
import { NODE_HANDLERS } from "../../check/expressions/rules.js";
import type { CheckerResult } from "../../check/index.js";
import type { World } from "../../check/world.js";
import type { Level } from "../../diagnostics/codes.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { DefNode, SelfNode, type Node } from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { SYMBOL, UNTYPED } from "../../types/construct.js";

// A method's body sees none of the code around it, so a file can be checked a `def` at a time.
// Asking `world.file` for a part of the file records that the check depends on that part.

/**
 * Checks a file, skipping what the callbacks pick. `leavesOut` is offered each `def` that stands alone, and
 * `leavesOutCode` every other node that is not inside a `def`.
 */
export function checkAround(
  file: ParsedFile,
  world: World,
  options: CheckerOptions,
  leavesOut: (definition: DefNode) => boolean,
  leavesOutCode?: (node: Node) => boolean,
): CheckerResult {
  const rules: NodeHandlers = {
    ...NODE_HANDLERS,
    typeOf: (checker, node) => {
      if (standsAlone(checker, node) && leavesOut(node)) return SYMBOL;
      if (node instanceof DefNode) world.file(file.path, node.location.startOffset);
      const isLeftOut = leavesOutCode && !(checker.body.root instanceof DefNode) && leavesOutCode(node);
      return isLeftOut ? UNTYPED : NODE_HANDLERS.typeOf(checker, node);
    },
  };
  world.file(file.path, "outside-defs");
  const checker = new Checker(file, world, rules, options);
  checker.typeOf(file.program);
  return { diagnostics: checker.diagnostics, facts: checker.recorder?.facts };
}

/** A `def` directly in a module or at the top level, with no receiver or with `self`. */
function standsAlone({ body, loops }: Checker, node: Node): node is DefNode {
  if (!(node instanceof DefNode) || (node.receiver && !(node.receiver instanceof SelfNode))) return false;
  return body.node === body.root && !(body.root instanceof DefNode) && loops.depth === 0;
}

/** Checks a `def` that `checkAround` left out. */
export function checkAlone(definition: DefNode, file: ParsedFile, world: World, level: Level): readonly Diagnostic[] {
  world.file(file.path, definition.location.startOffset);
  const checker = new Checker(file, world, NODE_HANDLERS, { level, mayReuse: definition });
  checker.typeOf(definition);
  return checker.diagnostics;
}
