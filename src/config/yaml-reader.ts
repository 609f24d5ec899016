import { isAlias, isMap, isScalar, isSeq, parseDocument, type Document, type ErrorCode, type ParsedNode } from "yaml";
import type { Severity } from "../diagnostics/diagnostic.js";
import { didYouMean } from "../diagnostics/suggest.js";
import { NOWHERE, type Span } from "../source/span.js";

export interface ConfigProblem {
  readonly severity: Severity;
  readonly message: string;
  readonly span: Span;
}

/** A value that is not empty, with the key that messages call it by. */
export interface YamlValue {
  readonly key: string;
  readonly node: ParsedNode;
  readonly span: Span;
}

/** Real configurations are a page long; this bounds the parser's time on anything else. */
const MAX_CONFIG_LENGTH = 128 * 1024;
/** Each alias can multiply the values to read, which is how YAML bombs work. */
const MAX_ALIASES = 100;

/** No file system takes a longer path, and the matcher of globs throws on much longer ones. */
const MAX_VALUE_LENGTH = 4096;

/** In place of those messages of the parser that speak to programmers. */
const CAUSES: Partial<Record<ErrorCode, string>> = {
  MULTIPLE_DOCS: "it holds more than one document",
  RESOURCE_EXHAUSTION: "it is nested too deeply",
};

const NULL = /^(~|null|)$/i;
const TRUE = /^(true|yes|on)$/i;
const FALSE = /^(false|no|off)$/i;

/** Reads typed values from YAML, noting each problem with its place. A bad value reads as `undefined`. */
export class YamlReader {
  readonly problems: ConfigProblem[] = [];
  readonly root: YamlValue | undefined;
  private readonly document: Document.Parsed | undefined;
  private aliases = 0;

  constructor(text: string, name: string) {
    if (text.length > MAX_CONFIG_LENGTH) {
      this.error(NOWHERE, `${name} is larger than the limit of ${MAX_CONFIG_LENGTH / 1024} KiB`);
      return;
    }
    // The failsafe schema leaves every scalar as text, so `off` and `1.0` mean what their key needs.
    this.document = parseDocument(text, { schema: "failsafe", prettyErrors: false });
    const [error] = this.document.errors;
    if (!error) {
      this.root = this.value(name, this.document.contents);
      return;
    }
    const cause = CAUSES[error.code] ?? error.message;
    this.error({ start: error.pos[0], end: error.pos[1] }, `invalid YAML: ${cause}`);
  }

  error(span: Span, message: string): void {
    this.problems.push({ severity: "error", message, span });
  }

  text(value: YamlValue | undefined, expected: string): string | undefined {
    if (!value) return undefined;
    const { node } = value;
    if (!isScalar(node) || typeof node.value !== "string" || /\p{Cc}/u.test(node.value)) this.reject(value, expected);
    else if (node.value.length <= MAX_VALUE_LENGTH) return node.value;
    else this.error(value.span, `\`${value.key}\` is longer than the limit of ${MAX_VALUE_LENGTH} characters`);
    return undefined;
  }

  boolean(value: YamlValue | undefined): boolean | undefined {
    const expected = "true or false (also yes, no, on, off)";
    const text = this.text(value, expected);
    if (!value || text === undefined) return undefined;
    if (TRUE.test(text) || FALSE.test(text)) return TRUE.test(text);
    this.reject(value, expected);
    return undefined;
  }

  choice<T extends string>(value: YamlValue | undefined, choices: readonly T[]): T | undefined {
    const expected = `one of ${choices.join(", ")}`;
    const text = this.text(value, expected);
    if (!value || text === undefined) return undefined;
    const choice = choices.find((candidate) => candidate === text.toLowerCase());
    if (!choice) this.reject(value, expected, didYouMean(text, choices));
    return choice;
  }

  /** A single item may stand without a list around it. */
  list(value: YamlValue | undefined): YamlValue[] | undefined {
    if (!value) return undefined;
    return isSeq(value.node) ? value.node.items.flatMap((item) => this.value(value.key, item) ?? []) : [value];
  }

  texts(value: YamlValue | undefined, expected: string): string[] | undefined {
    return this.list(value)?.flatMap((item) => this.text(item, expected) ?? []);
  }

  /** Warns of keys that are not `known`, calling each a `noun`. */
  mapping<K extends string>(value: YamlValue | undefined, known: readonly K[], noun: string): Map<K, YamlValue> {
    const entries = new Map<K, YamlValue>();
    if (!value) return entries;
    if (!isMap(value.node)) {
      this.reject(value, `a mapping of \`${noun}: value\` lines`);
      return entries;
    }
    for (const pair of value.node.items) {
      const name = isScalar(pair.key) ? String(pair.key.value) : describe(pair.key);
      const key = known.find((candidate) => candidate === name);
      if (key === undefined) {
        const message = `unknown ${noun} \`${name}\`${didYouMean(name, known)}`;
        this.problems.push({ severity: "warning", message, span: spanOf(pair.key) });
        continue;
      }
      const entry = this.value(key, pair.value);
      if (entry) entries.set(key, entry);
    }
    return entries;
  }

  private value(key: string, written: ParsedNode | null): YamlValue | undefined {
    if (!written) return undefined;
    const span = spanOf(written);
    let node: ParsedNode | undefined = written;
    if (isAlias(written) && this.document) {
      if (++this.aliases > MAX_ALIASES) {
        if (this.aliases === MAX_ALIASES + 1) this.error(span, `more than the limit of ${MAX_ALIASES} YAML aliases`);
        return undefined;
      }
      node = written.resolve(this.document) as ParsedNode | undefined;
      if (!node) this.error(span, `invalid YAML: no anchor for this alias; quote a glob that starts with \`*\``);
    }
    if (!node || (isScalar(node) && (node.value === "" || (node.type === "PLAIN" && NULL.test(node.source))))) {
      return undefined;
    }
    return { key, node, span };
  }

  private reject(value: YamlValue, expected: string, hint = ""): void {
    this.error(value.span, `\`${value.key}\` must be ${expected}, but it is ${describe(value.node)}${hint}`);
  }
}

function spanOf(node: ParsedNode): Span {
  return { start: node.range[0], end: node.range[1] };
}

function describe(node: ParsedNode): string {
  if (isScalar(node)) return JSON.stringify(node.source);
  return isSeq(node) ? "a list" : "a mapping";
}
