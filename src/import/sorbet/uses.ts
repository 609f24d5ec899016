import { isProp } from "../../frameworks/sorbet/props.js";
import { callOnT, fromRoot, isSig } from "../../frameworks/sorbet/vocabulary.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { isConstantNode } from "../../frontend/ruby/parts.js";
import { walk } from "../../frontend/ruby/walk.js";
import { constantPath } from "../../index/literal-nodes.js";
import type { SorbetUses } from "./modules.js";

/** What each of Sorbet's modules gives to a class that extends it. */
const HELPER_CALLS: Readonly<Record<string, RegExp>> = {
  Sig: /^\s*sig\s*[({d]/m,
  Helpers: /^\s*(abstract!|interface!|sealed!|final!|mixes_in_class_methods|requires_ancestor)/m,
  Generic:
    /\b(type_member|type_template|has_attached_class!|abstract!|interface!|sealed!|final!|mixes_in_class_methods)/,
};

/** Keeps every constant and helper. */
export const EVERY_USE: SorbetUses = { isNamed: () => true, needsHelper: () => true };

/**
 * `imported` are the files, by their old paths, as they would be if every constant and helper stayed. `others` are the
 * texts of the project's other Ruby files, which go on using Sorbet as before.
 */
export function findUses(imported: ReadonlyMap<string, ParsedFile>, others: readonly string[]): SorbetUses {
  const named = new Set(others.flatMap((text) => [...new Set(text.match(/\b(?:[A-Z]\w*|sealed_subclasses)\b/g))]));
  const indexed = new Set(others.flatMap((text) => [...new Set(text.match(/\b[A-Z]\w*(?=\[)/g))]));
  const aliases = new Map<string, ruby.Node[]>();
  const note = (root: ruby.Node): void =>
    walk(root, (node) => {
      if (node instanceof ruby.ConstantWriteNode && callOnT(node.value) === "type_alias" && !named.has(node.name)) {
        aliases.set(node.name, [...(aliases.get(node.name) ?? []), node.value]);
        return false;
      }
      const isName = isConstantNode(node) || node instanceof ruby.CallNode;
      const name = isName ? node.name : node instanceof ruby.SymbolNode ? node.unescaped.value : undefined;
      if (name) named.add(name);
      const receiver = node instanceof ruby.CallNode && node.name === "[]" ? node.receiver : null;
      if (receiver && "name" in receiver && receiver.name) indexed.add(receiver.name);
      return true;
    });
  for (const { program } of imported.values()) note(program);
  // An alias that stays needs the constants that it is made of.
  for (let isGrowing = true; isGrowing;) {
    const kept = [...aliases].filter(([name]) => named.has(name));
    for (const [name] of kept) aliases.delete(name);
    for (const [, bodies] of kept) bodies.forEach(note);
    isGrowing = kept.length > 0;
  }
  return { isNamed: (name) => named.has(name), needsHelper: helperTest(imported, others, indexed) };
}

function helperTest(
  imported: ReadonlyMap<string, ParsedFile>,
  others: readonly string[],
  indexed: ReadonlySet<string>,
): SorbetUses["needsHelper"] {
  const texts = [...others, ...[...imported.values()].map((file) => file.ruby)];
  // A file that calls a helper without extending it may have it from any superclass or concern.
  const isInherited = Object.entries(HELPER_CALLS).flatMap(([helper, calls]) =>
    texts.some((text) => calls.test(text) && !/extend\s*\(?(::)?T::/.test(text)) ? helper : [],
  );
  return (path, module, helper) => {
    const calls = HELPER_CALLS[helper];
    if (!calls || isInherited.includes(helper) || calls.test(imported.get(path)?.ruby ?? "")) return true;
    const subclass = new RegExp(`<\\s*[\\w:]*\\b${module}\\b`);
    return (
      (helper === "Generic" && indexed.has(module)) || texts.some((text) => subclass.test(text) && calls.test(text))
    );
  };
}

/** A use of Sorbet that an import leaves in a file. */
export interface SorbetLeftover {
  readonly form: string;
  readonly offset: number;
}

const STAYING_CALLS =
  /^(abstract!|interface!|sealed!|final!|mixes_in_class_methods|requires_ancestor|type_member|type_template|has_attached_class!|enums)$/;
const STAYING_COMMENTS =
  /^#(?::\s*(as !nil|as(?=\s)|absurd|self as|type(?=\s))|\s*(@abstract|@final|@interface|@override|@sealed|@requires_ancestor))/;

export function sorbetLeftovers(file: ParsedFile): SorbetLeftover[] {
  const found: SorbetLeftover[] = [];
  walk(file.program, (node) => {
    const form = formOf(node);
    if (form !== undefined) found.push({ form, offset: file.spanOf(node.location).start });
    return form === undefined;
  });
  for (const comment of file.comments) {
    const { start, end } = file.spanOf(comment);
    const [form] = STAYING_COMMENTS.exec(file.text.slice(start, end)) ?? [];
    if (form !== undefined) found.push({ form, offset: start });
  }
  return found;
}

function formOf(node: ruby.Node): string | undefined {
  if (node instanceof ruby.ConstantPathNode) return /^T::\w+/.exec(fromRoot(constantPath(node)) ?? "")?.[0];
  if (!(node instanceof ruby.CallNode)) return undefined;
  const { name, receiver, location } = node;
  if (callOnT(node) !== undefined) return `T.${name}`;
  if (name === "extend") return /^extend\s*\(?(?:::)?(T::\w+)/.exec(location.slice())?.[0];
  return (!receiver && STAYING_CALLS.test(name)) || isSig(node) || isProp(node) ? name : undefined;
}
