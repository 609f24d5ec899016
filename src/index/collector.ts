import type { Node } from "../frontend/ruby/nodes.js";
import type { ByteRange, ParsedFile } from "../frontend/ruby/parsed-file.js";
import { endOf } from "../frontend/ruby/walk.js";
import type { Side, Visibility } from "../signatures/ast.js";
import { lineStartAt } from "../source/lines.js";
import type { Span } from "../source/span.js";
import type {
  BodyTarget,
  Definition,
  FileSymbol,
  HookEvent,
  MethodDeclaration,
  ModuleBody,
  Opening,
  Region,
  Require,
  SymbolKind,
  TypeUse,
  VariableDeclaration,
  Write,
} from "./file-summary.js";
import type { LiteralEntry } from "./literal.js";

/** One of a module's two method tables. */
export interface Table {
  readonly body: number;
  readonly side: Side;
}

/** What a bare `private` or `module_function` has set for the rest of a body. */
export interface Section {
  mode: Visibility | "moduleFunction";
}

export interface Context {
  /** What kind of code this is. In `foreign` code, such as the block of a DSL, `self` is unknown. */
  readonly role: "top" | "module" | "method" | "foreign";
  /** Where a `def` goes; in a method, where that method is. */
  readonly table: Table;
  readonly lexicalBody: number;
  readonly region: number | undefined;
  readonly definition: Definition | undefined;
  /** In a block that runs as a method does. One that `initializes` runs before the others. */
  readonly methodBlock?: { readonly initializes: boolean };
  /** The `def` that the code is in, even inside a block that is a module body. */
  readonly enclosing?: Definition;
  /** The parameter of a hook such as `included`, and the body that stands for it. */
  readonly hook: { readonly parameter: string; readonly body: number } | undefined;
  /** Options that each call in a block is given, as by `with_options`. */
  readonly sharedOptions?: readonly LiteralEntry[];
  readonly section: Section;
  readonly conditional: boolean;
  readonly rescued: boolean;
  readonly symbols: FileSymbol[];
}

export const TOP_BODY = 0;

/** A name given to an idiom. `offset` is where its node starts. */
export interface GivenName {
  readonly name: string;
  readonly span: Span;
  readonly offset: number;
}

/** The declarations of one file as they accumulate, and the nodes that remain to be visited. */
export class Collector {
  readonly bodies: ModuleBody[] = [];
  readonly globals: VariableDeclaration[] = [];
  readonly foreignVariables = new Set<string>();
  readonly extendedConstants = new Set<string>();
  readonly probedConstants = new Set<string>();
  readonly requires: Require[] = [];
  readonly regions: Region[] = [];
  readonly typeUses: TypeUse[] = [];
  /** By region, the list that its symbols go in. */
  readonly regionSymbols: FileSymbol[][] = [];
  /** The names that each `def` calls on `self`. */
  readonly selfCalls = new Map<Definition, string[]>();
  hasComputedRequire = false;
  /** Filled by `visit` while one node is handled, in source order. */
  readonly scheduled: { readonly node: Node; readonly context: Context }[] = [];
  private readonly sharedBodies = new Map<string, number>();

  constructor(readonly file: ParsedFile) {
    this.addBody({ kind: "top" }, TOP_BODY);
  }

  visit(node: Node | null | undefined, context: Context): void {
    if (node) this.scheduled.push({ node, context });
  }

  body(index: number): ModuleBody {
    const body = this.bodies[index];
    if (!body) throw new RangeError(`No module body ${index} in ${this.file.path}`);
    return body;
  }

  addBody(target: BodyTarget, parent: number): number {
    const lists = { methods: [], variables: [], constants: [], mixins: [], types: [], calls: [], openings: [] };
    return this.bodies.push({ target, parent, ...lists, calledNames: [], singletonCalledNames: [] }) - 1;
  }

  /** One body for all the code in `parent` that has this target. */
  sharedBody(target: BodyTarget, parent: number): number {
    const key = JSON.stringify([target, parent]);
    const index = this.sharedBodies.get(key) ?? this.addBody(target, parent);
    this.sharedBodies.set(key, index);
    return index;
  }

  hookBody(of: number, event: HookEvent, context: Context): number {
    return this.sharedBody({ kind: "hook", of, event }, context.lexicalBody);
  }

  unknownTable(context: Context): Table {
    return { body: this.sharedBody({ kind: "unknown" }, context.lexicalBody), side: "instance" };
  }

  heldTable(context: Context, side: Side): Table {
    return { body: this.sharedBody({ kind: "unknown", isHeld: true }, context.lexicalBody), side };
  }

  open(body: number, ...openings: Opening[]): void {
    const { openings: known, namePatterns } = this.body(body);
    for (const opening of openings) {
      addOnce(known, opening);
      if (namePatterns && (opening === "instance" || opening === "singleton")) namePatterns[opening] = undefined;
    }
  }

  /** Opens a table only to the names that fit a pattern such as `*_url`, unless it is open to any already. */
  openTo({ body: index, side }: Table, pattern: string): void {
    const body = this.body(index);
    const earlier = body.openings.includes(side) ? body.namePatterns?.[side] : [];
    if (!earlier || !/[^*]/.test(pattern)) return this.open(index, side);
    addOnce(body.openings, side);
    body.namePatterns = { ...body.namePatterns, [side]: [...earlier, pattern] };
  }

  addNote(body: number, key: string, names: readonly string[]): void {
    const known = ((this.body(body).notes ??= {})[key] ??= []);
    for (const name of names) addOnce(known, name);
  }

  addMethod(table: Table, method: MethodDeclaration): void {
    this.body(table.body).methods.push(method);
  }

  /** The context for code that runs on an object whose class we do not know. */
  foreign(context: Context): Context {
    return { ...context, role: "foreign", table: this.unknownTable(context), definition: undefined };
  }

  /** Starts a region, and gives the context for the code inside it. */
  enter(range: ByteRange, context: Context, self: Region["self"], method?: number): Context {
    const { table, lexicalBody, region: outer } = context;
    const { kind } = this.body(table.body).target;
    this.regionSymbols.push(context.symbols);
    const region = this.regions.push({
      offset: range.startOffset,
      endOffset: endOf(range),
      outer,
      body: table.body,
      lexicalBody,
      self: kind === "hook" || kind === "unknown" ? "unknown" : self,
      selfInHook: kind === "hook" ? self : undefined,
      method,
    });
    return { ...context, region: region - 1 };
  }

  /** Starts a module body whose `def`s go to `table`. */
  enterModule(range: ByteRange, table: Table, context: Context): Context {
    const inside: Context = { ...context, role: "module", table, definition: undefined, section: { mode: "public" } };
    return this.enter(range, inside, table.side === "instance" ? "singleton" : "singletonClass");
  }

  writeAt(node: Node, context: Context): Write {
    const within = context.region === undefined ? undefined : this.regions[context.region]?.offset;
    return { offset: node.location.startOffset, within };
  }

  addSymbol(context: Context, kind: SymbolKind, name: string, span: Span, node: Node): FileSymbol {
    const whole = this.file.spanOf(node.location);
    const range = { start: Math.min(whole.start, span.start), end: Math.max(whole.end, span.end) };
    const symbol = { name, kind, span, range, children: [] };
    context.symbols.push(symbol);
    return symbol;
  }

  /** The comment lines right above the line that a span starts on. */
  docAbove(span: Span): Span | undefined {
    const { text } = this.file;
    const lineStart = lineStartAt(text, span.start);
    let start: number | undefined;
    for (let below = lineStart; below > 0;) {
      const above = lineStartAt(text, below - 1);
      let first = above;
      while (text[first] === " " || text[first] === "\t") first++;
      if (text[first] !== "#" || text[first + 1] === "!") break;
      start = first;
      below = above;
    }
    return start === undefined ? undefined : { start, end: lineStart - (text[lineStart - 2] === "\r" ? 2 : 1) };
  }
}

export function addOnce<T>(list: T[], item: T): void {
  if (!list.includes(item)) list.push(item);
}

const ALWAYS_PRIVATE: ReadonlySet<string> = new Set([
  "initialize",
  "initialize_copy",
  "initialize_dup",
  "initialize_clone",
  "respond_to_missing?",
]);

/** The visibility that a method defined here starts with. */
export function visibilityIn(context: Context, table: Table, name: string): Visibility {
  if (table.side === "instance" && ALWAYS_PRIVATE.has(name)) return "private";
  if (table !== context.table || context.role === "method") return "public";
  return context.section.mode === "moduleFunction" ? "private" : context.section.mode;
}

/** The fields that every method declaration has. */
export function methodEntry(
  given: GivenName,
  table: Table,
  context: Context,
): GivenName & { side: Side; conditional: boolean; visibility: Visibility } {
  const visibility = visibilityIn(context, table, given.name);
  const { name, span, offset } = given;
  return { name, span, offset, side: table.side, conditional: context.conditional, visibility };
}
