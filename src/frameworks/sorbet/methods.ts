import * as ruby from "../../frontend/ruby/nodes.js";
import { isAttributeCall, unwrapModifiers } from "../../frontend/ruby/inline/targets.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { overloadOf, readSig } from "./sig.js";
import type { TypeReader } from "./types.js";
import { isSig } from "./vocabulary.js";

export interface SignedStatement {
  readonly sigs: readonly ruby.CallNode[];
  /** The `def` or `attr_*` call that they describe. */
  readonly target: ruby.Node | undefined;
  /** The calls that the target is the argument of, such as `private` or the `abstract` of `T::DefMods`. */
  readonly modifiers: readonly string[];
}

function modifiersOf(statement: ruby.Node | undefined, target: ruby.Node): string[] {
  if (statement === target || !(statement instanceof ruby.CallNode)) return [];
  return [statement.name, ...modifiersOf(argumentNodes(statement)[0], target)];
}

/** Each run of `sig` blocks, with the next definition. Sorbet allows other statements, such as `private`, in between. */
export function signedStatements(statements: readonly ruby.Node[]): SignedStatement[] {
  const found: SignedStatement[] = [];
  let sigs: ruby.CallNode[] = [];
  for (const statement of statements) {
    if (isSig(statement)) sigs.push(statement);
    const target = sigs.length > 0 ? unwrapModifiers(statement) : undefined;
    if (!(target instanceof ruby.DefNode) && !isAttributeCall(target)) continue;
    found.push({ sigs, target, modifiers: modifiersOf(statement, target) });
    sigs = [];
  }
  return sigs.length > 0 ? [...found, { sigs, target: undefined, modifiers: [] }] : found;
}

export function annotateMethods(file: ParsedFile, types: TypeReader, statements: readonly ruby.Node[]): void {
  const { methods, members, typeCalls } = file.annotations;
  for (const { sigs, target, modifiers } of signedStatements(statements)) {
    for (const sig of sigs) typeCalls.set(sig, "declaration");
    const definition = target instanceof ruby.DefNode ? target : undefined;
    const annotations = sigs.map((sig) => readSig(types, sig, definition));
    const [first] = annotations;
    if (!first) continue;
    first.abstract ||= modifiers.includes("abstract");
    if (isAttributeCall(target)) {
      const type = target.name === "attr_writer" ? [...first.parameters.values()][0] : first.returns;
      for (const { location } of argumentNodes(target)) if (type) members.set(location.startOffset, type);
    } else if (definition && !methods.has(definition.location.startOffset)) {
      const signatures = annotations.map((each, index) =>
        overloadOf(each, definition, file.spanOf((sigs[index] ?? definition).location)),
      );
      const overloaded = { ...first, parameters: new Map(), block: undefined, returns: undefined, signatures };
      methods.set(definition.location.startOffset, sigs.length > 1 ? overloaded : first);
    }
  }
}
