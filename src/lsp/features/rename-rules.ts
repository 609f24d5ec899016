import type { Environment } from "../../resolve/environment.js";
import { ownerOf, qualify } from "../../resolve/names.js";
import { ownMethod } from "../../export/shown-members.js";
import type { Project } from "../../engine/project.js";
import { constantDeclaration, type Entity, qualifiedName, wordOf } from "../names/entity.js";
import { type Family, relatives } from "../names/family.js";
import { refusal } from "../request.js";

/** Ruby and its libraries call these without their name appearing in the project. */
const IMPLICITLY_CALLED =
  /^(?:initialize.*|each|call|succ|coerce|deconstruct.*|marshal_(?:dump|load)|to_(?:a|ary|c|f|h|hash|i|int|io|json|path|proc|r|s|str|sym))$/;
const KEYWORDS = new Set(
  `BEGIN END alias and begin break case class def defined? do else elsif end ensure false for if in module next nil not or
   redo rescue retry return self super then true undef unless until when while yield`.split(/\s+/),
);
const NAME = /^[\p{L}_][\p{L}\p{N}_]*[?!]?$/u;

/** Refuses what no new name would make safe. */
export function checkRenamable(project: Project, entity: Entity, family: Family): void {
  const { environment } = project.world();
  const word = wordOf(entity);
  const refuse = (why: string): never => {
    throw refusal(`Cannot rename \`${word}\`: ${why}`);
  };
  if (!NAME.test(word) || (entity.kind === "local" && /^(?:_\d|it)$/.test(word))) refuse("it is part of Ruby's syntax");
  if (entity.kind === "constant" && isInLibrary(project, entity.name)) refuse("a library declares it");
  if (entity.kind === "variable" && entity.value.origin === "library") refuse("a library declares it");
  for (const method of family.methods.values()) {
    if (method.origin === "library") refuse(`a library declares ${qualifiedName(method)}`);
    if (IMPLICITLY_CALLED.test(word)) refuse("Ruby calls it by that name");
    if (environment.ancestry(method.owner, method.side).incomplete) {
      refuse(`${method.owner} has an ancestor without signatures, which may call it`);
    }
  }
}

function isInLibrary(project: Project, name: string): boolean {
  return project.signatureSets().some((set) => set.origin !== "project" && set.has(name));
}

export function checkNewName(project: Project, entity: Entity, family: Family, newWord: string): void {
  const word = wordOf(entity);
  const isCapital = (name: string): boolean => /^\p{Lu}/u.test(name);
  const takesMark =
    entity.kind === "method" && ![...family.methods.values()].some((each) => each.attribute || each.name.endsWith("="));
  const isValid =
    NAME.test(newWord) &&
    !KEYWORDS.has(newWord) &&
    (takesMark || !/[?!]$/.test(newWord)) &&
    (entity.kind === "variable" || isCapital(newWord) === isCapital(word));
  if (!isValid) throw refusal(`\`${newWord}\` is not a valid name for this ${entity.kind}`);
  const taken = clash(project.world().environment, entity, family, newWord);
  if (taken !== undefined) throw refusal(`Cannot rename \`${word}\` to \`${newWord}\`: ${taken} exists already`);
}

function clash(environment: Environment, entity: Entity, family: Family, newWord: string): string | undefined {
  if (entity.kind === "constant") {
    const owner = ownerOf(entity.name);
    const name = qualify(owner, newWord);
    if (constantDeclaration(environment, name)) return name;
    // It would hide that one from the code inside its owner, in any file.
    return environment.findConstant(newWord, enclosing(owner))?.name;
  }
  const variables: { owner: string; name: string }[] = entity.kind === "variable" ? [entity.value] : [];
  for (const { owner, side, name, attribute } of family.methods.values()) {
    if (attribute) variables.push({ owner, name: `@${wordOf(entity)}` });
    for (const table of relatives(environment, { name: owner, side })) {
      const other = ownMethod(environment, table.name, table.side, name.endsWith("=") ? `${newWord}=` : newWord);
      if (other) return qualifiedName(other);
    }
  }
  for (const { owner, name } of variables) {
    const newName = name.replace(wordOf(entity), newWord);
    const tables = relatives(environment, { name: owner, side: "instance" });
    if (tables.some((table) => environment.findVariable(table.name, table.side, newName))) return newName;
  }
  return undefined;
}

function enclosing(name: string): string[] {
  return name === "Object" ? [] : [name, ...enclosing(ownerOf(name))];
}
