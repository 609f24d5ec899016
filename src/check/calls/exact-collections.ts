import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes, literalName, unwrapped } from "../../frontend/ruby/parts.js";
import { childrenOf, walk } from "../../frontend/ruby/walk.js";
import { cached } from "../../source/maps.js";
import type { Checker } from "../checker.js";
import { isSharedModule } from "../relations/members.js";
import { isLocalWrite } from "../syntax.js";
import { coreNamesake } from "./traits.js";

// The type of an array or hash literal lists its contents, but whoever else holds the object may have changed them.

const MAX_LOCALS_FOLLOWED = 3;
const PRINTERS = new Set(["puts", "print", "p", "pp", "warn"]);
const COPIERS = new Set(["merge", "dup", "clone", "freeze", "slice", "except"]);

interface LocalUses {
  /** The values assigned to it. */
  readonly values: ruby.Node[];
  /** The methods that are called on it. */
  readonly methods: Set<string>;
  /** It is passed, stored, returned, or set in some other way than by `=`. */
  isShared: boolean;
}

const usesByBody = new WeakMap<ruby.Node, ReadonlyMap<string, LocalUses>>();

function usesIn(root: ruby.Node): ReadonlyMap<string, LocalUses> {
  return cached(usesByBody, root, () => {
    const all = new Map<string, LocalUses>();
    const usesOf = (name: string): LocalUses =>
      cached(all, name, () => ({ values: [], methods: new Set<string>(), isShared: false }));
    const printed = new Set<ruby.Node | null>();
    walk(root, (parent) => {
      if (parent !== root && (parent instanceof ruby.DefNode || "constantPath" in parent)) return false;
      if (parent instanceof ruby.CallNode && !parent.receiver && PRINTERS.has(parent.name))
        printed.add(parent.arguments_);
      for (const node of childrenOf(parent)) {
        if (node instanceof ruby.LocalVariableWriteNode) usesOf(node.name).values.push(node.value);
        const isPlainWrite = node instanceof ruby.LocalVariableWriteNode && parent instanceof ruby.StatementsNode;
        const isParameter = parent instanceof ruby.ParametersNode && "name" in node;
        if ((isLocalWrite(node) && !isPlainWrite) || isParameter) usesOf(String(node.name)).isShared = true;
        if (!(node instanceof ruby.LocalVariableReadNode)) continue;
        const isReceiver = "receiver" in parent && parent.receiver === node;
        if (isReceiver && parent instanceof ruby.CallNode) usesOf(node.name).methods.add(parent.name);
        const isSpread = parent instanceof ruby.SplatNode || parent instanceof ruby.AssocSplatNode;
        usesOf(node.name).isShared ||= !isReceiver && !isSpread && !printed.has(parent);
      }
      return true;
    });
    return all;
  });
}

/** Whether no other code can reach the array or hash that an expression gives, so that its type tells all that it holds. */
export function isUnshared(checker: Checker, expression: ruby.Node | null, following: readonly string[] = []): boolean {
  const node = expression && unwrapped(expression);
  if (node instanceof ruby.ArrayNode || node instanceof ruby.HashNode || node instanceof ruby.KeywordHashNode)
    return true;
  if (node instanceof ruby.CallNode) {
    const parts = [node.receiver, ...argumentNodes(node).filter((each) => literalName(each) === undefined)];
    return (
      COPIERS.has(node.name) && parts.every((part) => isFixed(checker, part) || isUnshared(checker, part, following))
    );
  }
  if (!(node instanceof ruby.LocalVariableReadNode)) return false;
  if (following.includes(node.name)) return true;
  const uses = usesIn(checker.body.root).get(node.name);
  if (!uses || uses.isShared || following.length > MAX_LOCALS_FOLLOWED) return false;
  // A method that is not core, or one such as `tap`, may hand its receiver on.
  const keepsReceiver = (name: string): boolean => {
    const method = coreNamesake(checker.environment, name);
    return COPIERS.has(name) || (method !== undefined && !isSharedModule(method.owner));
  };
  return (
    [...uses.methods].every(keepsReceiver) &&
    uses.values.every((value) => isUnshared(checker, value, [...following, node.name]))
  );
}

/** Frozen, or of a written type. */
function isFixed(checker: Checker, node: ruby.Node | null): boolean {
  const type = checker.typeSeen(node);
  return (type.kind === "record" || type.kind === "tuple") && (!type.fresh || type.frozen === true);
}
