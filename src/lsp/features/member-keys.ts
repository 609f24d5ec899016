import type { CallFact, Facts } from "../../check/facts.js";
import { alternatives } from "../../check/relations/alternatives.js";
import { shapeOf } from "../../check/relations/shape.js";
import type { Project } from "../../engine/project.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes, literalName } from "../../frontend/ruby/parts.js";
import { walk } from "../../frontend/ruby/walk.js";
import type { Environment, MethodInfo } from "../../resolve/environment.js";
import type { TextEdit } from "../../source/edits.js";
import type { Place, Span } from "../../source/span.js";
import type { Type } from "../../types/type.js";
import { narrowTo } from "../names/entity.js";

// A member of a `Data` or `Struct` is also a key: in `new(x: 1)`, `with(x: 1)`, `point[:x]` and `in { x: }`.

const KEYWORD_CALLS = new Set(["new", "[]", "with"]);
const INDEX_CALLS = new Set(["[]", "[]=", "dig", "fetch"]);

/** Whether a value is one of the records whose member is renamed. */
type Relation = "record" | "other" | "unknown";

export interface MemberKeys {
  readonly edits: ReadonlyMap<string, readonly TextEdit[]>;
  /** The first place that makes the rename unsafe. */
  readonly obstacle?: Place & { readonly why: string };
}

/** The records among a family's owners that have a member of that name. */
export function recordsWith(environment: Environment, methods: Iterable<MethodInfo>, word: string): string[] {
  return [...methods].flatMap(({ owner, attribute }) =>
    attribute && environment.module(owner)?.members?.includes(word) ? owner : [],
  );
}

export function renameMemberKeys(
  project: Project,
  records: readonly string[],
  word: string,
  newWord: string,
): MemberKeys {
  const words = [word, "**", "to_h"];
  const searches = project.loadedFiles().flatMap((path) => {
    const file = words.some((each) => project.text(path)?.includes(each)) ? project.parsed(path) : undefined;
    const facts = file && project.factsMentioning(path, words);
    return facts ? new KeySearch(project.world().environment, records, file, facts, word, newWord).run() : [];
  });
  // The keys that `to_h` makes cannot be followed, so any other key of that name may be one of them.
  const escape = searches.some((each) => each.callsToH) && searches.find((each) => each.otherKey)?.otherKey;
  const obstacle =
    searches.find((each) => each.obstacle)?.obstacle ??
    (escape ? { ...escape, why: "has a key of that name, which may come from the record's `to_h`" } : undefined);
  return { edits: new Map(searches.map(({ file, edits }) => [file.path, edits])), obstacle };
}

class KeySearch {
  readonly edits: TextEdit[] = [];
  obstacle: MemberKeys["obstacle"];
  callsToH = false;
  otherKey: Place | undefined;
  private readonly subjects = new Map<ruby.Node, ruby.Node>();

  constructor(
    private readonly environment: Environment,
    private readonly records: readonly string[],
    readonly file: ParsedFile,
    private readonly facts: Facts,
    private readonly word: string,
    private readonly newWord: string,
  ) {}

  run(): this {
    walk(this.file.program, (node) => {
      if (node instanceof ruby.CallNode) this.visitCall(node);
      else if (node instanceof ruby.HashPatternNode) this.visitPattern(node);
      else if (node instanceof ruby.MatchPredicateNode || node instanceof ruby.MatchRequiredNode)
        this.subjects.set(node.pattern, node.value);
      else if (node instanceof ruby.CaseMatchNode) this.noteSubjects(node);
      else if (node instanceof ruby.DefNode && node.name === "initialize") this.visitInitialize(node);
      else if (node instanceof ruby.IndexOperatorWriteNode || node instanceof ruby.IndexOrWriteNode)
        this.visitIndex(node.arguments_?.arguments_[0], this.typeOf(node.receiver));
    });
    return this;
  }

  private noteSubjects({ predicate, conditions }: ruby.CaseMatchNode): void {
    for (const branch of conditions) {
      if (!predicate || !(branch instanceof ruby.InNode)) continue;
      const { pattern } = branch;
      const isGuarded = pattern instanceof ruby.IfNode || pattern instanceof ruby.UnlessNode;
      this.subjects.set((isGuarded && pattern.statements?.body[0]) || pattern, predicate);
    }
  }

  private visitCall(node: ruby.CallNode): void {
    const args = argumentNodes(node);
    const keywords = args.at(-1);
    const receiver = (): Type | undefined => this.callAt(node)?.receiver ?? this.typeOf(node.receiver);
    if (node.name === "to_h") this.callsToH ||= this.relationOf(receiver()) === "record";
    if (INDEX_CALLS.has(node.name) && literalName(args[0]) === this.word) this.visitIndex(args[0], receiver());
    if (!KEYWORD_CALLS.has(node.name) || !(keywords instanceof ruby.KeywordHashNode)) return;
    const relation = this.relationOf(receiver());
    for (const element of keywords.elements) {
      if (element instanceof ruby.AssocNode) this.visitKey(element.key, relation, element.value);
      else if (relation === "record") this.refuse(element, "fills the members from a hash, by their names");
    }
  }

  private visitIndex(key: ruby.Node | undefined, receiver: Type | undefined): void {
    // Indexing the class makes an instance, and the name is then only a value.
    if (key && receiver?.kind !== "singleton") this.visitKey(key, this.relationOf(receiver));
  }

  private visitPattern(node: ruby.HashPatternNode): void {
    for (const element of node.elements) {
      if (!(element instanceof ruby.AssocNode)) continue;
      const subject = this.typeOf(node.constant ?? this.subjects.get(node));
      this.visitKey(element.key, this.relationOf(subject), element.value);
    }
  }

  /** A record's own `initialize` takes its members as keywords, and passes them to `super`. */
  private visitInitialize(node: ruby.DefNode): void {
    const { owner } = this.environment.bodyAt({ file: this.file.path, offset: node.location.startOffset }) ?? {};
    if (owner === undefined || !this.isRecord(owner)) return;
    walk(node, (inner) => {
      const isKeyword =
        inner instanceof ruby.RequiredKeywordParameterNode || inner instanceof ruby.OptionalKeywordParameterNode;
      if (isKeyword && inner.name === this.word) this.refuse(inner, "makes it a keyword parameter of `initialize`");
      if (inner instanceof ruby.SymbolNode && inner.unescaped.value === this.word)
        this.refuse(inner, "names it in the record's own `initialize`");
    });
  }

  private visitKey(key: ruby.Node, relation: Relation, value?: ruby.Node): void {
    if (literalName(key) !== this.word) return;
    const span = narrowTo(this.file.text, this.file.spanOf(key.location), this.word);
    if (relation === "unknown") return this.refuse(key, "uses the name as a key of a value that may be the record");
    if (relation === "other") return void (this.otherKey ??= { file: this.file.path, span });
    // In `x:` the one word is a value or a new local as well, and that keeps its name.
    const isShorthand = value instanceof ruby.ImplicitNode;
    if (isShorthand && value.value instanceof ruby.CallNode) return this.refuse(key, "is both a key and a call");
    this.edits.push(
      isShorthand
        ? { span: { start: span.start, end: span.end + 1 }, text: `${this.newWord}: ${this.word}` }
        : { span, text: this.newWord },
    );
  }

  private relationOf(type: Type | undefined): Relation {
    const members = type ? alternatives(this.environment, type).filter(({ kind }) => kind !== "nil") : [];
    const relations = new Set(
      members.map((member): Relation => {
        const name = member.kind === "untyped" || member.kind === "top" ? "" : shapeOf(this.environment, member)?.name;
        if (!name) return "unknown";
        if (this.isRecord(name)) return "record";
        return this.records.some((record) => this.inherits(record, name)) ? "unknown" : "other";
      }),
    );
    const [only = "unknown"] = relations;
    return relations.size === 1 ? only : "unknown";
  }

  private isRecord(name: string): boolean {
    return this.records.some((record) => this.inherits(name, record));
  }

  private inherits(name: string, ancestor: string): boolean {
    return this.environment.ancestry(name, "instance").chain.some((each) => each.name === ancestor);
  }

  private typeOf(node: ruby.Node | null | undefined): Type | undefined {
    const span = node && this.file.spanOf(node.location);
    return span ? this.facts.expressions.findLast((each) => isSameSpan(each.span, span))?.type : undefined;
  }

  private callAt(node: ruby.CallNode): CallFact | undefined {
    const span = this.file.spanOf(node.location);
    return this.facts.calls.findLast((each) => isSameSpan(each.span, span));
  }

  private refuse(node: ruby.Node, why: string): void {
    this.obstacle ??= { file: this.file.path, span: this.file.spanOf(node.location), why };
  }
}

function isSameSpan(left: Span, right: Span): boolean {
  return left.start === right.start && left.end === right.end;
}
