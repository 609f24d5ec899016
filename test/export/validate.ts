import { dirname, join } from "node:path";
import { gloss } from "../support/gloss.js";
import { type Outcome, type Ruby, runProgram } from "../support/rubies.js";

/** Runs Gloss with this Ruby alone on the PATH. */
export function glossWith(ruby: Ruby, root: string, args: readonly string[]): Outcome {
  return gloss(root, args, { env: { PATH: dirname(ruby.executable) } });
}

/** What `rbs validate` says against the folders, with the libraries that Gloss loads for the project. Empty if all is well. */
export function validate(ruby: Ruby, root: string, folders: readonly string[]): string {
  const { stdout } = glossWith(ruby, root, ["check", "--verbose"]);
  const libraries = [...stdout.matchAll(/^Signatures of (?!core:)(\S+):/gm)].flatMap(([, name]) => ["-r", name]);
  const rbs = join(dirname(ruby.executable), "rbs");
  const args = [
    rbs,
    ...libraries,
    ...folders.flatMap((folder) => ["-I", folder]),
    "validate",
    "--exit-error-on-syntax-error",
  ];
  const outcome = runProgram(ruby.executable, args, { cwd: root });
  return outcome.status === 0 ? "" : `exit ${outcome.status}\n${outcome.stdout}${outcome.stderr}`;
}
