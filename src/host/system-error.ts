import { getSystemErrorMap } from "node:util";
import { messageOf } from "../engine/inputs/file-system.js";

/** An error from the operating system, as opposed to a fault in Gloss. */
export function isSystemError(error: unknown): error is NodeJS.ErrnoException & { errno: number } {
  return error instanceof Error && "errno" in error && typeof error.errno === "number";
}

/** The cause alone, such as "permission denied", for a message that already names the file. */
export function causeOf(error: unknown): string {
  const described = isSystemError(error) ? getSystemErrorMap().get(error.errno)?.[1] : undefined;
  return described ?? messageOf(error);
}
