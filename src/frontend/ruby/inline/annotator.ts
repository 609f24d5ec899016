import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { TypeSyntax } from "../../../signatures/ast.js";
import type { Cursor, SignatureError } from "../../../signatures/cursor.js";
import {
  type Annotations,
  emptyMethodAnnotation,
  type MethodAnnotation,
  type ModuleAnnotation,
} from "../annotations.js";
import * as nodes from "../nodes.js";
import type { ParsedFile } from "../parsed-file.js";
import { argumentNodes } from "../parts.js";
import { type Directive, parseDirective } from "./directives.js";

/** Prose can follow `#:` too. Text that does not parse is only reported when it is plainly meant as a type. */
const MEANT_AS_TYPE = /->|^\s*(?:::)?[A-Z][\w:]*\[/;

/**
 * Writes what comments say into a file's annotations. What Gloss's own syntax says is never replaced, nor changed in
 * place, since the next version of the file may share it.
 */
export class Annotator {
  readonly annotations: Annotations;
  readonly diagnostics: Diagnostic[] = [];
  private readonly typedByGloss: ReadonlySet<number>;

  constructor(private readonly file: ParsedFile) {
    this.annotations = file.annotations;
    const typed = [...file.annotations.methods].filter(
      ([, { parameters, block, blockType, returns, signatures }]) =>
        parameters.size > 0 || signatures.length > 0 || (block ?? blockType ?? returns) !== undefined,
    );
    this.typedByGloss = new Set(typed.map(([offset]) => offset));
  }

  read<T>(directive: Directive, read: (cursor: Cursor) => T): T | undefined {
    const parsed = parseDirective(directive, read);
    if (parsed.ok) return parsed.value;
    if (!directive.marker.startsWith("#") || MEANT_AS_TYPE.test(directive.text)) this.warn(parsed.error);
    return undefined;
  }

  warn({ message, span }: Pick<SignatureError, "message" | "span">): void {
    this.diagnostics.push({
      file: this.file.path,
      span,
      code: "signature",
      message: `${message}. This comment is ignored.`,
    });
  }

  ignore({ span }: Directive, message: string): void {
    this.warn({ message, span });
  }

  changeMethod({ location }: nodes.DefNode, change: (method: MethodAnnotation) => void): void {
    if (this.typedByGloss.has(location.startOffset)) return;
    const known = this.annotations.methods.get(location.startOffset) ?? emptyMethodAnnotation();
    const method = { ...known, parameters: new Map(known.parameters) };
    this.annotations.methods.set(location.startOffset, method);
    change(method);
  }

  /** The texts of `%a{...}`, which may stand beside types in Gloss's own syntax. */
  annotateMethod({ location }: nodes.DefNode, texts: readonly string[]): void {
    const known = this.annotations.methods.get(location.startOffset) ?? emptyMethodAnnotation();
    this.annotations.methods.set(location.startOffset, {
      ...known,
      annotations: [...new Set([...(known.annotations ?? []), ...texts])],
    });
  }

  moduleOf({ location }: nodes.Node): ModuleAnnotation {
    const known = this.annotations.modules.get(location.startOffset);
    const module = { abstract: false, enum: false, typeParameters: [], ...known };
    this.annotations.modules.set(location.startOffset, module);
    return module;
  }

  /** Types the attributes that a call declares, or just the one of that name. */
  typeAttributes(call: nodes.CallNode, type: TypeSyntax, name?: string): void {
    for (const argument of argumentNodes(call)) {
      if (argument instanceof nodes.SymbolNode && (name === undefined || argument.unescaped.value === name)) {
        setOnce(this.annotations.members, argument, type);
      }
    }
  }
}

export function setOnce<T>(map: Map<number, T>, { location }: nodes.Node, value: T): void {
  if (!map.has(location.startOffset)) map.set(location.startOffset, value);
}
