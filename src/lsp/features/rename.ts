import type { Range, WorkspaceEdit } from "vscode-languageserver";
import { projectPath } from "../../config/paths.js";
import type { Environment } from "../../resolve/environment.js";
import { ownMethod } from "../../export/shown-members.js";
import { applyEdits, insertion, type TextEdit } from "../../source/edits.js";
import { Lines } from "../../source/lines.js";
import type { Place } from "../../source/span.js";
import { fatalCount } from "../trial-parse.js";
import { narrowTo, withoutEquals, wordOf, type Entity, type Occurrence } from "../names/entity.js";
import { Family } from "../names/family.js";
import { namesIn, occurrenceAt } from "../names/index.js";
import { filesMentioning } from "../names/search.js";
import { refusal, type Request } from "../request.js";
import { recordsWith, renameMemberKeys } from "./member-keys.js";
import { mentionsOf } from "./mentions.js";
import { checkNewName, checkRenamable } from "./rename-rules.js";

type Files = ReadonlyMap<string, readonly Occurrence[]>;

export function prepareRename(request: Request, offset: number): { range: Range; placeholder: string } {
  const { entity, span } = subjectAt(request, offset);
  const word = wordOf(entity);
  const family = new Family(request.project.world().environment);
  family.add(entity, request.path);
  checkRenamable(request.project, entity, family);
  return { range: request.positions.range(request.path, narrowTo(request.text, span, word)), placeholder: word };
}

/** Renames every use, or refuses and says why: a rename that misses one would break a working program. */
export async function rename(request: Request, offset: number, newName: string): Promise<WorkspaceEdit> {
  const { project, path, positions } = request;
  const subject = subjectAt(request, offset);
  const { entity } = subject;
  const word = wordOf(entity);
  const newWord = withoutEquals(hasSigil(request, subject) ? newName.replace(/^[@$]+/, "") : newName);
  const files = await filesMentioning(request, entity);
  const family = gather(project.world().environment, entity, path, files);
  checkRenamable(project, entity, family);
  if (newWord === word) return { changes: {} };
  checkNewName(project, entity, family, newWord);

  const edits = new Map<string, TextEdit[]>();
  for (const [file, occurrences] of files) {
    const found = editsIn(request, file, occurrences, family, entity, newWord);
    if (found.length > 0) edits.set(file, found);
  }
  const records = recordsWith(project.world().environment, family.methods.values(), word);
  if (records.length > 0) {
    const keys = renameMemberKeys(project, records, word, newWord);
    if (keys.obstacle) throw unsafe(request, word, keys.obstacle, keys.obstacle.why);
    for (const [file, found] of keys.edits) {
      const all = [...(edits.get(file) ?? []), ...found].sort((left, right) => left.span.start - right.span.start);
      if (all.length > 0) edits.set(file, all);
    }
  }
  checkMeaningIsKept(request, edits, word, newWord);
  return { changes: positions.changes(edits) };
}

function subjectAt({ project, path }: Request, offset: number): Occurrence {
  const occurrence = occurrenceAt(project, path, offset);
  if (!occurrence) throw refusal("There is no name here that Gloss can follow");
  return occurrence;
}

/** Whether it is an instance, class or global variable, or an `@name` parameter. */
function hasSigil({ text }: Request, { entity, span }: Occurrence): boolean {
  return entity.kind === "variable" || text[narrowTo(text, span, wordOf(entity)).start - 1] === "@";
}

/** All that must be renamed together, which the uses show: a union's methods, or a parameter and the variable it sets. */
function gather(environment: Environment, entity: Entity, path: string, files: Files): Family {
  const family = new Family(environment);
  const word = wordOf(entity);
  family.add(entity, path);
  for (let size = 0; size !== family.size;) {
    size = family.size;
    for (const { owner, side, attribute } of [...family.methods.values()]) {
      // `x.a += 1` calls a reader and a writer by one name.
      const methods = [word, `${word}=`].flatMap((name) => ownMethod(environment, owner, side, name) ?? []);
      family.add({ kind: "method", methods }, path);
      const value = attribute ? environment.findVariable(owner, side, `@${word}`) : undefined;
      if (value) family.add({ kind: "variable", value }, path);
    }
    for (const [file, occurrences] of files) {
      const named = occurrences.filter((each) => wordOf(each.entity) === word);
      const ends = new Set(named.flatMap((each) => (family.has(each.entity, file) ? each.span.end : [])));
      for (const each of named) if (ends.has(each.span.end)) family.add(each.entity, file);
      for (const { entity: other } of named) {
        if (other.kind !== "variable" || !family.has(other, file)) continue;
        for (const side of ["instance", "singleton"] as const) {
          const methods = [word, `${word}=`].flatMap(
            (name) => environment.findMethod(other.value.owner, side, name)?.method ?? [],
          );
          family.add({ kind: "method", methods: methods.filter(({ attribute }) => attribute) }, file);
        }
      }
    }
  }
  return family;
}

function editsIn(
  request: Request,
  file: string,
  occurrences: readonly Occurrence[],
  family: Family,
  subject: Entity,
  newWord: string,
): TextEdit[] {
  const { project } = request;
  const word = wordOf(subject);
  const text = project.text(file) ?? "";
  const parsed = project.parsed(file);
  const refuse = (start: number, why: string): never => {
    throw unsafe(request, word, { file, span: { start, end: start } }, why);
  };
  const broken = fatalCount(parsed) > 0 ? parsed?.diagnostics[0] : undefined;
  if (broken) refuse(broken.span.start, "has a syntax error");

  const edits = new Map<number, TextEdit>();
  const kinds = new Set<Entity["kind"]>([subject.kind]);
  const named = occurrences.filter(({ entity }) => wordOf(entity) === word);
  for (const { entity, span } of named.filter((each) => family.has(each.entity, file))) {
    const written = narrowTo(text, span, word);
    if (text.slice(span.start, span.end).includes("{{")) refuse(span.start, "builds the name in a macro");
    // `super` refers to a method without naming it.
    if (text.slice(written.start, written.end) !== word) continue;
    edits.set(written.start, { span: written, text: newWord });
    kinds.add(entity.kind);
  }
  if (family.methods.size > 0) kinds.add("method");
  if ([...family.methods.values()].some(({ attribute }) => attribute)) kinds.add("variable");

  const understood = new Set(named.map(({ span }) => narrowTo(text, span, word).start));
  for (const { kind, span, role } of parsed ? mentionsOf(parsed, word) : []) {
    const edit = edits.get(span.start);
    if (edit && role === "keyword") refuse(span.start, "makes it a keyword parameter, which callers spell out");
    if (edit && role === "shorthand") edits.set(span.start, insertion(span.end + 1, ` ${newWord}`));
    if (role === "forwarded" && kinds.has(kind)) refuse(span.start, "delegates by that name");
    if (kind === "local" || !kinds.has(kind) || understood.has(span.start)) continue;
    refuse(
      span.start,
      role === "literal" ? "names it in a symbol or string" : "uses the name on a value of unknown type",
    );
  }
  return [...edits.values()].sort((left, right) => left.span.start - right.span.start);
}

/** Tries the edits out. Each name must then refer to what it did before, and nothing new may be reported. */
function checkMeaningIsKept(
  request: Request,
  edits: ReadonlyMap<string, TextEdit[]>,
  word: string,
  newWord: string,
): void {
  const { project, served } = request;
  const paths = [...edits.keys()];
  const survey = (): { names: string[]; problems: readonly (Place & { code: string; message: string })[] } => ({
    names: paths.map((file) => bindingPattern(namesIn(project, file, [word, newWord]).occurrences, [word, newWord])),
    problems: project.check(paths).diagnostics,
  });
  const before = survey();
  const texts = new Map([...edits].map(([file, each]) => [file, applyEdits(project.text(file) ?? "", each)]));
  const complaint = served.suppose(texts, () => {
    const after = survey();
    const count = (problems: typeof before.problems, code: string): number =>
      problems.filter((each) => each.code === code).length;
    const added = after.problems.findLast(({ code }) => count(after.problems, code) > count(before.problems, code));
    if (added) return `${where(request, added)} would get an error: ${added.message}`;
    const changed = paths.find((_, index) => before.names[index] !== after.names[index]);
    return changed && `\`${newWord}\` already means something else in ${projectPath(project.config.root, changed)}`;
  });
  if (complaint) throw refusal(`Cannot rename \`${word}\` to \`${newWord}\`: ${complaint}`);
}

/** Which occurrences of the words refer to the same thing, told without names or positions. */
function bindingPattern(occurrences: readonly Occurrence[], words: readonly string[]): string {
  const numbers = new Map<string, number>();
  const keyOf = (entity: Entity): string => {
    if (entity.kind === "local") return String(entity.declaration.start);
    if (entity.kind === "method") return entity.methods.map(({ owner, name }) => `${owner} ${name}`).join();
    return entity.kind === "constant" ? entity.name : `${entity.value.owner} ${entity.value.name}`;
  };
  return occurrences
    .filter(({ entity }) => words.includes(wordOf(entity)))
    .map(({ entity }) => {
      const key = keyOf(entity);
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      return `${entity.kind} ${numbers.get(key)}`;
    })
    .join();
}

function unsafe(request: Request, word: string, place: Place, why: string): Error {
  return refusal(`Cannot rename \`${word}\` safely: ${where(request, place)} ${why}`);
}

function where({ project }: Request, { file, span }: Place): string {
  return `${projectPath(project.config.root, file)}:${new Lines(project.text(file) ?? "").lineOf(span.start) + 1}`;
}
