import { dirname } from "node:path";
import { isRuby } from "../../engine/inputs/discover.js";
import { loadConfig } from "../load-config.js";
import { loadParser } from "../load-parser.js";
import { Linter } from "./linter.js";
import { RuboCop } from "./rubocop.js";

/**
 * Corrects the layout of a file's unsaved text, with its project's RuboCop or Standard. That runs the project's code.
 * A text with a syntax error comes back as it is. Throws a `UserError` if the linter cannot be run.
 */
export async function formatText(path: string, text: string): Promise<string> {
  const { config } = loadConfig(dirname(path));
  const rubocop = new RuboCop(config.root);
  try {
    const linter = new Linter(config, await loadParser(), rubocop);
    const language = isRuby(path) ? "ruby" : "gloss";
    return (await linter.lint({ path, language }, text, { fix: true, only: ["Layout"] })).text;
  } finally {
    rubocop.close();
  }
}
