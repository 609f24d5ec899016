import { readdirSync, readFileSync, statSync } from "node:fs";
import { parse as parseYaml } from "yaml";
import { walkFolders } from "../../engine/inputs/walk.js";
import { DISK } from "../file-system.js";

// Most of the places where Ruby may keep things do not exist on any one machine, so absence is never an error here.

export function namesIn(directory: string): string[] {
  try {
    return readdirSync(directory).sort();
  } catch {
    return [];
  }
}

export function kindOf(path: string): "file" | "directory" | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? "file" : stats?.isDirectory() ? "directory" : undefined;
  } catch {
    return undefined;
  }
}

export function readText(path: string): string | undefined {
  try {
    return kindOf(path) === "file" ? readFileSync(path, "utf8").replace(/^\ufeff/, "") : undefined;
  } catch {
    return undefined;
  }
}

/** Every scalar is a string, so that the version `1.10` keeps its zero. It throws on bad YAML. */
export function parseYamlStrings(text: string): unknown {
  return parseYaml(text, { schema: "failsafe", logLevel: "error" });
}

export function fieldOf(value: unknown, key: string): unknown {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>)[key] : undefined;
}

export function stringField(value: unknown, key: string): string | undefined {
  const field = fieldOf(value, key);
  return typeof field === "string" && field !== "" ? field : undefined;
}

export function listField(value: unknown, key: string): readonly unknown[] {
  const field = fieldOf(value, key);
  return Array.isArray(field) ? field : [];
}

/** The list under a top-level key. A file that is missing or is not YAML has none. */
export function listInYamlFile(path: string, key: string): readonly unknown[] {
  const text = readText(path);
  try {
    return text === undefined ? [] : listField(parseYamlStrings(text), key);
  } catch {
    return [];
  }
}

/** Changes when the file does. */
export function stampOf(path: string): string {
  try {
    const { size, mtimeMs, ctimeMs } = statSync(path);
    return `${size}:${mtimeMs}:${ctimeMs}`;
  } catch {
    return "missing";
  }
}

/** A library's `.rbs` files. RBS hides folders that start with `_` from a library's users, and does not follow links to folders. */
export function signatureFilesIn(directory: string): string[] {
  return walkFolders(DISK, [directory], {
    followsLinks: false,
    skips: ({ name, kind }) =>
      name.startsWith(".") || (kind === "directory" ? name.startsWith("_") : !name.endsWith(".rbs")),
  }).flatMap(({ path, kind }) => (kind === "file" || kindOf(path) === "file" ? path : []));
}
