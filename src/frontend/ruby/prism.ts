import type { ParseResult as PrismResult } from "@ruby/prism/src/deserialize.js";
import { parsePrism } from "@ruby/prism/src/parsePrism.js";
import { legacyDecoder } from "../../source/legacy-encoding.js";
import { readPreamble } from "../../source/magic-comments.js";
import { encodeUtf8, hasNonAscii } from "../../source/utf8.js";
import { type RemovedSyntax, separateRemoved } from "./removed-syntax.js";

export type { ParseError } from "@ruby/prism/src/deserialize.js";

/** Its `errors` are those that every supported Ruby gives. */
export type ParseResult = PrismResult & { readonly removed: readonly RemovedSyntax[] };

/** Prism uses at most 1.4 MB of it before Node's own stack overflows. Far more would set off a garbage collection. */
const STACK_BYTES = 8 * 1024 * 1024;
const STACK_ALIGNMENT = 16;
/** Ordinary code of the largest size allowed takes about 60 MB. A larger tree would take seconds to bring over. */
const MAX_MEMORY_BYTES = 96 * 1024 * 1024;
/** WASI's EBADF, which tells the C library that there are no files. */
const NO_SUCH_DESCRIPTOR = 8;

/** Prism only parses, so these do instead of Node's WASI module, which prints a warning. */
const SYSTEM_CALLS = {
  fd_close: (): number => NO_SUCH_DESCRIPTOR,
  fd_prestat_get: (): number => NO_SUCH_DESCRIPTOR,
  fd_prestat_dir_name: (): number => NO_SUCH_DESCRIPTOR,
  fd_seek: (): number => NO_SUCH_DESCRIPTOR,
  fd_write: (): number => NO_SUCH_DESCRIPTOR,
  random_get: (): number => 0,
  proc_exit: (status: number): never => {
    throw new Error(`Prism stopped with status ${status}`);
  },
};

interface PrismExports extends WebAssembly.Exports {
  _initialize(): void;
  malloc(size: number): number;
  pm_serialize_parse(...pointersAndSizes: number[]): void;
  memory: { readonly buffer: ArrayBuffer };
  stack_pointer: { value: number };
}

/** The text has far more nodes than any program of its size. */
export class TreeTooLarge extends Error {}

/** Ruby's own parser. Its offsets count the bytes of `encodeUtf8(text)`. */
export class Prism {
  private readonly module: WebAssembly.Module;
  private instance: PrismExports | undefined;

  /** `wasm` is Prism as `scripts/patch-prism.js` leaves it. */
  constructor(wasm: Uint8Array) {
    this.module = new WebAssembly.Module(wasm);
  }

  parse(text: string): ParseResult {
    const result = this.parseAs("4.1", text);
    return Object.assign(
      result,
      separateRemoved(result.errors, (version) => this.parseAs(version, text).errors),
    );
  }

  private parseAs(version: string, text: string): PrismResult {
    // A legacy encoding has been decoded already, so Prism must not obey the comment, or judge escapes by UTF-8.
    const transcoded = legacyDecoder(readPreamble(text).encoding) !== undefined && hasNonAscii(text);
    const instance = this.instance ?? this.instantiate();
    // If the parse throws, the instance's memory is in an unknown state, and the next parse gets a new one.
    this.instance = undefined;
    const result = parsePrism(instance, encodeUtf8(text), { version, ...(transcoded && { encoding: false }) });
    this.instance = instance;
    if (transcoded) result.errors = result.errors.filter(({ type }) => !/multibyte|encoding|regexp_/.test(type));
    return result;
  }

  private instantiate(): PrismExports {
    const exports = new WebAssembly.Instance(this.module, { wasi_snapshot_preview1: SYSTEM_CALLS })
      .exports as PrismExports;
    exports._initialize();
    exports.stack_pointer.value = (exports.malloc(STACK_BYTES) + STACK_BYTES) & -STACK_ALIGNMENT;
    return { ...exports, pm_serialize_parse: (...args) => parseWithinLimit(exports, args) };
  }
}

function parseWithinLimit(exports: PrismExports, args: readonly number[]): void {
  const isPastLimit = (): boolean => exports.memory.buffer.byteLength > MAX_MEMORY_BYTES;
  try {
    exports.pm_serialize_parse(...args);
  } catch (error) {
    if (!isPastLimit()) throw error;
  }
  if (isPastLimit()) throw new TreeTooLarge();
}
