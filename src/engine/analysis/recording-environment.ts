import type {
  Ancestor,
  Ancestry,
  BodyInfo,
  Environment,
  FoundMethod,
  ModuleInfo,
  NodeAddress,
  Scope,
  ValueInfo,
} from "../../resolve/environment.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Side, TypeSyntax } from "../../signatures/ast.js";
import type { NamePart } from "../../signatures/signature-set.js";
import type { Type } from "../../types/type.js";
import { type Answer, type Answers, serialize } from "./answers.js";
import type { DefinitionNames } from "./definition-names.js";

type AncestorName = Pick<Ancestor, "name" | "side">;

/** The one `def` of its file that a run reads. */
export interface EnclosingDefinition extends NodeAddress {
  readonly name: string;
  /** In bytes. */
  readonly length: number;
}

/** Passes questions on, and notes each with its answer. */
export class RecordingEnvironment implements Environment {
  readonly heard = new Set<Answer>();

  constructor(
    private readonly answers: Answers,
    private readonly dependOnFile: (path: string) => void,
    private readonly definition: EnclosingDefinition | undefined,
  ) {}

  module(name: string): ModuleInfo | undefined {
    return this.ask(`module ${name}`, (each) => each.module(name));
  }

  ancestry(name: string, side: Side): Ancestry {
    return this.ask(`ancestry ${name} ${side}`, (each) => each.ancestry(name, side));
  }

  findMethod(name: string, side: Side, method: string, after?: AncestorName): FoundMethod | undefined {
    const key = `method ${name} ${side} ${after?.name ?? ""} ${after?.side ?? ""} ${method}`;
    return this.ask(key, (each) => each.findMethod(name, side, method, after));
  }

  ownMethodNames(name: string, side: Side): readonly string[] {
    return this.ask(`methods ${name} ${side}`, (each) => each.ownMethodNames(name, side));
  }

  descendants(name: string): readonly AncestorName[] {
    return this.ask(`descendants ${name}`, (each) => each.descendants(name));
  }

  alias(name: string): ReturnType<Environment["alias"]> {
    return this.ask(`alias ${name}`, (each) => each.alias(name));
  }

  findConstant(name: string, nesting: readonly string[]): ValueInfo | undefined {
    return this.ask(`constant ${name} ${nesting.join(" ")}`, (each) => each.findConstant(name, nesting));
  }

  findConstantIn(owner: string, name: string): ValueInfo | undefined {
    return this.ask(`constantIn ${owner} ${name}`, (each) => each.findConstantIn(owner, name));
  }

  ownConstantNames(name: string): readonly string[] {
    return this.ask(`constants ${name}`, (each) => each.ownConstantNames(name));
  }

  hasOpenConstants(name: string): boolean {
    return this.ask(`open ${name}`, (each) => each.hasOpenConstants(name));
  }

  featureWith(module: string, part: NamePart, name: string): string | undefined {
    return this.ask(`feature ${module} ${part} ${name}`, (each) => each.featureWith(module, part, name));
  }

  findVariable(module: string, side: Side, name: string): ValueInfo | undefined {
    return this.ask(`variable ${module} ${side} ${name}`, (each) => each.findVariable(module, side, name));
  }

  ownVariableNames(module: string, side: Side): readonly string[] {
    return this.ask(`variables ${module} ${side}`, (each) => each.ownVariableNames(module, side));
  }

  frameworkFact(module: string, key: string): unknown {
    return this.ask(`fact ${module} ${key}`, (each) => each.frameworkFact(module, key));
  }

  bodyAt(address: NodeAddress): BodyInfo | undefined {
    const name = this.answers.names.nameOf(address);
    if (name !== undefined) {
      return this.ask(`body ${address.file}\0${name}`, bodyOfDefinition(this.answers.names, address.file, name));
    }
    const { definition } = this;
    const within = definition?.file === address.file ? address.offset - definition.offset : -1;
    if (definition && within >= 0 && within < definition.length) {
      return this.ask(undefined, bodyOfDefinition(this.answers.names, address.file, definition.name, within));
    }
    this.dependOnFile(address.file);
    return this.ask(undefined, (each) => each.bodyAt(address));
  }

  resolveType(syntax: TypeSyntax, scope: Scope): Type {
    return this.ask(`type ${serialize([syntax, scope], this.answers.names)}`, (each) =>
      each.resolveType(syntax, scope),
    );
  }

  declarationDiagnostics(file: string): readonly Diagnostic[] {
    this.dependOnFile(file);
    return this.ask(undefined, (each) => each.declarationDiagnostics(file));
  }

  /** A question outlives this environment, so it must not hold on to `this`. */
  private ask<T>(key: string | undefined, question: (environment: Environment) => T): T {
    const answer = question(this.answers.environment);
    this.heard.add(this.answers.note(key, question, answer));
    return answer;
  }
}

/** `within` is how far into the `def` a block starts. */
function bodyOfDefinition(
  names: DefinitionNames,
  file: string,
  name: string,
  within = 0,
): (environment: Environment) => BodyInfo | undefined {
  return (environment) => {
    const address = names.addressOf(file, name);
    return address && environment.bodyAt({ file, offset: address.offset + within });
  };
}
