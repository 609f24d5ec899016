import type { Node } from "../frontend/ruby/nodes.js";
import { walk } from "../frontend/ruby/walk.js";

/** The last is what `scripts/lean-prism.js` calls a node's flags, some of which follow line breaks and comments. */
const LAYOUT_FIELDS: ReadonlySet<string> = new Set(["nodeID", "location", "private_flags"]);

/** A node's kind and values, with a mark for each child. Of a token, it tells only whether it is there. */
function describe(node: Node): string {
  const describeField = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(describeField);
    if (typeof value === "bigint") return String(value);
    return value instanceof Object && "nodeID" in value ? "node" : value;
  };
  const fields = Object.entries(node).filter(([key]) => !LAYOUT_FIELDS.has(key));
  return JSON.stringify([
    node.constructor.name,
    fields.map(([key, value]) => (key.endsWith("Loc") ? value !== null : describeField(value))),
  ]);
}

/** Equal for two programs that differ only in layout and comments. */
export function shapeOf(program: Node): string {
  const parts: string[] = [];
  walk(program, (node) => void parts.push(describe(node)));
  return parts.join("\n");
}
