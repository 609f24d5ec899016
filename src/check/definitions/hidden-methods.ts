import * as ruby from "../../frontend/ruby/nodes.js";
import { isSelf } from "../../frontend/ruby/parts.js";
import { endOf, pathTo, walk } from "../../frontend/ruby/walk.js";
import type { BodyInfo, MethodInfo } from "../../resolve/environment.js";
import { ROOT_MODULES } from "../../resolve/names.js";
import type { Checker } from "../checker.js";
import { isPositional } from "../relations/signatures.js";

/** After a method's name these start an argument, but after a local's they are operators: `log [1]`, `shift -1`. */
const ARGUMENT_FOLLOWS = /^ +(?:\[|(?:[-+/%?]|\*\*?|&|<<|::)(?![\s=&.*]))/;

/** A place where the user wrote the parameter's bare name. */
interface Read {
  readonly node: ruby.Node;
  /** The body has assigned the variable again, so the local holds an old value. */
  readonly isStale: boolean;
}

/** The parameter `@name` builds to a local `name`. Warns where the body's `name` would otherwise have called a method. */
export function reportHiddenMethods(checker: Checker, definition: ruby.DefNode, info: BodyInfo): void {
  const { file } = checker;
  for (const [name, variable] of file.annotations.methods.get(definition.location.startOffset)?.assigns ?? []) {
    const reads = name === definition.name ? [] : readsOf(checker, definition, name, variable);
    const methods = reads.length > 0 ? methodsNamed(checker, info, name) : [];
    for (const { node, isStale } of reads) {
      const span = file.spanOf(node.location);
      const hasArgument = ARGUMENT_FOLLOWS.test(file.text.slice(span.end, span.end + 8));
      const hidden = methods.find((method) =>
        hasArgument && method.overloads.some(({ parameters }) => parameters.some(isPositional))
          ? true
          : isCalledBare(method) && (isStale || !onlyReads(checker, method, variable)),
      );
      if (!hidden) continue;
      const message =
        `\`${name}\` here is the parameter \`${variable}\`, which hides the method \`${name}\` of \`${hidden.owner}\`. ` +
        `Write \`${name}(${hasArgument ? "..." : ""})\` for the method, or \`${variable}\` for the value`;
      const isBare = !hasArgument && span.end - span.start === name.length;
      const fixes = [`${name}()`, variable].map((text) => ({ title: `Write \`${text}\``, edits: [{ span, text }] }));
      checker.report(node.location, "hidden-method", message, isBare ? { fixes } : {});
      break;
    }
  }
}

/** What the name would call, on an object of this class or of a subclass. */
function methodsNamed({ environment }: Checker, { owner, self }: BodyInfo, name: string): MethodInfo[] {
  if (self !== "instance" && self !== "singleton") return [];
  const receivers = [{ name: owner, side: self }, ...(self === "instance" ? environment.descendants(owner) : [])];
  return receivers.flatMap((each) => environment.findMethod(each.name, each.side, name)?.method ?? []);
}

/** No one who writes `@format` and then `format` alone means `Kernel#format`. */
function isCalledBare({ overloads, owner, origin }: MethodInfo): boolean {
  const isEveryObject = origin === "library" && (ROOT_MODULES.has(owner) || owner === "Module" || owner === "Class");
  return (
    !isEveryObject &&
    overloads.some(({ parameters }) => parameters.every(({ kind }) => kind !== "required" && kind !== "keyword"))
  );
}

/** Up to where the user assigns the local, after which it would be one in plain Ruby too. */
function readsOf({ file }: Checker, definition: ruby.DefNode, name: string, variable: string): Read[] {
  const isByUser = (location: ruby.Location): boolean => {
    const { start, end } = file.spanOf(location);
    return [name, `${name}:`].includes(file.text.slice(start, end));
  };
  const reads: Read[] = [];
  let staleFrom = Infinity;
  let isOver = false;
  walk(definition, (node) => {
    if (node instanceof ruby.BlockNode || node instanceof ruby.LambdaNode) return !node.locals.includes(name);
    if (node instanceof ruby.DefNode) return node === definition;
    if (node instanceof ruby.LocalVariableWriteNode && node.name === name) isOver ||= isByUser(node.nameLoc);
    if (node instanceof ruby.LocalVariableReadNode && node.name === name && !isOver && isByUser(node.location))
      reads.push({ node, isStale: node.location.startOffset >= staleFrom });
    if (assignsAnew(node, name, variable)) staleFrom = Math.min(staleFrom, endOf(node.location));
    return true;
  });
  return reads;
}

/** `@name = other`, `@name ||= other` or `self.name = other`, but not the `@name = name` that Gloss wrote. */
function assignsAnew(node: ruby.Node, name: string, variable: string): boolean {
  if (node instanceof ruby.CallNode) return node.name === `${name}=` && isSelf(node.receiver);
  if (!("name" in node) || node.name !== variable) return false;
  if (node instanceof ruby.InstanceVariableReadNode || node instanceof ruby.ClassVariableReadNode) return false;
  return !("value" in node && node.value instanceof ruby.LocalVariableReadNode && node.value.name === name);
}

/** `attr_reader :name`, or `def name = @name`. */
function onlyReads(checker: Checker, { attribute, definition }: MethodInfo, variable: string): boolean {
  const file = definition && checker.world.file(definition.file, definition.offset);
  if (!file) return attribute;
  const body = pathTo(file.program, definition.offset).findLast((node) => node instanceof ruby.DefNode)?.body;
  const [only, second] = body instanceof ruby.StatementsNode ? body.body : [];
  return (
    !second &&
    (only instanceof ruby.InstanceVariableReadNode || only instanceof ruby.ClassVariableReadNode) &&
    only.name === variable
  );
}
