import type { FileSummary } from "../index/file-summary.js";
import { NOWHERE } from "../source/span.js";
import { digestData, isSpan } from "./data-digest.js";

const OFFSET_FIELDS: ReadonlySet<string> = new Set(["offset", "within"]);

/**
 * The same for two versions of a file that declare the same things, wherever those stand. It covers every part of a
 * summary except those that only questions about the file itself can read.
 */
export function declaredDigest({ regions, typeUses, symbols, ...declared }: FileSummary): string {
  return digestData(declared, (key, value) => {
    if (typeof value === "number") return OFFSET_FIELDS.has(key) ? undefined : value;
    // An empty span marks what no one wrote, such as the `untyped` of a bare parameter.
    return isSpan(value) && value.end !== NOWHERE.end ? undefined : value;
  });
}
