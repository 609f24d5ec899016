import * as ruby from "../../frontend/ruby/nodes.js";
import { endOf, walkOwnCode } from "../../frontend/ruby/walk.js";
import { cached, pushTo } from "../../source/maps.js";
import { isLocalWrite } from "../syntax.js";

// Which locals and instance variables a piece of code uses, by name.

export interface WriteSite {
  readonly end: number;
  /** Where the value ends, for a plain assignment of a closure or of a call with a block. */
  readonly closureEnd: number | undefined;
}

const writes = new WeakMap<ruby.Node, ReadonlyMap<string, readonly WriteSite[]>>();
const variables = new WeakMap<ruby.Node, ReadonlySet<string>>();

function isInstanceVariable(node: ruby.Node): node is ruby.Node & { readonly name: string } {
  return "name" in node && typeof node.name === "string" && /^@[^@]/.test(node.name);
}

export function writesIn(root: ruby.Node): ReadonlyMap<string, readonly WriteSite[]> {
  return cached(writes, root, () => {
    const found = new Map<string, WriteSite[]>();
    walkOwnCode(root, (node) => {
      if (!isLocalWrite(node) && (!isInstanceVariable(node) || node instanceof ruby.InstanceVariableReadNode)) return;
      const value = node instanceof ruby.LocalVariableWriteNode ? node.value : undefined;
      const isClosure = value instanceof ruby.LambdaNode || (value instanceof ruby.CallNode && value.block !== null);
      pushTo(found, node.name, {
        end: endOf(node.location),
        closureEnd: isClosure ? endOf(value.location) : undefined,
      });
    });
    return found;
  });
}

/** Those that it reads or writes. */
export function variablesIn(root: ruby.Node): ReadonlySet<string> {
  return cached(variables, root, () => {
    const found = new Set<string>();
    walkOwnCode(root, (node) => {
      if (node instanceof ruby.LocalVariableReadNode || isLocalWrite(node) || isInstanceVariable(node))
        found.add(node.name);
    });
    return found;
  });
}
