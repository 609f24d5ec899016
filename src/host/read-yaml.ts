import { parse as parseYaml } from "yaml";
import { readText } from "./disk.js";

// Other tools' YAML files, whose shape cannot be relied on.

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
