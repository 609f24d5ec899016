import { homedir } from "node:os";
import { join } from "node:path";

/** Caches live with the user, never in the project. */
export function cacheFolder(name: string, env: Readonly<Record<string, string | undefined>> = process.env): string {
  return join(env.XDG_CACHE_HOME || join(env.HOME ?? homedir(), ".cache"), "gloss", name);
}
