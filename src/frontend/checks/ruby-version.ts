import { isOlderRuby, type RubyVersion } from "../../config/ruby-version.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { decodeUtf8, encodeUtf8 } from "../../source/utf8.js";
import * as ruby from "../ruby/nodes.js";
import type { ByteRange, ParsedFile } from "../ruby/parsed-file.js";
import { argumentNodes } from "../ruby/parts.js";
import type { RemovedSyntax } from "../ruby/removed-syntax.js";
import { childrenOf, endOf, walk } from "../ruby/walk.js";

interface NewSyntax {
  readonly at: ByteRange;
  readonly what: string;
  readonly since: RubyVersion;
  readonly instead: string;
}

const LINE_FEED = 0x0a;
const BACKSLASH = 0x5c;
const RETURN = 0x0d;
const COMMA_FOLLOWS = /^(?:\s|#.*\n)*,/;

/** The syntax of a file that the project's oldest Ruby does not have yet, or has no longer. */
export function rubyVersionFaults(
  file: ParsedFile,
  removed: readonly RemovedSyntax[],
  version: RubyVersion,
): Diagnostic[] {
  const fault = (at: ByteRange, message: string): Diagnostic => ({
    file: file.path,
    span: file.spanOf(at),
    code: "ruby-version",
    message,
  });
  const diagnostics = removed
    .filter(({ since }) => !isOlderRuby(version, since))
    .map(({ location, message, since }) =>
      fault(location, `${message}, since Ruby ${since}; \`ruby_version\` is ${version}`),
    );
  const bytes = encodeUtf8(file.ruby);
  walk(file.program, (node) => {
    for (const { at, what, since, instead } of newSyntaxIn(node, bytes)) {
      if (isOlderRuby(version, since))
        diagnostics.push(fault(at, `${what} needs Ruby ${since}, but \`ruby_version\` is ${version}. ${instead}`));
    }
  });
  return diagnostics;
}

function newSyntaxIn(node: ruby.Node, bytes: Uint8Array): NewSyntax[] {
  const at = node.location;
  if (node instanceof ruby.ItLocalVariableReadNode)
    return [{ at, what: "`it`", since: "3.4", instead: "Write `_1`, or name the parameter" }];
  if (node instanceof ruby.NoBlockParameterNode) return [{ at, what: "`&nil`", since: "4.1", instead: "Leave it out" }];
  if (node instanceof ruby.AndNode || node instanceof ruby.OrNode) return leadingOperator(node, bytes);
  if (node instanceof ruby.DefNode) return trailingComma(node, bytes);
  if (node instanceof ruby.OptionalParameterNode || node instanceof ruby.OptionalKeywordParameterNode)
    return circularDefault(node);
  // In a pattern or on the left of `=`, a bare `*` or `**` is as old as Ruby's patterns, and has another parent.
  if (
    node instanceof ruby.ArgumentsNode ||
    node instanceof ruby.ArrayNode ||
    node instanceof ruby.KeywordHashNode ||
    node instanceof ruby.HashNode
  )
    return childrenOf(node).flatMap(newArgument);
  return node instanceof ruby.CallNode ? argumentNodes(node).flatMap(endlessCommand) : [];
}

function newArgument(node: ruby.Node): NewSyntax[] {
  const at = node.location;
  const instead = "Give the parameter a name";
  if (node instanceof ruby.SplatNode && !node.expression)
    return [{ at, what: "passing on a bare `*`", since: "3.2", instead }];
  if (!(node instanceof ruby.AssocSplatNode)) return [];
  if (!node.value) return [{ at, what: "passing on a bare `**`", since: "3.2", instead }];
  return node.value instanceof ruby.NilNode
    ? [{ at, what: "passing `**nil`", since: "3.4", instead: "Write `**{}`" }]
    : [];
}

function leadingOperator({ left, operatorLoc: at }: ruby.AndNode | ruby.OrNode, bytes: Uint8Array): NewSyntax[] {
  const gap = bytes.subarray(endOf(left.location), at.startOffset);
  const lineEnd = gap.indexOf(LINE_FEED);
  const isJoined = gap[gap[lineEnd - 1] === RETURN ? lineEnd - 2 : lineEnd - 1] === BACKSLASH;
  if (lineEnd === -1 || isJoined) return [];
  return [
    {
      at,
      what: `\`${at.slice()}\` at the start of a line`,
      since: "4.0",
      instead: "Put it at the end of the line before",
    },
  ];
}

function trailingComma({ parameters, rparenLoc }: ruby.DefNode, bytes: Uint8Array): NewSyntax[] {
  if (!parameters || !rparenLoc) return [];
  const startOffset = endOf(parameters.location);
  return COMMA_FOLLOWS.test(decodeUtf8(bytes.subarray(startOffset, rparenLoc.startOffset)))
    ? [{ at: { startOffset, length: 1 }, what: "a comma after the last parameter", since: "4.1", instead: "Remove it" }]
    : [];
}

/** `def f(a = a)`. */
function circularDefault({ name, value }: ruby.OptionalParameterNode | ruby.OptionalKeywordParameterNode): NewSyntax[] {
  const found: NewSyntax[] = [];
  walk(value, (node) => {
    if (node instanceof ruby.LocalVariableReadNode && node.name === name)
      found.push({
        at: node.location,
        what: "a default that reads its own parameter",
        since: "3.4",
        instead: `To call a method, write \`${name}()\``,
      });
    return !(node instanceof ruby.BlockNode || node instanceof ruby.LambdaNode || node instanceof ruby.DefNode);
  });
  return found;
}

/** `private def show = puts text`. */
function endlessCommand(node: ruby.Node): NewSyntax[] {
  if (!(node instanceof ruby.DefNode) || !node.equalLoc || !(node.body instanceof ruby.StatementsNode)) return [];
  const [statement] = node.body.body;
  const call = statement instanceof ruby.RescueModifierNode ? statement.expression : statement;
  const isCommand =
    call instanceof ruby.CallNode
      ? call.arguments_ && !call.openingLoc && /^[\p{L}_].*(?<!=)$/u.test(call.name)
      : (call instanceof ruby.YieldNode || call instanceof ruby.SuperNode) && call.arguments_ && !call.lparenLoc;
  if (!call || !isCommand) return [];
  const what = "in a `def` that is an argument, a body that is a call without parentheses";
  return [{ at: call.location, what, since: "4.0", instead: "Put the call's arguments in parentheses" }];
}
