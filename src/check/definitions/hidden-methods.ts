import * as ruby from "../../frontend/ruby/nodes.js";
import { pathTo, walk } from "../../frontend/ruby/walk.js";
import type { BodyInfo, MethodInfo } from "../../resolve/environment.js";
import { ROOT_MODULES } from "../../resolve/names.js";
import type { Checker } from "../checker.js";

/** The parameter `@name` builds to a local `name`. Warns where the body's `name` would otherwise have called a method. */
export function reportHiddenMethods(checker: Checker, node: ruby.DefNode, info: BodyInfo): void {
  const assigns = checker.file.annotations.methods.get(node.location.startOffset)?.assigns ?? [];
  for (const [name, variable] of assigns) {
    const { read, isAssigned } = usesOf(checker, node, name, variable);
    if (!read || info.self === "unknown" || info.self === "singletonClass") continue;
    const { environment } = checker;
    const owners = [
      { name: info.owner, side: info.self },
      ...(info.self === "instance" ? environment.descendants(info.owner) : []),
    ];
    const hidden = owners
      .flatMap((owner) => environment.findMethod(owner.name, owner.side, name)?.method ?? [])
      .find(
        (method) => isCalledBare(method) && name !== node.name && (isAssigned || !onlyReads(checker, method, variable)),
      );
    if (!hidden) continue;
    const span = checker.file.spanOf(read.location);
    checker.report(
      read.location,
      "hidden-method",
      `\`${name}\` here is the parameter \`${variable}\`, which hides the method \`${name}\` of \`${hidden.owner}\`. Write \`${name}()\` for the method, or \`${variable}\` for the value`,
      {
        fixes: [
          { title: `Call \`${name}()\``, edits: [{ span, text: `${name}()` }] },
          { title: `Read \`${variable}\``, edits: [{ span, text: variable }] },
        ],
      },
    );
  }
}

/** No one who writes `@format` and then `format` means `Kernel#format`. */
function isCalledBare({ overloads, owner, origin }: MethodInfo): boolean {
  const isEveryObject = origin === "library" && (ROOT_MODULES.has(owner) || owner === "Module" || owner === "Class");
  return (
    !isEveryObject &&
    overloads.some(({ parameters }) => parameters.every(({ kind }) => kind !== "required" && kind !== "keyword"))
  );
}

/** The first read of the local that the user wrote, and whether the body has assigned the variable again before one. */
function usesOf(
  checker: Checker,
  definition: ruby.DefNode,
  name: string,
  variable: string,
): { read?: ruby.Node; isAssigned: boolean } {
  const { file } = checker;
  const isWritten = (location: ruby.Location, text: string): boolean => {
    const { start, end } = file.spanOf(location);
    return file.text.slice(start, end) === text;
  };
  let first: ruby.Node | undefined;
  let stale: ruby.Node | undefined;
  let assignedAt = Infinity;
  let isLocalAssigned = false;
  walk(definition, (node) => {
    if (node instanceof ruby.BlockNode || node instanceof ruby.LambdaNode) return !node.locals.includes(name);
    if (node instanceof ruby.DefNode) return node === definition;
    const { startOffset, length } = node.location;
    if (node instanceof ruby.LocalVariableReadNode && node.name === name && isWritten(node.location, name)) {
      if (!isLocalAssigned) first ??= node;
      if (!isLocalAssigned && startOffset >= assignedAt) stale ??= node;
    } else if (node instanceof ruby.LocalVariableWriteNode && node.name === name && isWritten(node.nameLoc, name)) {
      // After `name = ...` it would be a local in plain Ruby too.
      isLocalAssigned = true;
    } else if (
      node instanceof ruby.CallNode
        ? node.name === `${name}=` && node.receiver instanceof ruby.SelfNode
        : "operatorLoc" in node || "binaryOperatorLoc" in node
    ) {
      const isOwn =
        node instanceof ruby.CallNode ||
        ("name" in node && node.name === variable && "value" in node && !isCopy(node.value, name));
      if (isOwn) assignedAt = Math.min(assignedAt, startOffset + length);
    }
    return true;
  });
  return { read: stale ?? first, isAssigned: stale !== undefined };
}

/** The `name` of `@name = name`. */
function isCopy(value: unknown, name: string): boolean {
  return value instanceof ruby.LocalVariableReadNode && value.name === name;
}

/** `attr_reader :name`, or `def name = @name`. */
function onlyReads(checker: Checker, { attribute, definition }: MethodInfo, variable: string): boolean {
  const file = definition && checker.world.file(definition.file);
  if (!file) return attribute;
  const body = pathTo(file.program, definition.offset).findLast((node) => node instanceof ruby.DefNode)?.body;
  const [only, second] = body instanceof ruby.StatementsNode ? body.body : [];
  return (
    !second &&
    (only instanceof ruby.InstanceVariableReadNode || only instanceof ruby.ClassVariableReadNode) &&
    only.name === variable
  );
}
