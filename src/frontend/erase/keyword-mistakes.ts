import { CallNode, DefNode, LocalVariableWriteNode, ModuleNode, type Node, StatementsNode } from "../ruby/nodes.js";
import { argumentNodes } from "../ruby/parts.js";
import { walk } from "../ruby/walk.js";
import { parseType } from "../../signatures/parse.js";
import type { Reading } from "./reading.js";
import { tryParse } from "./types.js";

// Declarations that are nearly Gloss's, and that Ruby reads as calls to `override`, `interface` or `type`. Plain Ruby
// may mean just that, so they are reported only in a file that has annotations and does not define such a method.

const MAY_HAVE_MISTAKES = /^[ \t]*(?:\w+ )?(?:abstract|override|overload|interface|type) [^=\s]/m;

export const ONE_MODIFIER =
  "`def` takes one of `abstract`, `override` and `overload`, directly before it: write `private override def`";

export function reportKeywordMistakes(reading: Reading): void {
  const { erasure, ruby } = reading;
  if (erasure.edits.length === 0 || !MAY_HAVE_MISTAKES.test(ruby)) return;
  walk(reading.program, (node) => {
    if (!(node instanceof StatementsNode)) return;
    for (const [index, call] of node.body.entries()) {
      if (!(call instanceof CallNode) || call.receiver || call.openingLoc || !call.messageLoc) continue;
      const message = mistakeIn(reading, call, node.body[index + 1]);
      if (message && !ruby.includes(`def self.${call.name}`) && !ruby.includes(`def ${call.name}(`)) {
        erasure.report(reading.spanOf(call.messageLoc), message);
      }
    }
  });
}

function mistakeIn(reading: Reading, call: CallNode, next: Node | undefined): string | undefined {
  const { erasure } = reading;
  const [argument, ...others] = argumentNodes(call);
  if (!argument || others.length > 0) return undefined;
  const isTypedMethod = (node: Node | undefined): boolean =>
    node instanceof DefNode && erasure.annotations.methods.has(reading.spanOf(node.defKeywordLoc).start);
  switch (call.name) {
    case "abstract":
    case "override":
    case "overload":
      if (argument instanceof ModuleNode) return "Only a class is `abstract`. Any module may hold `abstract def` lines";
      return isTypedMethod(argument instanceof CallNode ? argument.arguments_?.arguments_[0] : argument)
        ? ONE_MODIFIER
        : undefined;
    case "interface":
      // The `end` that was meant for the interface has closed its one method.
      return isTypedMethod(next) ? interfaceHeadMistake(erasure.slice(reading.spanOf(argument.location))) : undefined;
    case "type":
      return argument instanceof LocalVariableWriteNode &&
        tryParse(erasure, reading.spanOf(argument.value.location), parseType).ok
        ? `A type's name starts with a capital: write \`type ${capitalized(argument.name)} = ...\``
        : undefined;
    default:
      return undefined;
  }
}

/** `head` is what follows the word `interface`. */
export function interfaceHeadMistake(head: string): string | undefined {
  const name = /^_[A-Z]\w*/.exec(head)?.[0];
  if (name) return `An interface is named like a class: write \`interface ${name.slice(1)}\``;
  const parent = / < ([A-Z].*)/.exec(head)?.[1];
  return parent && `An interface takes another's methods with a line in its body: write \`include ${parent}\``;
}

function capitalized(name: string): string {
  return name.replace(/(?:^|_)(\w)/g, (_, letter: string) => letter.toUpperCase());
}
