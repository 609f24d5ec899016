import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CONFIG_FILE_NAME } from "../config/config.js";
import { detectFrameworks } from "../frameworks/index.js";
import type { SignatureText } from "../signatures/builtin/builtin-set.js";
import { readText } from "./disk.js";
import { packagePath } from "./package-path.js";

/** The names of the frameworks that the project in a folder uses. */
export function frameworksIn(root: string): string[] {
  return detectFrameworks((path) => readText(join(root, path)));
}

/** For a project whose configuration does not have the key. */
export function frameworksHint(found: readonly string[]): string | undefined {
  if (!found.includes("rails")) return undefined;
  return `This is a Rails application. To have it understood, add \`frameworks: [${found.join(", ")}]\` to ${CONFIG_FILE_NAME}; \`frameworks: []\` hides this hint.`;
}

export function frameworkSignature(framework: string, name: string): SignatureText {
  const file = packagePath(`src/frameworks/${framework}/signatures/${name}`);
  return { file, text: readFileSync(file, "utf8") };
}
