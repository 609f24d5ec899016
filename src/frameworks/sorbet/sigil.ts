import type { SeveritySettings } from "../../config/config.js";
import type { FileRules } from "../../config/rules.js";
import { CODE_LEVELS } from "../../diagnostics/codes.js";

const SIGIL = /^#[ \t]*typed:[ \t]*(\w+)/m;

const NOTHING: SeveritySettings = Object.fromEntries(Object.keys(CODE_LEVELS).map((code) => [code, "off"]));

/** Sorbet lets strict code hold untyped values, and has its own idea of which code is dead. */
const STRICT: FileRules = {
  strictness: "strict",
  diagnostics: { "implicit-untyped": "off", unchecked: "off", unreachable: "off" },
};

const RULES: ReadonlyMap<string, FileRules> = new Map([
  ["ignore", { strictness: "lenient", diagnostics: NOTHING }],
  ["false", { strictness: "lenient", diagnostics: {} }],
  ["true", { strictness: "default", diagnostics: {} }],
  ["strict", STRICT],
  ["strong", STRICT],
]);

/** What a file's `# typed:` comment asks for. */
export function rulesFromSigil(text: string): FileRules | undefined {
  return RULES.get(SIGIL.exec(text)?.[1] ?? "");
}
