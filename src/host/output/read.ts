import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { HEADER_BYTES } from "../../emit/header.js";

/** Nothing if it is missing, cannot be read or is not a regular file. */
export function bytesOf(path: string): Buffer | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a file holds these bytes or, without any, is missing. */
export function holds(path: string, bytes: Uint8Array | undefined): boolean {
  const found = bytesOf(path);
  return bytes && found ? found.equals(bytes) : bytes === found;
}

/** As much of a file as may hold a header; nothing if it cannot be read. */
export function headOf(path: string): Uint8Array {
  const head = Buffer.alloc(HEADER_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    return head.subarray(0, readSync(descriptor, head));
  } catch {
    return head.subarray(0, 0);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function withUnixLines(bytes: Uint8Array): Buffer {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return buffer.includes("\r\n") ? Buffer.from(buffer.toString("latin1").replaceAll("\r\n", "\n"), "latin1") : buffer;
}

export function isSameText(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a !== undefined && b !== undefined && withUnixLines(a).equals(withUnixLines(b));
}
