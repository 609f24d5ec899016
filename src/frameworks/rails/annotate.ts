import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes, literalName } from "../../frontend/ruby/parts.js";
import { walk } from "../../frontend/ruby/walk.js";

const RUNS_FIRST = /^((prepend_|append_)?(before|around)_action|after_initialize)$/;

/** A method that `before_action` names stands in for `initialize`, so the variables that it assigns are set. */
export function annotateRails({ program, ruby: text, annotations }: ParsedFile): void {
  if (!/_action\b|after_initialize/.test(text)) return;
  const names = new Set<string | undefined>();
  const definitions: ruby.DefNode[] = [];
  walk(program, (node) => {
    if (node instanceof ruby.DefNode) definitions.push(node);
    else if (node instanceof ruby.CallNode && RUNS_FIRST.test(node.name)) {
      for (const argument of argumentNodes(node)) names.add(literalName(argument));
    }
    return !(node instanceof ruby.DefNode);
  });
  for (const { name, receiver, location } of definitions) {
    if (!receiver && names.has(name)) annotations.callbacks.set(location.startOffset, { initializes: true });
  }
}
