import { readNamedType, readType } from "../../../signatures/read-type.js";
import * as nodes from "../nodes.js";
import { endOf, walk } from "../walk.js";
import type { Annotator } from "./annotator.js";
import type { Directive } from "./directives.js";
import { readAfter, readSignatures } from "./leading.js";
import type { Targets } from "./targets.js";
import { argumentNodes } from "../parts.js";

// Steep's `# @type` and `# @implements`, which hold for the method, block, class or branch that they stand in.

const TYPE_TAG = /^\s*(\w+)(?:\s+(self\.)?((?:::)?[^\s:]+(?:::\w+)*))?\s*:/u;

function isScope(node: nodes.Node): boolean {
  return "locals" in node && !(node instanceof nodes.BlockParametersNode);
}

/** Where the branch that holds an offset ends, unless the innermost construct around it is a method or block. */
function branchEnd(around: readonly nodes.Node[], at: number): number | undefined {
  const branches = [
    nodes.IfNode,
    nodes.UnlessNode,
    nodes.CaseNode,
    nodes.CaseMatchNode,
    nodes.WhileNode,
    nodes.UntilNode,
    nodes.RescueNode,
  ];
  const inner = around.findLast((node) => isScope(node) || branches.some((kind) => node instanceof kind));
  if (!inner || isScope(inner)) return undefined;
  const clauses = [nodes.ElseNode, nodes.WhenNode, nodes.InNode, nodes.RescueNode];
  const isClause = (node: nodes.Node): boolean =>
    clauses.some((kind) => node instanceof kind) || (inner instanceof nodes.IfNode && node === inner.subsequent);
  const next = inner.compactChildNodes().find((node) => isClause(node) && node.location.startOffset > at);
  return next ? next.location.startOffset : endOf(inner.location);
}

/** The comment may stand inside the method, or anywhere in its class. */
function definitionNamed(around: readonly nodes.Node[], name: string, isSingleton: boolean): nodes.DefNode | undefined {
  const own = around.findLast((node) => node instanceof nodes.DefNode);
  if (own) return own.name === name ? own : undefined;
  const scope = around.findLast(isScope);
  const found: nodes.DefNode[] = [];
  if (scope) {
    walk(scope, (node) => {
      if (node instanceof nodes.DefNode && node.name === name) found.push(node);
      return node === scope || !isScope(node);
    });
  }
  return found.find(({ receiver }) => (receiver !== null) === isSingleton) ?? found[0];
}

/** The expressions that give a block its result, or that its own `break`s carry out of it. */
function valuesOf(block: nodes.BlockNode, kind: "block" | "break"): nodes.Node[] {
  const last = block.body instanceof nodes.StatementsNode ? block.body.body.slice(-1) : [];
  const values: nodes.Node[] = kind === "block" ? last : [];
  walk(block, (node) => {
    const given = node instanceof (kind === "break" ? nodes.BreakNode : nodes.NextNode) ? argumentNodes(node) : [];
    if (given.length === 1) values.push(...given);
    return node === block || !(isScope(node) || node instanceof nodes.WhileNode || node instanceof nodes.UntilNode);
  });
  return values;
}

/** `# @type KIND [NAME]: TYPE`. Other text is left alone, since YARD has a `@type` too. */
export function readTypeTag(annotator: Annotator, directive: Directive, targets: Targets): void {
  const [prefix, kind, singleton, name] = TYPE_TAG.exec(directive.text) ?? [];
  if (prefix === undefined) {
    if (/^\s*(var|ivar|const|method|self)\b/.test(directive.text))
      annotator.ignore(directive, "Expected a name, `:` and a type");
    return;
  }
  const { at, span } = directive;
  const { locals, declarations } = annotator.annotations;
  const around = targets.around(directive);
  const scope = around.findLast(isScope);
  if (kind === "method" && name !== undefined) {
    const definition = definitionNamed(around, name, singleton !== undefined);
    const read = readAfter(annotator, directive, prefix, readSignatures);
    if (!definition) annotator.ignore(directive, `There is no \`def ${name}\` here`);
    else if (read)
      annotator.changeMethod(definition, (method) => (method.signatures = [...method.signatures, ...read.signatures]));
    return;
  }
  const type = readAfter(annotator, directive, prefix, readType);
  if (!type) return;
  const isInCode = around.some((node) => node instanceof nodes.DefNode) || scope instanceof nodes.BlockNode;
  if (kind === "const" && name !== undefined && !isInCode && !name.includes("::")) {
    declarations.push({ at, declaration: { kind: "constant", name, type, span } });
  } else if (kind === "self" || ((kind === "var" || kind === "const") && name !== undefined)) {
    locals.push({ at, name: name ?? "self", type, until: branchEnd(around, at) });
  } else if (kind === "return" && scope instanceof nodes.DefNode) {
    annotator.changeMethod(scope, (method) => (method.returns = type));
  } else if ((kind === "block" || kind === "break") && scope instanceof nodes.BlockNode) {
    const { assertions } = annotator.annotations;
    for (const { location } of valuesOf(scope, kind)) {
      if (!assertions.has(endOf(location))) assertions.set(endOf(location), { start: location.startOffset, type });
    }
  } else if (kind === "instance" && scope instanceof nodes.ModuleNode) {
    const module = annotator.moduleOf(scope);
    module.selfTypes = [...(module.selfTypes ?? []), type];
  } else annotator.ignore(directive, `Gloss does not understand \`@type ${kind ?? ""}\` here`);
}

/** `# @implements Name` makes a block the body of that class. In a class's own body it says nothing new. */
export function readImplements(annotator: Annotator, directive: Directive, targets: Targets): void {
  const type = annotator.read(directive, (cursor) => readNamedType(cursor, "the class"));
  const scope = targets.around(directive).findLast(isScope);
  if (!type) return;
  if (scope instanceof nodes.BlockNode)
    annotator.annotations.implementations.set(scope.location.startOffset, type.name);
  else if (
    !(scope instanceof nodes.ClassNode || scope instanceof nodes.ModuleNode) ||
    scope.name !== type.name.split("::").at(-1)
  )
    annotator.ignore(directive, "Gloss understands `@implements` only in a block, or in the class that it names");
}
