import { MacroError } from "../limits.js";
import { classOf, isArray, isNumeric, type Value } from "../value.js";

export interface Block {
  (element: Value): Value;
  /** It has one parameter, as in `{ |item| }` or `{ it }`. */
  readonly takesOne?: boolean;
}

export type Methods<Receiver> = Readonly<Record<string, (receiver: Receiver, args: Arguments) => Value>>;

/** The arguments of one call. A method takes them in order, and `finish` refuses whatever it left. */
export class Arguments {
  private taken = 0;
  private tookBlock = false;

  constructor(
    private readonly method: string,
    private readonly values: readonly Value[],
    private readonly givenBlock?: Block,
  ) {}

  get hasMore(): boolean {
    return this.taken < this.values.length;
  }

  get hasBlock(): boolean {
    return this.givenBlock !== undefined;
  }

  value(): Value {
    const value = this.values[this.taken++];
    if (value === undefined) throw new MacroError(`\`${this.method}\` needs more arguments`);
    return value;
  }

  string(): string {
    return this.take("a String", (value) => typeof value === "string");
  }

  strings(): string[] {
    const strings: string[] = [];
    while (this.hasMore) strings.push(this.string());
    return strings;
  }

  numeric(): bigint | number {
    return this.take("a number", isNumeric);
  }

  integer(): bigint {
    return this.take("an Integer", (value) => typeof value === "bigint");
  }

  count(minimum = 0): number {
    const count = Number(this.integer());
    if (count < minimum) throw new MacroError(`\`${this.method}\` needs a number of at least ${minimum}, not ${count}`);
    return count;
  }

  array(): readonly Value[] {
    return this.take("an Array", isArray);
  }

  block(): Block {
    if (!this.givenBlock) throw new MacroError(`\`${this.method}\` needs a block in a macro`);
    this.tookBlock = true;
    return this.givenBlock;
  }

  /** The block, or without one each element itself. */
  optionalBlock(): Block {
    return this.hasBlock ? this.block() : (element): Value => element;
  }

  take<Taken extends Value>(expected: string, fits: (value: Value) => value is Taken): Taken {
    const value = this.value();
    if (!fits(value)) throw new MacroError(`\`${this.method}\` expects ${expected} here, but got ${classOf(value)}`);
    return value;
  }

  finish(): void {
    if (this.hasMore) throw new MacroError(`Too many arguments for \`${this.method}\` in a macro`);
    if (this.hasBlock && !this.tookBlock) throw new MacroError(`\`${this.method}\` takes no block in a macro`);
  }
}
