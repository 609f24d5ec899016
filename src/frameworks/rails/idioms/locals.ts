import * as ruby from "../../../frontend/ruby/nodes.js";
import { pathToNode, walk } from "../../../frontend/ruby/walk.js";
import type { ParameterSlot } from "../../../index/literal.js";

const LOOPS = /^(each|each_key|each_pair|each_with_index|map)$/;

/** These leave a parameter with the names that it was given, or with fewer. */
const KEEPS_NAMES = /^(extract_options!|(flatten|compact|uniq|sort)!?|to_s|to_sym)$/;

function parameterOf(
  { requireds, optionals, rest, keywords }: ruby.ParametersNode,
  name: string,
): ParameterSlot | undefined {
  const isIt = (node: ruby.Node | null): boolean => node !== null && "name" in node && node.name === name;
  const at = [...requireds, ...optionals, rest].findIndex(isIt);
  if (at === -1) return keywords.some(isIt) ? { kind: "keyword", name } : undefined;
  return { kind: at < requireds.length ? "required" : isIt(rest) ? "rest" : "optional", at };
}

function keepsNames(write: ruby.Node, name: string): boolean {
  const call = write instanceof ruby.LocalVariableWriteNode ? write.value : write;
  const receiver = call instanceof ruby.CallNode && KEEPS_NAMES.test(call.name) ? call.receiver : undefined;
  return receiver instanceof ruby.LocalVariableReadNode && receiver.name === name;
}

/** What a local holds, where one place tells that. */
export interface Origin {
  readonly value?: ruby.Node;
  /** It is each element, or each key, of this in turn. */
  readonly list?: ruby.Node;
  /** It is this parameter of the `def`, as the caller gave it. */
  readonly parameter?: ParameterSlot;
}

/** `at` is a statement or call that the local is read in. The text of a heredoc lies outside its own node. */
export function originOf(program: ruby.Node, at: ruby.Node, name: string): Origin {
  const path = pathToNode(program, at.location.startOffset, (node) => node === at) ?? [];
  const depth = path.findLastIndex((node) => "locals" in node && (node.locals as unknown[]).includes(name));
  const [owner, scope] = [path[depth - 1], path[depth]];
  if (!scope) return {};
  const writes: ruby.Node[] = [];
  walk(scope, (node) => {
    const isLocal = "depth" in node && "name" in node && node.name === name;
    if (isLocal && !(node instanceof ruby.LocalVariableReadNode)) writes.push(node);
    // `code << "..."` changes it as an assignment would.
    const changed =
      node instanceof ruby.CallNode &&
      /^(<<|\[\]=|concat|prepend|push|append|unshift|insert|update|\w+!)$/.test(node.name) &&
      node.receiver;
    if (changed instanceof ruby.LocalVariableReadNode && changed.name === name) writes.push(node);
  });
  const block = scope instanceof ruby.BlockNode ? scope.parameters : undefined;
  const parameters = scope instanceof ruby.DefNode ? scope.parameters : block;
  let isParameter = false;
  if (parameters) walk(parameters, (node) => void (isParameter ||= "name" in node && node.name === name));
  const [write, other] = writes;
  if (!isParameter) return write instanceof ruby.LocalVariableWriteNode && !other ? { value: write.value } : {};
  if (parameters instanceof ruby.ParametersNode)
    return writes.every((each) => keepsNames(each, name)) ? { parameter: parameterOf(parameters, name) } : {};
  const first = block instanceof ruby.BlockParametersNode ? block.parameters?.requireds[0] : undefined;
  const isElement = !write && first instanceof ruby.RequiredParameterNode && first.name === name;
  return isElement && owner instanceof ruby.CallNode && LOOPS.test(owner.name) && owner.receiver
    ? { list: owner.receiver }
    : {};
}
