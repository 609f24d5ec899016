import { CODE_LEVELS, isAtLeast, type Code, type Level } from "../diagnostics/codes.js";
import type { Severity } from "../diagnostics/diagnostic.js";
import type { Config, SeveritySettings } from "./config.js";
import { pathMatcher } from "./paths.js";

/** What the configuration asks of one file. */
export interface FileRules {
  readonly strictness: Level;
  readonly diagnostics: SeveritySettings;
}

/** Gives each file's rules: the top-level ones, then those that the file asks for, then each matching override. */
export function rulesByFile(
  config: Config,
  askedBy?: (file: string) => FileRules | undefined,
): (file: string) => FileRules {
  const startingRules = (file: string): FileRules => {
    const asked = config.isLevelForced ? undefined : askedBy?.(file);
    if (!asked) return { strictness: config.strictness, diagnostics: config.diagnostics };
    return { strictness: asked.strictness, diagnostics: { ...asked.diagnostics, ...config.diagnostics } };
  };
  const overrides = config.overrides.map((entry) => ({ ...entry, covers: pathMatcher(config.root, entry.paths) }));
  return (file) =>
    overrides
      .filter((entry) => entry.covers(file))
      .reduce<FileRules>(
        (rules, entry) => ({
          strictness: entry.strictness ?? rules.strictness,
          diagnostics: { ...rules.diagnostics, ...entry.diagnostics },
        }),
        startingRules(file),
      );
}

/** `undefined` if the code is not reported. */
export function severityOf(code: Code, rules: FileRules): Severity | undefined {
  const setting = rules.diagnostics[code];
  if (setting) return setting === "off" ? undefined : setting;
  const level = CODE_LEVELS[code];
  // Each of these is a weaker form of an error at `default`, so it is silent where that error is.
  if (code.startsWith("unlikely-") && !isAtLeast(rules.strictness, "default")) return undefined;
  if (level === "warning") return "warning";
  return isAtLeast(rules.strictness, level) ? "error" : undefined;
}

/** These mean that a file cannot be turned into Ruby, so no setting or baseline may silence them. */
export const FATAL_CODES: readonly Code[] = ["syntax", "macro", "untestable", "limit", "unreadable"];
