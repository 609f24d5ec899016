import { type CompletedOutput, completeOutput, needsTypes } from "../complete/index.js";
import * as nodes from "../frontend/ruby/nodes.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import { walk } from "../frontend/ruby/walk.js";
import type { Importing } from "./move.js";

const BODIES = [nodes.DefNode, nodes.ClassNode, nodes.ModuleNode, nodes.SingletonClassNode];

function bodiesOf({ program }: ParsedFile): nodes.Node[] {
  const bodies: nodes.Node[] = [];
  walk(program, (node) => void (BODIES.some((kind) => node instanceof kind) && bodies.push(node)));
  return bodies;
}

/** The new source is not in the environment yet, but it has the old one's methods and modules, in the same order. */
export function completeImported({ file, environment }: Importing, gloss: ParsedFile): CompletedOutput {
  if (!needsTypes(gloss)) return { insertions: [], diagnostics: [] };
  const old = bodiesOf(file);
  const offsets = new Map(bodiesOf(gloss).map((node, index) => [node, old[index]?.location.startOffset]));
  return completeOutput(gloss, environment, (node) => {
    const offset = offsets.get(node);
    return offset === undefined ? undefined : environment.bodyAt({ file: file.path, offset });
  });
}
