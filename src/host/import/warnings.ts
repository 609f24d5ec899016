import { dirname, extname, resolve } from "node:path";
import type { Config } from "../../config/config.js";
import { projectPath } from "../../config/paths.js";
import { isGenerated } from "../../emit/header.js";
import { isRuby } from "../../engine/inputs/discover.js";
import { walk } from "../../engine/inputs/walk.js";
import { DISK } from "../file-system.js";
import { Repository } from "../git.js";
import { bytesOf } from "../output/read.js";
import type { ImportPlan } from "./plan.js";

const NAMES_SHOWN = 3;
/** Most of the files that may hold one are no sources of the project, so they are searched and not parsed. */
const REQUIRE_RELATIVE = /^[^#\n]*?\brequire_relative[ (]+["']([^"'#\n]+)["']/gm;

/** What the user should know before a plan is carried out. */
export function warningsAbout(config: Config, plan: ImportPlan): string[] {
  return [...uncommittedChanges(config.root, plan), ...brokenRequires(config.root, plan)];
}

function uncommittedChanges(root: string, { files, signatures }: ImportPlan): string[] {
  const paths = [...files.map(({ from }) => from), ...signatures.map(({ path }) => path)];
  const names =
    Repository.around(root)
      ?.uncommitted(paths)
      .map((path) => projectPath(root, path)) ?? [];
  if (names.length === 0) return [];
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "";
  return [
    `there are uncommitted changes in ${names.slice(0, NAMES_SHOWN).join(", ")}${more}, ` +
      "which git will not tell apart from the import's own",
  ];
}

/** With another `out_dir` a file moves, so a path from it or to it holds only if the other end moves too. */
function brokenRequires(root: string, { files }: ImportPlan): string[] {
  const moves = new Map(files.filter(({ from, output }) => from !== output).map(({ from, output }) => [from, output]));
  if (moves.size === 0) return [];
  const placeOf = (path: string): string => moves.get(path) ?? path;
  const isSkipped = (path: string): boolean => /^(vendor|tmp|log|storage)$/.test(projectPath(root, path));
  const candidates = walk(DISK, root, isSkipped, new Map()).filter((path) => isRuby(path) || extname(path) === "");
  return candidates.flatMap((path) => {
    const bytes = bytesOf(path);
    if (!bytes?.includes("require_relative") || isGenerated(bytes)) return [];
    return [...bytes.toString().matchAll(REQUIRE_RELATIVE)].flatMap(([, written = ""]) => {
      const feature = written.endsWith(".rb") ? written : `${written}.rb`;
      const target = placeOf(resolve(dirname(path), feature));
      const reached = resolve(dirname(placeOf(path)), feature);
      if (reached === target) return [];
      return [
        `\`require_relative ${JSON.stringify(written)}\` in ${projectPath(root, path)} will break: with this \`out_dir\` ` +
          `it leads to ${projectPath(root, reached)}, but that file will be ${projectPath(root, target)}`,
      ];
    });
  });
}
