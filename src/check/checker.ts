import { type BodyInfo, type Environment, type RubyTarget, type Scope, TOP_SCOPE } from "../resolve/environment.js";
import { type Code, isAtLeast, type Level } from "../diagnostics/codes.js";
import type { Diagnostic, Fix, Note } from "../diagnostics/diagnostic.js";
import type { Node } from "../frontend/ruby/nodes.js";
import type { ByteRange, ParsedFile } from "../frontend/ruby/parsed-file.js";
import type { TypeSyntax } from "../signatures/ast.js";
import type { Place, Span } from "../source/span.js";
import { BOT, instance, NIL, UNTYPED } from "../types/construct.js";
import { printType } from "../types/print.js";
import { mapType } from "../types/substitute.js";
import type { Block, Type } from "../types/type.js";
import type { FileSurvey } from "./file-survey.js";
import { allows, type LeniencyName } from "./leniency/table.js";
import { Flow, mostReachable } from "./flow/flow.js";
import type { LocalReference } from "./flow/keys.js";
import { LocalScope } from "./flow/local-scope.js";
import { Recorder } from "./recorder.js";
import { join } from "./relations/join.js";
import { receiverReplacer } from "./relations/members.js";
import { presentType } from "./relations/widen.js";
import type { World } from "./world.js";

export interface CheckerOptions {
  /** Every code is reported whatever the level; this sets how exacting the checks are. */
  readonly level: Level;
  readonly facts?: boolean;
  /** An offset in the source text, for `Facts.atProbe`. */
  readonly probe?: number;
  /** A `def` whose body is not walked again if inferring its result has shown it to be clean. */
  readonly mayReuse?: Node;
}

/** One path by which control arrives somewhere, with the value that it brings. */
export interface FlowEdge {
  readonly flow: Flow;
  readonly type: Type;
  /** The expression that gave the value. */
  readonly node?: Node | null;
  /** The `return`, `next` or `break`. */
  readonly jump?: Node;
}

/** The `def`, module body or block that is being checked. */
export interface Body {
  readonly node: Node;
  /** The `def`, module or program whose locals are in reach. */
  readonly root: Node;
  readonly scope: Scope;
  readonly self: Type;
  /** False in a block whose receiver may run it with another `self`. */
  readonly selfIsCertain: boolean;
  /** The enclosing `def` or module body. */
  readonly info?: BodyInfo;
  readonly locals: LocalScope;
  /** What `yield` calls. */
  readonly block?: Block;
  /** The key of the local that holds it, which need not have a name. */
  readonly blockKey?: LocalReference;
  readonly returns?: FlowEdge[];
  readonly breaks?: FlowEdge[];
  readonly nexts?: FlowEdge[];
  readonly retries?: FlowEdge[];
  /** Every type given to a local inside a `begin`, any of which a `rescue` may find. */
  readonly assigned?: [key: LocalReference, type: Type][];
}

export interface ConditionResult {
  readonly type: Type;
  readonly truthy: Flow;
  readonly falsy: Flow;
}

/** The rules call each other through the checker, so their modules need not import each other. */
export interface NodeHandlers {
  typeOf(checker: Checker, node: Node): Type;
  test(checker: Checker, node: Node): ConditionResult;
  assignParameter(checker: Checker, target: Node | null, type: Type): void;
  readerType(checker: Checker, receiver: Type, name: string): Type;
}

export interface Details {
  readonly notes?: readonly Note[];
  readonly fixes?: readonly Fix[];
}

/** Every field is written out, so that all copies have one shape. A spread here costs several times as much. */
function copyOf(body: Body): Body {
  const { node, root, scope, self, selfIsCertain, info, locals, block, blockKey } = body;
  const { returns, breaks, nexts, retries, assigned } = body;
  return {
    node,
    root,
    scope,
    self,
    selfIsCertain,
    info,
    locals,
    block,
    blockKey,
    returns,
    breaks,
    nexts,
    retries,
    assigned,
  };
}

/** The state of one walk over a file, or over the part of it that an inference needs. */
export class Checker {
  readonly environment: Environment;
  readonly diagnostics: Diagnostic[] = [];
  readonly recorder: Recorder | undefined;
  readonly survey: FileSurvey;
  /** Absent if the project sets no `ruby_version`, or if this walk reports nothing. */
  readonly rubyTarget: RubyTarget | undefined;
  /** The latest type of each expression; `bot` for a branch that does not count. */
  readonly seen = new Map<Node, Type>();
  /** For a call on a union, what each member returned, by its key. */
  readonly resultsByMember = new Map<Node, ReadonlyMap<string, Type>>();
  /** The proc type that a lambda is wanted as; `untyped` for an argument of which nothing is known. */
  readonly hints = new Map<Node, Type>();
  /** Calls that a library declares as `untyped`. */
  readonly opaqueCalls = new Set<Node>();
  /** At `strict`, calls whose result is untyped although nothing untyped went into them. */
  readonly unaskedGaps = new Set<Node>();
  /** Reads of variables and constants whose types no one wrote. */
  readonly undeclaredReads = new Set<object>();
  /** Blocks that were given to a method that may keep them, each with the scope around it. */
  readonly handedBlocks = new Map<Node, LocalScope>();
  /** Calls of methods whose results no one wrote. */
  readonly undeclaredResults = new Set<Node>();
  /** For a `case` without `else`, the part of its subject that no clause takes. */
  readonly unhandled = new Map<Node, Type>();
  readonly loops = { depth: 0, repeating: 0, visits: new Map<Node, { top: Flow; sharedRounds: number }>() };
  /** For a call of a guard, what narrows the two branches if its result is tested. */
  readonly pendingTests = new Map<Node, (truthy: Flow, falsy: Flow) => void>();
  /** The type of each local before any test narrowed it. */
  readonly beforeTests = new Map<LocalReference, Type>();
  /** By where it ends, each lambda that a local holds, with a way to check it again if that can find more. */
  readonly closuresInLocals = new Map<number, ((isCertain: boolean) => void) | undefined>();
  isRerunning = false;
  /** Some flow holds the types of `$1` and the like. */
  knowsLastMatch = false;
  /** Spares most reads a search for facts about elements. */
  hasNarrowedElements = false;
  flow = new Flow();
  body: Body;

  /** Without `options` the walk only finds types: it reports nothing, and does not enter nested definitions. */
  constructor(
    readonly file: ParsedFile,
    readonly world: World,
    private readonly rules: NodeHandlers,
    private readonly options?: CheckerOptions,
  ) {
    this.environment = world.environment;
    this.survey = world.survey(file);
    this.rubyTarget = options && world.environment.rubyTarget();
    this.recorder = options?.facts ? new Recorder(file, world.environment, options.probe) : undefined;
    this.body = {
      node: file.program,
      root: file.program,
      scope: TOP_SCOPE,
      self: instance("Object"),
      selfIsCertain: true,
      locals: new LocalScope(file.program.locals),
    };
  }

  get level(): Level | undefined {
    return this.options?.level;
  }

  get isReporting(): boolean {
    return this.options !== undefined;
  }

  /** Whether the walk that inferred a method's result has done all that this walk of its body would. */
  canSkipBody(definition: Node): boolean {
    if (definition !== this.options?.mayReuse || this.isAtLeast("strict")) return false;
    return this.world.hasCleanBody({ file: this.file.path, offset: definition.location.startOffset });
  }

  /** Code outside a `def` must say so before it looks into one, or an edit there would not have it checked again. */
  willReadWholeFile(): void {
    this.world.file(this.file.path, "whole");
  }

  isAtLeast(level: Level): boolean {
    return this.options !== undefined && isAtLeast(this.options.level, level);
  }

  /** Whether a rule that accepts doubtful code applies at this file's level. Ask it last, once the rule's case is met. */
  allows(name: LeniencyName): boolean {
    return allows(name, this.options?.level);
  }

  typeOf(node: Node | null | undefined): Type {
    if (!node) return NIL;
    this.recorder?.enter(node, this.body, this.flow);
    return this.saw(node, this.rules.typeOf(this, node));
  }

  /** Checks a condition. The flow afterwards is one of the outcome's. */
  test(node: Node): ConditionResult {
    return this.rules.test(this, node);
  }

  /** Gives a value to a block's parameter, which may take it apart. */
  assignParameter(target: Node | null, type: Type): void {
    this.rules.assignParameter(this, target, type);
  }

  /** The result of a call without arguments, of which nothing is reported. */
  readerType(receiver: Type, name: string): Type {
    return this.rules.readerType(this, receiver, name);
  }

  saw(node: Node, type: Type): Type {
    this.seen.set(node, type);
    this.recorder?.expression(node, type);
    return type;
  }

  typeSeen(node: Node | null | undefined): Type {
    return (node && this.seen.get(node)) ?? UNTYPED;
  }

  /** Checks a branch from a given state. */
  follow(flow: Flow, node: Node | null | undefined): FlowEdge {
    this.flow = flow;
    const type = this.typeOf(node);
    return { flow: this.flow, type, node };
  }

  /** Goes on from where some ways meet, and gives the value that they bring. */
  meet(edges: readonly FlowEdge[]): Type {
    const counted = mostReachable(edges);
    if (counted.length < edges.length) {
      const kept = new Set(counted);
      for (const edge of edges) if (edge.node && !kept.has(edge)) this.seen.set(edge.node, BOT);
    }
    this.flow = this.merge(counted.map((edge) => edge.flow));
    return this.join(counted.map((edge) => edge.type));
  }

  merge(flows: readonly Flow[]): Flow {
    return this.flow.mergeOf(this.environment, flows);
  }

  join(types: readonly Type[]): Type {
    return join(this.environment, types);
  }

  within<Result>(changes: Partial<Body>, run: () => Result): Result {
    const outer = this.body;
    this.body = Object.assign(copyOf(outer), changes);
    const result = run();
    this.body = outer;
    return result;
  }

  /** Runs `check` in a `def` or module body, which sees neither the locals nor the flow around it. */
  inside<Result>(
    own: Pick<Body, "node" | "self" | "info" | "locals" | "block" | "blockKey" | "returns">,
    check: () => Result,
  ): Result {
    const { body: outer, flow } = this;
    const { node, self, info, locals, block, blockKey, returns } = own;
    const scope = info?.scope ?? outer.scope;
    this.flow = new Flow();
    this.body = {
      node,
      root: node,
      scope,
      self,
      selfIsCertain: self.kind !== "untyped",
      info,
      locals,
      block,
      blockKey,
      returns,
    };
    const result = check();
    this.body = outer;
    this.flow = flow;
    return result;
  }

  /** Gives a function that drops whatever is reported from now on. */
  checkpoint(): () => void {
    const reported = this.diagnostics.length;
    const { returns } = this.body;
    const returned = returns?.length ?? 0;
    const rewindFacts = this.recorder?.checkpoint();
    return () => {
      this.diagnostics.length = reported;
      if (returns) returns.length = returned;
      rewindFacts?.();
    };
  }

  /** A written type, as it reads where the checker stands. */
  resolve(syntax: TypeSyntax): Type {
    return this.forSelf(this.environment.resolveType(syntax, this.body.scope));
  }

  forSelf(type: Type): Type {
    return mapType(type, receiverReplacer(this.environment, this.body.self));
  }

  /** A type for a message. `exactly` keeps literals, for comparing with a type that has them. */
  show(type: Type, exactly = false): string {
    const shown = exactly && type.kind === "literal" ? type : presentType(this.environment, type);
    return `\`${printType(shown, { implicitNil: this.isAtLeast("strict") })}\``;
  }

  placeOf(span: Span): Place {
    return { file: this.file.path, span };
  }

  report(range: ByteRange, code: Code, message: string, { notes = [], fixes }: Details = {}): void {
    if (!this.options) return;
    const expansion = this.file.expansionNoteAt(range.startOffset);
    const allNotes = expansion ? [...notes, expansion] : notes;
    this.diagnostics.push({
      ...this.placeOf(this.file.spanOf(range)),
      code,
      message,
      ...(allNotes.length > 0 && { notes: allNotes }),
      ...(fixes && fixes.length > 0 && !expansion && { fixes }),
    });
  }
}
