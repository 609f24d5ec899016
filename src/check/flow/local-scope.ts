import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import type { Span } from "../../source/span.js";
import type { Type } from "../../types/type.js";
import { localKey, type LocalReference } from "./keys.js";

export interface DeclaredType {
  readonly type: Type;
  /** Where the type is written. */
  readonly span: Span;
  /** The offset at which it stops holding. */
  readonly until?: number;
}

/** Up to this many names, a search is quicker than making a set. */
const MAX_SCANNED = 16;

/** The locals of one `def`, module body or block. */
export class LocalScope {
  private readonly level: number;
  /** Blocks side by side share their keys, which are then made and hashed only once. */
  private readonly keys: Map<string, LocalReference>;
  private innerKeys: Map<string, LocalReference> | undefined;
  private nameSet: ReadonlySet<string> | undefined;
  private declarations: Map<string, Map<number, DeclaredType>> | undefined;
  private firstWrites: Map<string, ByteRange> | undefined;

  constructor(
    readonly names: readonly string[],
    readonly parent?: LocalScope,
  ) {
    this.level = parent ? parent.level + 1 : 0;
    this.keys = parent ? (parent.innerKeys ??= new Map<string, LocalReference>()) : new Map<string, LocalReference>();
  }

  /** The key of one of this scope's locals in a `Flow`. */
  key(name: string): LocalReference {
    let key = this.keys.get(name);
    if (key === undefined) this.keys.set(name, (key = localKey(name, this.level)));
    return key;
  }

  /** `depth` is Prism's count of blocks between a use and its variable. */
  up(depth: number): LocalScope {
    return depth > 0 && this.parent ? this.parent.up(depth - 1) : this;
  }

  ownerOf(name: string): LocalScope | undefined {
    return this.owns(name) ? this : this.parent?.ownerOf(name);
  }

  declare(name: string, at: number, declared: DeclaredType): void {
    this.declarations ??= new Map();
    this.declarations.set(name, (this.declarations.get(name) ?? new Map<number, DeclaredType>()).set(at, declared));
  }

  /** The last declaration before an offset: a local may be declared again with another type. */
  declaredAt(name: string, offset: number): DeclaredType | undefined {
    let found: DeclaredType | undefined;
    for (const [at, declared] of this.declarations?.get(name) ?? [])
      if (at <= offset && offset < (declared.until ?? Infinity)) found = declared;
    return found ?? (!this.parent || this.owns(name) ? undefined : this.parent.declaredAt(name, offset));
  }

  /** The first place given for a name, which stands for the variable in an editor. */
  firstWrite(name: string, range: ByteRange): ByteRange {
    this.firstWrites ??= new Map();
    if (!this.firstWrites.has(name)) this.firstWrites.set(name, range);
    return this.firstWrites.get(name) ?? range;
  }

  private owns(name: string): boolean {
    if (this.names.length <= MAX_SCANNED) return this.names.includes(name);
    return (this.nameSet ??= new Set(this.names)).has(name);
  }
}
