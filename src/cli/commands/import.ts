import { projectPath } from "../../config/paths.js";
import { counted } from "../../diagnostics/render/terminal-text.js";
import type { Leftover } from "../../import/index.js";
import { applyImport, BACKUP_FOLDER, type ImportPlan, planImport } from "../../project/import-plan.js";
import { loadParser } from "../../project/load-parser.js";
import { UserError } from "../../project/user-error.js";
import { type Context, open } from "../context.js";
import { EXIT_ERRORS, EXIT_SUCCESS } from "../exit.js";

export interface ImportFlags {
  readonly infer?: boolean;
  readonly dryRun?: boolean;
}

/** Enough to recognise the kind. The `.rbs` files hold the full list, and `--verbose` prints it. */
const NAMES_SHOWN = 3;

function describeLeftovers(leftovers: readonly Leftover[], verbose: boolean): string[] {
  const reasons = [...new Set(leftovers.map(({ reason }) => reason))].sort();
  return reasons.map((reason) => {
    const names = leftovers.filter((leftover) => leftover.reason === reason).map(({ name }) => name);
    const shown = verbose ? names : names.slice(0, NAMES_SHOWN);
    return `  ${reason}: ${shown.join(", ")}${shown.length < names.length ? ` and ${names.length - shown.length} more` : ""}`;
  });
}

function report({ config, terminal, verbose }: Context, plan: ImportPlan, dryRun: boolean): void {
  const name = (path: string): string => projectPath(config.root, path);
  for (const { from, to } of plan.imported) terminal.info(`${name(from)} -> ${name(to)}`);
  for (const { path, isEmptied, leftovers } of plan.signatures) {
    terminal.info(
      `${name(path)}: ${isEmptied ? "all of it goes inline" : `keeps ${counted(leftovers.length, "declaration")}`}`,
    );
  }
  for (const { path, reason } of plan.skipped) terminal.warn(`${name(path)} stays as it is: ${reason}`);
  if (plan.imported.length === 0) return;
  const leftovers = describeLeftovers(
    plan.signatures.flatMap((each) => each.leftovers),
    verbose,
  );
  if (leftovers.length > 0)
    terminal.info(["Left in the signature files, where they still apply:", ...leftovers].join("\n"));
  const { signature, comment, inference } = plan.moved;
  terminal.info(
    `${dryRun ? "Would import" : "Imported"} ${counted(plan.imported.length, "file")}, with ${counted(signature, "type")} ` +
      `from signature files, ${comment} from comments and ${inference} inferred.`,
  );
  terminal.info(
    dryRun ? "Nothing was changed." : `The originals are in ${BACKUP_FOLDER}/; delete it when you are content.`,
  );
}

export async function importCommand(paths: readonly string[], flags: ImportFlags, context: Context): Promise<number> {
  const workspace = await open(context, paths);
  const sources = workspace.sources("ruby");
  if (sources.length === 0) throw new UserError(`found no hand-written Ruby file in ${paths.join(", ")}`);
  const plan = planImport(workspace.project, await loadParser(), sources, flags.infer === true);
  if (!flags.dryRun) applyImport(context.config.root, plan);
  report(context, plan, flags.dryRun === true);
  if (plan.imported.length === 0) return EXIT_ERRORS;
  if (flags.dryRun) return EXIT_SUCCESS;

  const errors = (await open(context, [])).check().problems.filter(({ severity }) => severity === "error").length;
  context.terminal.info(
    errors === 0
      ? "From now on, edit the .gl files and run `gloss build`."
      : `The checker finds ${counted(errors, "error")}. See \`gloss check\`; \`gloss check --update-baseline\` accepts them for now.`,
  );
  return EXIT_SUCCESS;
}
