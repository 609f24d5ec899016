import { CompletionItemKind, MarkupKind, type CompletionItem, type CompletionList } from "vscode-languageserver";
import { alternatives } from "../../check/relations/alternatives.js";
import type { Project } from "../../engine/project.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { isConstantNode } from "../../frontend/ruby/parts.js";
import { pathTo } from "../../frontend/ruby/walk.js";
import { isKeyword } from "../../signatures/ast.js";
import { lineEndAt, lineStartAt } from "../../source/lines.js";
import type { Place } from "../../source/span.js";
import { printType } from "../../types/print.js";
import type { Parameter, Type } from "../../types/type.js";
import { typeNamesAt } from "../names/index.js";
import { resolveName } from "../names/type-names.js";
import { touches, type Request } from "../request.js";
import type { ServedProject } from "../served-project.js";
import {
  type CompletionCandidate,
  constantCandidates,
  constantOwners,
  globalCandidates,
  keywordCandidates,
  localCandidates,
  methodCandidates,
  typeCandidates,
  variableCandidates,
} from "./candidates.js";
import { docText } from "./docs.js";
import { bestMatches } from "./matching.js";
import { PLACEHOLDER, withRepair } from "./repair.js";
import { callAround } from "./signature-help.js";

/** A longer list is cut down to the names that match what is typed, and the editor asks again as that grows. */
const MAX_ITEMS = 500;
const NOTHING: CompletionList = { isIncomplete: false, items: [] };
const KEYWORDS =
  `def end do if elsif else unless case when in while until begin rescue ensure return yield self nil true
  false class module super next break then`.split(/\s+/);
const GLOSS_KEYWORDS = ["abstract", "sealed", "override", "overload", "enum", "interface", "type"];
const WORD = "[\\p{L}\\p{N}_]";

/** Travels with an item to the editor and back, so that only the selected item's doc comment is read. */
interface ItemData {
  readonly root: string;
  readonly doc: Place;
}

export function complete(request: Request, offset: number): CompletionList {
  const { text, path, positions, project } = request;
  const before = text.slice(lineStartAt(text, offset), offset);
  const [typed = "", sigil = ""] =
    new RegExp(`(@@?|\\$)?(?<!${WORD})${WORD}*(?:(?<=${WORD})[?!])?$`, "u").exec(before) ?? [];
  const [rest = ""] = new RegExp(`^${WORD}*`, "u").exec(text.slice(offset, lineEndAt(text, offset))) ?? [];
  const start = offset - typed.length;
  const word = { start: start + sigil.length, end: offset + rest.length };
  // A number, a symbol that is not a block, or a colon that is not yet followed by its space.
  if (/^\d/.test(typed) || /(?<![:&]):$/.test(text.slice(Math.max(0, start - 2), start))) return NOTHING;

  const { root } = project.config;
  const range = positions.range(path, { start, end: offset });
  const list = withRepair(request, word, PLACEHOLDER, () => {
    const byLabel = new Map<string, CompletionCandidate>();
    for (const candidate of candidatesAt(request, word.start)) {
      if (!byLabel.has(candidate.label) && !candidate.label.includes(PLACEHOLDER))
        byLabel.set(candidate.label, candidate);
    }
    const all = [...byLabel.values()];
    const isIncomplete = all.length > MAX_ITEMS;
    const chosen = isIncomplete ? bestMatches(all, ({ label }) => label, typed, MAX_ITEMS) : all;
    const items = chosen.flatMap(({ label, describe }, index): CompletionItem[] => {
      const description = describe();
      if (!description) return [];
      const { kind, detail, doc } = description;
      // Places in this file hold only while it has the placeholder, so its comments are read now.
      const docs = doc?.file === path ? documentation(project, doc) : doc && { data: { root, doc } satisfies ItemData };
      const newText = label.replace(/=$/, " = ").replace(/:$/, ": ");
      return [{ label, kind, detail, sortText: String(index).padStart(3, "0"), textEdit: { range, newText }, ...docs }];
    });
    return all.length > 0 ? { isIncomplete, items } : undefined;
  });
  return list ?? NOTHING;
}

export function describeCompletion(item: CompletionItem, projects: readonly ServedProject[]): CompletionItem {
  const data = item.data as ItemData | undefined;
  const project = projects.find(({ project }) => project.config.root === data?.root)?.project;
  return project ? { ...item, ...documentation(project, data?.doc) } : item;
}

function documentation(project: Project, doc: Place | undefined): Pick<CompletionItem, "documentation"> {
  const value = docText(project, doc);
  return value ? { documentation: { kind: MarkupKind.Markdown, value } } : {};
}

function candidatesAt(request: Request, at: number): CompletionCandidate[] {
  const { project, path } = request;
  const typeName = typeNamesAt(project, path, at).find(
    ({ name, span }) => name.endsWith(PLACEHOLDER) && touches(span, at),
  );
  const world = project.world();
  if (typeName) {
    const { name, scope } = typeName;
    if (name === PLACEHOLDER) return typeCandidates(project, scope);
    const qualifier = name.slice(0, name.lastIndexOf("::"));
    const owner = qualifier === "" ? "Object" : resolveName(world.environment, qualifier, scope);
    return owner === undefined ? [] : typeCandidates(project, owner);
  }

  const file = project.parsed(path);
  const facts = project.facts(path, at);
  if (!file || !facts) return [];
  const node = pathTo(file.program, file.byteOffsetOf(at) + 1).findLast(isPlaceholder);
  const here = facts.atProbe;
  const typeOf = ({ location }: ruby.Node): Type | undefined => {
    const { start, end } = file.spanOf(location);
    return facts.expressions.findLast(({ span }) => span.start === start && span.end === end)?.type;
  };

  const call = facts.calls.find(({ name, nameSpan }) => name === PLACEHOLDER && touches(nameSpan, at));
  if (file.text.endsWith("&:", at)) return call ? methodCandidates(world, call.receiver, undefined, false) : [];
  if (node instanceof ruby.CallNode && node.receiver) {
    const receiver = call?.receiver ?? typeOf(node.receiver);
    return receiver ? methodCandidates(world, receiver, here?.self, node.receiver instanceof ruby.SelfNode) : [];
  }
  if (node instanceof ruby.ConstantPathNode) {
    if (!node.parent) return constantCandidates(world, ["Object"]);
    const owner = typeOf(node.parent);
    return owner?.kind === "singleton" ? constantCandidates(world, constantOwners(world, owner.name)) : [];
  }
  if (node?.name?.startsWith("$")) return globalCandidates(project);
  if (!node || !here) return [];
  if (node.name?.startsWith("@")) return variableCandidates(world, here.self);
  return [
    ...keywordArguments(request, file, at),
    ...localCandidates(here),
    ...methodCandidates(world, here.self, here.self, true),
    ...keywordCandidates(file.language === "gloss" ? [...KEYWORDS, ...GLOSS_KEYWORDS] : KEYWORDS),
    ...constantCandidates(world, constantOwners(world, here.scope)),
  ];
}

/** Not where a new name is being made up, as for a method or a parameter. */
function isPlaceholder(node: ruby.Node): node is ruby.Node & { readonly name: string | null } {
  const isUse =
    node instanceof ruby.CallNode ||
    isConstantNode(node) ||
    node instanceof ruby.InstanceVariableReadNode ||
    node instanceof ruby.InstanceVariableWriteNode ||
    node instanceof ruby.GlobalVariableReadNode ||
    node instanceof ruby.GlobalVariableWriteNode ||
    node instanceof ruby.ClassVariableReadNode;
  return isUse && (node.name ?? "").includes(PLACEHOLDER);
}

function keywordArguments({ project, path }: Request, file: ParsedFile, at: number): CompletionCandidate[] {
  const message = callAround(file, at)?.messageLoc;
  const start = message && file.spanOf(message).start;
  if (!/[(,]\s*$|\w +$/.test(file.text.slice(Math.max(0, at - 200), at))) return [];
  const overloads = project.facts(path, at)?.calls.find(({ nameSpan }) => nameSpan.start === start)?.overloads ?? [];
  const keysOf = ({ type }: Parameter): Pick<Parameter, "name" | "type">[] =>
    alternatives(project.world().environment, type)
      .flatMap((member) => (member.kind === "record" ? member.fields : []))
      .map(({ key, type: value }) => ({ name: String(key.value), type: value }));
  return overloads
    .flatMap(({ parameters }) => [
      ...parameters.filter(isKeyword),
      ...parameters.filter((each) => each.wholeRecord).flatMap(keysOf),
    ])
    .map(({ name, type }) => ({
      label: `${name ?? ""}:`,
      describe: () => ({ kind: CompletionItemKind.Field, detail: printType(type) }),
    }));
}
