import { anyInstance } from "../../check/relations/shape.js";
import { isSubtype } from "../../check/relations/subtype.js";
import type { Ancestor, Environment, MethodInfo } from "../../resolve/environment.js";
import { ownMethod } from "../../export/shown-members.js";
import { UNTYPED } from "../../types/construct.js";
import { qualifiedName, type Entity } from "./entity.js";

type Table = Pick<Ancestor, "name" | "side">;

/** Every method table that shares an object with this one. */
export function relatives(environment: Environment, table: Table): Table[] {
  const heirs = environment.descendants(table.name).map(({ name, side }) => ({
    name,
    side: table.side === "singleton" ? table.side : side,
  }));
  const all = [table, ...heirs].flatMap(({ name, side }) => environment.ancestry(name, side).chain);
  return [...new Map([table, ...all].map((each) => [`${each.name} ${each.side}`, each])).values()];
}

/** The entities that must share a name: a method with all that override or implement it, or a variable across classes. */
export class Family {
  readonly methods = new Map<string, MethodInfo>();
  private readonly keys = new Set<string>();

  constructor(private readonly environment: Environment) {}

  get size(): number {
    return this.methods.size + this.keys.size;
  }

  /** `file` tells locals apart. */
  has(entity: Entity, file: string): boolean {
    if (entity.kind !== "method") return this.keys.has(keyOf(entity, file));
    return entity.methods.some(
      (method) => this.methods.has(qualifiedName(method)) || [...this.methods.values()].some(this.standsFor(method)),
    );
  }

  add(entity: Entity, file: string): void {
    if (entity.kind === "method") {
      for (const method of entity.methods) this.addMethod(method);
    } else if (entity.kind === "variable" && entity.value.name.startsWith("@") && entity.value.owner !== "Object") {
      // A module may read what the classes that include it assign.
      const { name, owner } = entity.value;
      this.keys.add(keyOf(entity, file));
      for (const table of relatives(this.environment, { name: owner, side: "instance" })) {
        const value = this.environment.findVariable(table.name, table.side, name);
        if (value) this.keys.add(keyOf({ kind: "variable", value }, file));
      }
    } else {
      this.keys.add(keyOf(entity, file));
    }
  }

  private addMethod(method: MethodInfo): void {
    if (this.methods.has(qualifiedName(method))) return;
    this.methods.set(qualifiedName(method), method);
    // Every `to_s` overrides the same one, and yet they are not each other's references.
    if (method.origin === "library") return;
    for (const table of relatives(this.environment, { name: method.owner, side: method.side })) {
      const other = ownMethod(this.environment, table.name, table.side, method.name);
      if (other) this.addMethod(other);
    }
  }

  /** Ties that ancestry does not show: the two copies of a module function, and an interface that a class satisfies. */
  private standsFor(method: MethodInfo): (member: MethodInfo) => boolean {
    return (member) =>
      member.name === method.name &&
      member.origin === "project" &&
      (isSamePlace(member, method) || this.implements(member, method) || this.implements(method, member));
  }

  private implements(method: MethodInfo, required: MethodInfo): boolean {
    const { environment } = this;
    const module = environment.module(required.owner);
    if (module?.kind !== "interface") return false;
    const target = { kind: "interface", name: module.name, args: module.typeParameters.map(() => UNTYPED) } as const;
    return [method.owner, ...environment.descendants(method.owner).map(({ name }) => name)].some((name) =>
      isSubtype(
        environment,
        method.side === "instance" ? anyInstance(environment, name) : { kind: "singleton", name },
        target,
      ),
    );
  }
}

function isSamePlace({ place: left }: MethodInfo, { place: right }: MethodInfo): boolean {
  return left !== undefined && left.file === right?.file && left.span.start === right.span.start;
}

function keyOf(entity: Exclude<Entity, { kind: "method" }>, file: string): string {
  if (entity.kind === "local") return `${entity.name} ${entity.declaration.start} ${file}`;
  return entity.kind === "constant" ? entity.name : `${entity.value.name} ${entity.value.owner}`;
}
