import { projectPath } from "../../config/paths.js";
import { counted } from "../../diagnostics/render/terminal-text.js";
import { BACKUP_FOLDER } from "../../host/import/apply.js";
import { type ImportPlan, residuesOf } from "../../host/import/plan.js";
import type { CommandContext } from "../context.js";

/** Enough to recognise the kind. The `.rbs` files hold the full list, and `--verbose` prints it. */
const NAMES_SHOWN = 3;

function describeLeftovers(
  leftovers: readonly { readonly reason: string; readonly name: string }[],
  verbose: boolean,
): string[] {
  const reasons = [...new Set(leftovers.map(({ reason }) => reason))].sort();
  return reasons.map((reason) => {
    const names = leftovers.filter((leftover) => leftover.reason === reason).map(({ name }) => name);
    const shown = verbose ? names : names.slice(0, NAMES_SHOWN);
    return `  ${reason}: ${shown.join(", ")}${shown.length < names.length ? ` and ${names.length - shown.length} more` : ""}`;
  });
}

function describeSorbet({ config, terminal, verbose }: CommandContext, { files }: ImportPlan): void {
  const moved = files.reduce((sum, file) => sum + file.moved.sorbet, 0);
  const left = files.flatMap(({ to, sorbetLeft }) =>
    sorbetLeft.map(({ form, line }) => ({ reason: `\`${form}\``, name: `${projectPath(config.root, to)}:${line}` })),
  );
  if (moved > 0) {
    terminal.info(
      `${moved} of Sorbet's forms became Gloss's. Parameters and results are no longer checked when the program runs, ` +
        "and an abstract class no longer refuses `new`; `gloss check` finds those mistakes before it runs.",
    );
  }
  if (left.length === 0) return;
  const list = describeLeftovers(left, verbose).join("\n");
  if (
    config.frameworks.includes("sorbet") ||
    !files.some(({ sorbetLeft }) => sorbetLeft.some(({ form }) => !form.startsWith("#")))
  )
    terminal.info(`Left as Sorbet writes them, and still understood:\n${list}`);
  else terminal.warn(`Sorbet's types were not converted, as \`frameworks\` does not list \`sorbet\`:\n${list}`);
}

export function printImport(context: CommandContext, plan: ImportPlan, dryRun: boolean): void {
  const { config, terminal, verbose } = context;
  const name = (path: string): string => projectPath(config.root, path);
  for (const { from, to, output } of plan.files) {
    terminal.info(`${name(from)} -> ${name(to)}${output === from ? "" : `, which builds to ${name(output)}`}`);
  }
  const residues = residuesOf(plan.signatures, plan.files);
  for (const { path, bytes, leftovers } of residues) {
    terminal.info(
      `${name(path)}: ${bytes ? `keeps ${counted(leftovers.length, "declaration")}` : "all of it goes inline"}`,
    );
  }
  for (const { path, reason } of plan.skipped) terminal.warn(`${name(path)} stays as it is: ${reason}`);
  if (plan.files.length === 0) return;
  const leftovers = describeLeftovers(
    residues.flatMap((each) => each.leftovers),
    verbose,
  );
  if (leftovers.length > 0)
    terminal.info(["Left in the signature files, where they still apply:", ...leftovers].join("\n"));
  const count = (origin: "signature" | "comment" | "inference"): number =>
    plan.files.reduce((sum, { moved }) => sum + moved[origin], 0);
  const [signature, comment, inference] = [count("signature"), count("comment"), count("inference")];
  terminal.info(
    `${dryRun ? "Would import" : "Imported"} ${counted(plan.files.length, "file")}, with ${counted(signature, "type")} ` +
      `from signature files, ${comment} from comments and ${inference} inferred.`,
  );
  describeSorbet(context, plan);
  if (residues.length > 0 && config.rbsOutDir === undefined) {
    terminal.info("For other tools to go on seeing those signatures, set `rbs_out_dir: sig/generated`.");
  }
  terminal.info(
    "To keep `git blame`, commit the import by itself: `git blame -C` then follows each line to its author.",
  );
  terminal.info(
    dryRun
      ? "Nothing was changed."
      : `The originals are in ${BACKUP_FOLDER}/, which git ignores; delete it when you are content.`,
  );
}
