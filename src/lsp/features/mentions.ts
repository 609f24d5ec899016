import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes, isConstantNode } from "../../frontend/ruby/parts.js";
import { walk } from "../../frontend/ruby/walk.js";
import type { Span } from "../../source/span.js";
import { type Entity, narrowTo, withoutEquals } from "../names/entity.js";

/** A place where the syntax alone shows that a word may name something. */
export interface Mention {
  readonly kind: Entity["kind"];
  readonly span: Span;
  /** `shorthand` is `{ name: }`, where the one word is a key as well. One that is `forwarded` names two methods. */
  readonly role?: "literal" | "keyword" | "shorthand" | "forwarded";
}

/** Methods that take a name as a string. A symbol anywhere but as a key may be a name too. */
const REFLECTION = /send$|method|^respond_to|^const_|_variable_|^attr|^autoload$/;
const DELEGATES = /^(?:def_)?(?:instance_|single_)?delegat(?:e|ors?)$/;

export function mentionsOf(file: ParsedFile, word: string): Mention[] {
  const mentions: Mention[] = [];
  const keys = new Set<ruby.Node>();
  const add = (kind: Entity["kind"], location: ruby.Location | null, role?: Mention["role"]): void => {
    if (location) mentions.push({ kind, span: narrowTo(file.text, file.spanOf(location), word), role });
  };
  const addLiteral = (node: ruby.SymbolNode | ruby.StringNode, role: Mention["role"] = "literal"): void => {
    const name = withoutEquals(node.unescaped.value);
    if (name.replace(/^[@$]+/, "") !== word) return;
    for (const kind of name === word ? (["method", "constant"] as const) : (["variable"] as const)) {
      add(kind, node.location, role);
    }
  };

  walk(file.program, (node) => {
    if (node instanceof ruby.AssocNode) {
      keys.add(node.key);
      const { key, value } = node;
      const isShorthand = value instanceof ruby.ImplicitNode && key instanceof ruby.SymbolNode;
      if (isShorthand && key.unescaped.value === word) add("local", key.location, "shorthand");
    } else if (node instanceof ruby.SymbolNode) {
      if (!keys.has(node)) addLiteral(node);
    } else if (node instanceof ruby.CallNode) {
      const [first] = argumentNodes(node);
      if (first && /^(?:\[\]=?|fetch|dig|key\?)$/.test(node.name)) keys.add(first);
      if (first instanceof ruby.StringNode && REFLECTION.test(node.name)) addLiteral(first);
      if (DELEGATES.test(node.name)) for (const name of forwardedNames(node)) addLiteral(name, "forwarded");
      if (withoutEquals(node.name) === word) add("method", node.messageLoc);
    } else if (node instanceof ruby.IndexOperatorWriteNode || node instanceof ruby.IndexOrWriteNode) {
      for (const key of node.arguments_?.arguments_ ?? []) keys.add(key);
    } else if ("readName" in node) {
      if (node.readName === word) add("method", node.messageLoc);
    } else if ("name" in node && withoutEquals(node.name ?? "").replace(/^[@$]+/, "") === word) {
      const location = "nameLoc" in node ? node.nameLoc : node.location;
      const isKeyword =
        node instanceof ruby.RequiredKeywordParameterNode || node instanceof ruby.OptionalKeywordParameterNode;
      if (isKeyword) add("local", location, "keyword");
      else if (node instanceof ruby.DefNode) add("method", location);
      else if (node instanceof ruby.CallTargetNode) add("method", node.messageLoc);
      else if (node.name !== word) add("variable", location);
      else if (isConstantNode(node)) add("constant", location);
    }
  });
  return mentions;
}

/** All the names in a call of Forwardable's or ActiveSupport's, but the new one that `def_delegator` may give. */
function forwardedNames(call: ruby.CallNode): (ruby.SymbolNode | ruby.StringNode)[] {
  const names: (ruby.SymbolNode | ruby.StringNode)[] = [];
  for (const argument of argumentNodes(call).slice(0, call.name.endsWith("delegator") ? 2 : undefined)) {
    walk(argument, (node) => {
      if (node instanceof ruby.SymbolNode || node instanceof ruby.StringNode) names.push(node);
    });
  }
  return names;
}
