import * as ruby from "../../frontend/ruby/nodes.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes, isOnSelf } from "../../frontend/ruby/parts.js";
import type { Checker } from "../checker.js";
import { isNilOrFlag, memberKey } from "../flow/references.js";
import type { Variable } from "../expressions/variables.js";
import { afterWrite } from "./after-write.js";
import { type Call, checkArguments, NO_ARGUMENTS } from "./arguments.js";
import { dispatch, quietResult } from "./dispatch.js";

// `a.b += 1` and `a[i] ||= x` read and write through a pair of methods, as if they were a variable.

type AttributeWrite = ruby.CallTargetNode | ruby.CallOrWriteNode | ruby.CallAndWriteNode | ruby.CallOperatorWriteNode;
type IndexWrite = ruby.IndexTargetNode | ruby.IndexOrWriteNode | ruby.IndexAndWriteNode | ruby.IndexOperatorWriteNode;

export function isIndexWrite(node: ruby.Node): node is IndexWrite {
  return (
    node instanceof ruby.IndexTargetNode ||
    node instanceof ruby.IndexOrWriteNode ||
    node instanceof ruby.IndexAndWriteNode ||
    node instanceof ruby.IndexOperatorWriteNode
  );
}

export function receiverOf(
  checker: Checker,
  node: { readonly receiver: ruby.Node | null },
): Pick<Call, "receiver" | "receiverNode"> {
  const receiver = node.receiver ? checker.typeOf(node.receiver) : checker.body.self;
  return { receiver, receiverNode: isOnSelf(node) ? null : node.receiver };
}

export function attributeVariable(checker: Checker, node: AttributeWrite): Variable {
  const name = node instanceof ruby.CallTargetNode ? node.name.slice(0, -1) : node.readName;
  const nameRange = node.messageLoc ?? node.location;
  const reader = {
    ...receiverOf(checker, node),
    node,
    name,
    nameRange,
    args: NO_ARGUMENTS,
    safe: node.isSafeNavigation(),
  };
  return accessorVariable(checker, reader, [], node.location);
}

export function indexVariable(checker: Checker, node: IndexWrite): Variable {
  const receiver = receiverOf(checker, node);
  const indexes = argumentNodes(node);
  const reader = { ...receiver, node, name: "[]", nameRange: node.openingLoc, args: checkArguments(checker, indexes) };
  return accessorVariable(checker, reader, indexes, node.location);
}

function accessorVariable(checker: Checker, reader: Call, indexes: readonly ruby.Node[], whole: ByteRange): Variable {
  const key = memberKey(checker, reader.receiverNode ?? null, reader.name, indexes);
  let isFaulty = false;
  return {
    expectation: undefined,
    assume(type) {
      if (key !== undefined && !isNilOrFlag(type)) checker.flow.narrowed.set(key, type);
    },
    read() {
      const reported = checker.diagnostics.length;
      const type = dispatch(checker, reader);
      isFaulty = checker.diagnostics.length > reported;
      return (key === undefined ? undefined : checker.flow.narrowed.get(key)) ?? type;
    },
    write(type, node) {
      const positional = [...reader.args.positional, { range: node?.location ?? whole, node, type }];
      const writer = { ...reader, name: `${reader.name}=`, args: { ...reader.args, positional } };
      (isFaulty ? quietResult : dispatch)(checker, writer);
      return afterWrite(checker, reader, indexes, type, quietResult);
    },
  };
}
