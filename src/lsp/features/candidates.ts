import { CompletionItemKind } from "vscode-languageserver";
import { forwardedTo } from "../../check/calls/framework-rules.js";
import type { ScopeFact } from "../../check/facts.js";
import { presentType } from "../../check/index.js";
import { alternatives } from "../../check/relations/alternatives.js";
import { classBehind } from "../../check/relations/forwarders.js";
import { findMember, isSharedModule, receiverReplacer } from "../../check/relations/members.js";
import { instanceOf, shapeOf } from "../../check/relations/shape.js";
import type { World } from "../../check/world.js";
import type { Environment, Scope } from "../../resolve/environment.js";
import { isAdded, lastSegment, ownerOf, qualify } from "../../resolve/names.js";
import { variableType } from "../../export/shown-members.js";
import type { Project } from "../../engine/project.js";
import type { Place } from "../../source/span.js";
import { instance } from "../../types/construct.js";
import { printSignature, printType } from "../../types/print.js";
import { mapSignature } from "../../types/substitute.js";
import type { Type } from "../../types/type.js";
import { constantDeclaration } from "../names/entity.js";
import { overloadsOf } from "./describe.js";

export interface Description {
  readonly kind: CompletionItemKind;
  readonly detail?: string;
  readonly doc?: Place;
}

/** Lists hold the likeliest first. Describing is the costly part, so it is left until a candidate is chosen. */
export interface CompletionCandidate {
  readonly label: string;
  /** Nothing if it cannot be used here after all. */
  describe(): Description | undefined;
}

const BASE_TYPES = ["bool", "nil", "void", "untyped", "self", "instance", "singleton", "top", "bot"];

export function keywordCandidates(words: readonly string[]): CompletionCandidate[] {
  return words.map((label) => ({ label, describe: () => ({ kind: CompletionItemKind.Keyword }) }));
}

export function localCandidates({ locals }: ScopeFact): CompletionCandidate[] {
  return [...locals].map(([label, type]) => ({
    label,
    describe: () => ({ kind: CompletionItemKind.Variable, detail: printType(type) }),
  }));
}

/** The methods that every member of the type has. A nil is left aside, since `&.` or a test may yet deal with it. */
export function methodCandidates(
  world: World,
  receiver: Type,
  self: Type | undefined,
  withPrivate: boolean,
): CompletionCandidate[] {
  const { environment } = world;
  const known = alternatives(environment, receiver).filter(({ kind }) => kind !== "untyped");
  const [first, ...others] = known.every(({ kind }) => kind === "nil")
    ? known
    : known.filter(({ kind }) => kind !== "nil");
  if (!first) return [];
  const shape = shapeOf(environment, first);
  const isClass = shape?.side === "singleton" && environment.module(shape.name)?.kind === "class";
  const isLikeSelf = self !== undefined && shapeOf(environment, self)?.name === shape?.name;
  // An instance of a module or an interface is also one of its self types, and an object.
  const module = shape?.side === "instance" ? environment.module(shape.name) : undefined;
  const includers = module?.host === undefined ? [] : [instance(module.host)];
  const hosts =
    isClass || module?.kind === "class" ? [] : [...(module?.selfTypes ?? []), ...includers, instance("Object")];
  const inherent = [first, ...hosts].flatMap((type) => ownMembersFirst(environment, type));
  const behind = classBehind(environment, first);
  const forwarded = behind ? forwardedNames(environment, behind) : [];
  const names = new Set([...(isClass ? ["new"] : []), ...forwarded, ...inherent]);

  const describe = (name: string): Description | undefined => {
    const answering = forwardedTo(environment, first, findMember(environment, first, name)) ?? first;
    const member = [answering, ...hosts]
      .map((type) => findMember(environment, type, name))
      .find((each) => typeof each === "object");
    if (others.some((other) => findMember(environment, other, name) === undefined)) return undefined;
    if (name === "new" && isClass && (!member || isSharedModule(member.method.owner))) {
      const made = instanceOf(environment, first);
      const initialize = findMember(environment, made, "initialize");
      const method = typeof initialize === "object" ? initialize.method : undefined;
      const detail = method?.overloads[0] && printSignature({ ...method.overloads[0], returns: made });
      return { kind: CompletionItemKind.Constructor, detail, doc: method?.doc };
    }
    if (!member) return undefined;
    const { method, bindings } = member;
    if (!withPrivate && (method.visibility === "private" || (method.visibility === "protected" && !isLikeSelf))) {
      return undefined;
    }
    const [overload] = overloadsOf(world, method);
    const replacer = receiverReplacer(environment, presentType(environment, answering), bindings);
    const more = method.overloads.length > 1 ? ` (+${method.overloads.length - 1})` : "";
    return {
      kind: method.attribute ? CompletionItemKind.Property : CompletionItemKind.Method,
      detail: overload && printSignature(mapSignature(overload, replacer)) + more,
      doc: method.doc,
    };
  };
  return [...names]
    .filter((name) => /^[\p{L}_]/u.test(name) && name !== "initialize" && !(withPrivate && name.endsWith("=")))
    .map((label) => ({ label, describe: () => describe(label) }));
}

/** What a relation takes from its model: the scopes and class methods that the project declares. */
function forwardedNames(environment: Environment, behind: Type): string[] {
  const shape = shapeOf(environment, behind);
  const tables = shape ? environment.ancestry(shape.name, shape.side).chain : [];
  return tables
    .filter(({ name }) => isProjects(environment, name))
    .flatMap(({ name, side }) => environment.ownMethodNames(name, side));
}

/** What a framework adds to one of the project's modules counts as the project's. */
function isProjects(environment: Environment, module: string): boolean {
  return environment.module(isAdded(module) ? ownerOf(module) : module)?.origin === "project";
}

/** A record's members, the class's own methods, those that it inherits from the project, and then libraries'. */
function ownMembersFirst(environment: Environment, type: Type): string[] {
  if (type.kind === "intersection") return type.members.flatMap((member) => ownMembersFirst(environment, member));
  const shape = shapeOf(environment, type);
  if (!shape) return [];
  const members = shape.side === "instance" ? (environment.module(shape.name)?.members ?? []) : [];
  const rank = (name: string): number => {
    if (name === shape.name) return 0;
    return isProjects(environment, name) ? 1 : 2;
  };
  const tables = environment.ancestry(shape.name, shape.side).chain.toSorted((a, b) => rank(a.name) - rank(b.name));
  return [...members, ...tables.flatMap(({ name, side }) => environment.ownMethodNames(name, side))];
}

export function variableCandidates(world: World, self: Type): CompletionCandidate[] {
  const { environment } = world;
  const shape = shapeOf(environment, self);
  if (!shape) return [];
  const { name: owner, side } = shape;
  const own = environment
    .ancestry(owner, side)
    .chain.flatMap((each) => environment.ownVariableNames(each.name, each.side));
  const shared = environment.ownVariableNames(owner, "instance").filter((name) => name.startsWith("@@"));
  return [...own, ...shared].map((label) => ({
    label,
    describe: () => {
      const value = environment.findVariable(owner, side, label);
      return {
        kind: CompletionItemKind.Field,
        detail: printType(variableType(world, owner, side, value)),
        doc: value?.doc,
      };
    },
  }));
}

/** The project's, then Ruby's. Those spelled with punctuation or digits take less typing than choosing. */
export function globalCandidates(project: Project): CompletionCandidate[] {
  const world = project.world();
  const inSources = project.loadedFiles().flatMap((path) => project.declarations(path)?.globals ?? []);
  const inSignatures = project.signatureSets().flatMap((set) => [...set.names()]);
  return [...inSources.map(({ name }) => name), ...inSignatures]
    .filter((name) => /^\$[\p{L}_]/u.test(name))
    .map((label) => ({
      label,
      describe: () => {
        const value = world.environment.findVariable("Object", "instance", label);
        const detail = printType(variableType(world, "Object", "instance", value));
        return { kind: CompletionItemKind.Variable, detail, doc: value?.doc };
      },
    }));
}

/** The modules whose constants are in reach: of `Owner::`, or else of a scope. */
export function constantOwners({ environment }: World, from: string | Scope): string[] {
  const ancestors = (name: string): string[] => environment.ancestry(name, "instance").chain.map((each) => each.name);
  if (typeof from === "string") return [from, ...ancestors(from).filter((name) => !isSharedModule(name))];
  return [...new Set([...from.nesting, ...from.nesting.slice(0, 1).flatMap(ancestors), "Object"])];
}

export function constantCandidates(world: World, owners: readonly string[], onlyTypes = false): CompletionCandidate[] {
  const { environment } = world;
  return owners.flatMap((owner) =>
    environment.ownConstantNames(owner).flatMap((label) => {
      const name = qualify(owner, label);
      return /^\p{Lu}/u.test(label) ? { label, describe: () => describeConstant(world, name, onlyTypes) } : [];
    }),
  );
}

export function typeCandidates(project: Project, from: string | Scope): CompletionCandidate[] {
  const world = project.world();
  const owners = constantOwners(world, from);
  const variables = typeof from === "string" ? [] : from.typeParameters.map(({ name }) => name);
  const inOwners = (name: string): boolean => owners.includes(ownerOf(name));
  // Interfaces and aliases are not constants, so the environment does not list them.
  const inSignatures = project.signatureSets().flatMap((set) => [...set.names()].filter(inOwners));
  const inSources = project
    .loadedFiles()
    .flatMap((path) => project.declarations(path)?.bodies.flatMap(({ types }) => types) ?? [])
    .flatMap(({ declaration: { name } }) => owners.map((owner) => qualify(owner, name)))
    .filter((name) => world.environment.alias(name) ?? world.environment.module(name));
  const named = (name: string): CompletionCandidate => ({
    label: lastSegment(name),
    describe: () => describeConstant(world, name, true),
  });
  return [
    ...variables.map((label) => ({ label, describe: () => ({ kind: CompletionItemKind.TypeParameter }) })),
    ...(typeof from === "string" ? [] : keywordCandidates(BASE_TYPES)),
    ...inSources.map(named),
    ...constantCandidates(world, owners, true),
    ...inSignatures.filter((name) => /^[a-z_]/.test(lastSegment(name))).map(named),
  ];
}

function describeConstant({ environment }: World, name: string, onlyTypes: boolean): Description | undefined {
  const module = environment.module(name);
  const doc = constantDeclaration(environment, name)?.doc;
  if (environment.alias(name)) {
    return { kind: module ? CompletionItemKind.Enum : CompletionItemKind.TypeParameter, detail: name, doc };
  }
  if (!module) return onlyTypes ? undefined : { kind: CompletionItemKind.Constant, detail: name, doc };
  const kinds = {
    class: CompletionItemKind.Class,
    module: CompletionItemKind.Module,
    interface: CompletionItemKind.Interface,
  };
  return { kind: kinds[module.kind], detail: name, doc };
}
