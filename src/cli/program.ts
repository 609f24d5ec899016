import { Command, InvalidArgumentError, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { LEVELS } from "../diagnostics/codes.js";
import type { BuildFlags } from "./commands/build.js";
import type { CheckFlags } from "./commands/check.js";
import type { CommandContext, ProjectFlags } from "./context.js";
import { EXIT_SUCCESS, EXIT_TROUBLE } from "./exit.js";
import type { Format } from "./report.js";
import type { Terminal } from "./terminal.js";

const FORMATS: readonly Format[] = ["pretty", "json", "github", "sarif"];
const PATHS = ["[paths...]", "files or folders (default: the whole project)"] as const;

const MAX_THREADS = 64;

function threadCount(text: string): number {
  const count = Number(text);
  if (Number.isInteger(count) && count >= 1 && count <= MAX_THREADS) return count;
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${MAX_THREADS}.`);
}

/** Each command's code is loaded when it runs, to keep start-up short. */
export function createProgram(terminal: Terminal, exit: (status: number) => void): Command {
  const program = new Command("gloss")
    .description(manifest.description)
    .version(manifest.version, "-v, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "print the help of a command")
    .showHelpAfterError("Run `gloss --help` for usage.")
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.out(text),
      writeErr: (text) => terminal.report(() => text, "stderr"),
      outputError: (text, write) => write(`gloss: ${text}`),
    })
    .configureHelp({ showGlobalOptions: true })
    .addOption(new Option("--strictness <level>", "use this level for every file").choices(LEVELS))
    .option("--no-cache", "neither read nor write caches")
    .option("--verbose", "say which configuration, Ruby and signatures are used");

  const inProject = async (command: Command, run: (context: CommandContext) => Promise<number>): Promise<void> => {
    const { loadContext } = await import("./context.js");
    const context = loadContext(
      command.optsWithGlobals<ProjectFlags>(),
      terminal,
      ["import", "eject"].includes(command.name()),
    );
    exit(context ? await run(context) : EXIT_TROUBLE);
  };
  const format = (): Option =>
    new Option("--format <format>", "how to print diagnostics").choices(FORMATS).default("pretty");
  const threads = (): Option =>
    new Option("--threads <count>", "how many threads check (default: by the amount of work)").argParser(threadCount);

  program
    .command("init")
    .description("write a .gloss.yml, and a first program if there is no source yet")
    .option("-f, --force", "overwrite an existing .gloss.yml")
    .action(async (flags: { force?: boolean }) =>
      exit((await import("./commands/init.js")).initCommand(flags, terminal)),
    );

  program
    .command("build")
    .description("check, then write Ruby")
    .argument(...PATHS)
    .option("--emit-on-error", "write even if there are type errors")
    .option("--force", "discard edits that were made to generated files")
    .option("--no-check", "only strip types")
    .option("--check", "write nothing, and fail if the output on disk is stale")
    .addOption(threads())
    .addOption(format())
    .on("option:check", function (this: Command) {
      this.setOptionValue("verifyOnly", true);
    })
    .on("option:no-check", function (this: Command) {
      this.setOptionValue("skipTypes", true);
    })
    .action((paths: string[], flags: BuildFlags, command: Command) =>
      inProject(command, async (context) => (await import("./commands/build.js")).buildCommand(paths, flags, context)),
    );

  program
    .command("check")
    .description("check, and write nothing")
    .argument(...PATHS)
    .option("--update-baseline", "record today's errors, so that only new ones fail")
    .addOption(new Option("--no-baseline", "report the recorded errors too").conflicts("updateBaseline"))
    .addOption(threads())
    .addOption(format())
    .action((paths: string[], flags: CheckFlags, command: Command) =>
      inProject(command, async (context) => (await import("./commands/check.js")).checkCommand(paths, flags, context)),
    );

  program
    .command("lint")
    .description("run the project's RuboCop or Standard on the sources")
    .argument(...PATHS)
    .option("--fix", "apply safe corrections to the sources")
    .option("--only <cops>", "run only these cops or departments, such as Layout")
    .addOption(format())
    .action((paths: string[], flags: { fix?: boolean; only?: string }, command: Command) =>
      inProject(command, async (context) => (await import("./commands/lint.js")).lintCommand(paths, flags, context)),
    );

  program
    .command("watch")
    .description("build, then rebuild on each change")
    .argument(...PATHS)
    .option("--emit-on-error", "write even if there are type errors")
    .action(async (paths: string[], _flags: unknown, command: Command) => {
      const { watchCommand } = await import("./commands/watch.js");
      exit(await watchCommand(paths, command.optsWithGlobals<ProjectFlags>(), terminal));
    });

  program
    .command("run")
    .description("build and run, with backtraces that name .gl lines")
    .usage("[options] [file] [-- args...]")
    .argument("[file]", "the program (default: the entrypoint)")
    .argument("[args...]", "its arguments")
    .action((_file: unknown, _args: unknown, _flags: unknown, command: Command) => {
      terminal.reserveStdout();
      // Commander drops the `--`, which tells `run -- a` from `run a`.
      const dashes = process.argv.indexOf("--");
      const passed = dashes < 0 ? 0 : process.argv.length - dashes - 1;
      const args = [...command.args];
      const file = args.length > passed ? args.shift() : undefined;
      return inProject(command, async (context) => (await import("./commands/run.js")).runCommand(file, args, context));
    });

  program
    .command("load-plan", { hidden: true })
    .option("--emit-on-error")
    .action(async (flags: { emitOnError?: boolean }) =>
      exit(await (await import("./commands/load-plan.js")).loadPlanCommand(flags, terminal)),
    );

  program
    .command("worker", { hidden: true })
    .action(async () => (await import("../host/threads/worker.js")).runWorker());

  program
    .command("lsp")
    .description("serve the Language Server Protocol on standard input and output")
    .option("--stdio", "accepted, as some editors pass it")
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .action(async () => (await import("../lsp/index.js")).startServer());

  program
    .command("import")
    .description("turn Ruby files and their signatures into Gloss")
    .argument("<paths...>", "Ruby files or folders")
    .option("--infer", "also write the types that the checker is sure of")
    .option("--dry-run", "say what would be done, and change nothing")
    .action((paths: string[], flags: { infer?: boolean; dryRun?: boolean }, command: Command) =>
      inProject(command, async (context) =>
        (await import("./commands/import.js")).importCommand(paths, flags, context),
      ),
    );

  program
    .command("eject")
    .description("leave Gloss: keep plain Ruby and RBS, and remove the sources")
    .option("--dry-run", "say what would be done, and change nothing")
    .action((flags: { dryRun?: boolean }, command: Command) =>
      inProject(command, async (context) => (await import("./commands/eject.js")).ejectCommand(flags, context)),
    );

  program
    .command("explain")
    .description("explain a diagnostic code, or list them all")
    .argument("[code]", "such as possibly-nil")
    .action(async (code?: string) => exit((await import("./commands/explain.js")).explainCommand(code, terminal)));

  program
    .command("stats")
    .description("report how much of each file has known types")
    .argument(...PATHS)
    .option("--html [file]", "also write a page that marks untyped code (default: gloss-stats.html)")
    .action((paths: string[], flags: { html?: string | true }, command: Command) =>
      inProject(command, async (context) => (await import("./commands/stats.js")).statsCommand(paths, flags, context)),
    );

  program
    .command("version")
    .description("print the version")
    .action(() => {
      terminal.out(`${manifest.version}\n`);
      exit(EXIT_SUCCESS);
    });

  return program;
}
