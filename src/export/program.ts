import type { World } from "../check/world.js";
import type { Environment } from "../resolve/environment.js";
import type { FileSummary, ModuleBody } from "../index/file-summary.js";
import type { Member, ModuleDeclaration, Side } from "../signatures/ast.js";
import type { SignatureSet } from "../signatures/signature-set.js";

/** What import and export need to know of a project. */
export interface ProgramToExport {
  readonly world: World;
  readonly signatureSets: readonly SignatureSet[];
  /** Whether the file is a Gloss source, and so gets an `.rbs` file of its own. */
  isBuilt(path: string): boolean;
}

export interface NamedBody {
  readonly body: ModuleBody;
  /** The module that it adds to. For the superclass that `Struct.new` makes, the class itself. */
  readonly owner: string;
  /** Where its constants are looked up. */
  readonly nesting: readonly string[];
}

/** `A::B::C` gives `A::B`, and `A` the empty string. */
export function namespaceOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf("::")));
}

/** The full name of the constant that a path such as `A::B` stands for. */
export function resolvePath(environment: Environment, path: string, nesting: readonly string[]): string | undefined {
  const [first = "", ...rest] = path.split("::");
  const moduleName = (value: ReturnType<Environment["findConstant"]>): string | undefined =>
    value?.type?.kind === "singleton" ? value.type.name : value?.name;
  let name = first === "" ? "Object" : moduleName(environment.findConstant(first, nesting));
  for (const segment of rest) name = name === undefined ? name : moduleName(environment.findConstantIn(name, segment));
  return name;
}

/** By index. Bodies whose module is unknown, and those that hooks run for other modules, have no entry. */
export function nameBodies(
  environment: Environment,
  { path, bodies, regions }: FileSummary,
): (NamedBody | undefined)[] {
  const offsets = new Map<number, number>();
  for (const { body, offset } of regions) if (!offsets.has(body)) offsets.set(body, offset);
  const named: (NamedBody | undefined)[] = [];
  bodies.forEach((body, index) => {
    const { target } = body;
    const outer = index === 0 ? [] : named[body.parent]?.nesting;
    const offset = offsets.get(index);
    const entered = offset === undefined ? undefined : environment.bodyAt({ file: path, offset })?.owner;
    let owner: string | undefined;
    if (target.kind === "top") owner = "Object";
    else if (target.kind === "record") owner = named[target.of]?.owner;
    else if ("path" in target && outer) owner = entered ?? resolvePath(environment, target.path, outer);
    const isLexical = "lexical" in target && target.lexical;
    const isKnown = owner !== undefined && !owner.includes("(") && environment.module(owner) !== undefined;
    named.push(isKnown && owner && outer ? { body, owner, nesting: isLexical ? [owner, ...outer] : outer } : undefined);
  });
  return named;
}

export function moduleDeclarationsOf(sets: readonly SignatureSet[], name: string): ModuleDeclaration[] {
  return sets.flatMap((set) =>
    set.entries(name).flatMap(({ declaration }) => ("members" in declaration ? declaration : [])),
  );
}

export function declaresMethod(member: Member, side: Side, name: string): boolean {
  if (member.kind === "mixin" || member.kind === "variable") return false;
  if (member.side !== side && member.side !== "both") return false;
  if (member.kind !== "attribute") return member.name === name;
  return (
    (member.access !== "writer" && member.name === name) || (member.access !== "reader" && `${member.name}=` === name)
  );
}
