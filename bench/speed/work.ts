import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Command, time } from "./measure.js";

/** Loaded before Gloss, it has V8 count every call of every function in the bundle. */
function counter(file: string): string {
  return `
    const session = new (require("node:inspector").Session)();
    session.connect();
    session.post("Profiler.enable");
    session.post("Profiler.startPreciseCoverage", { callCount: true });
    // V8 counts nothing in a script that starts from saved bytecode.
    const vm = require("node:vm");
    vm.Script = class extends vm.Script {
      constructor(source, { filename }) { super(source, { filename }); }
    };
    process.on("exit", () => session.post("Profiler.takePreciseCoverage", (_, { result }) => {
      const { functions } = result.find(({ url }) => url.endsWith("cli.cjs"));
      const counts = functions.map(({ functionName, ranges }) => [functionName, ranges[0].count]);
      require("node:fs").writeFileSync(${JSON.stringify(file)}, JSON.stringify(counts));
    }));`;
}

export interface Work {
  readonly functionCalls: number;
  /** Ruby calls that the checker looked at, as often as it did. */
  readonly rubyCalls: number;
}

/** What one run of Gloss does on its main thread. Unlike a time, it is the same on every run and every machine. */
export function workOf(command: Command, folder: string): Work {
  const file = join(folder, "work");
  writeFileSync(`${file}.cjs`, counter(file));
  time({ ...command, argv: command.argv.toSpliced(1, 0, "--require", `${file}.cjs`) });
  const counts: [name: string, count: number][] = JSON.parse(readFileSync(file, "utf8"));
  const sum = (list: typeof counts): number => list.reduce((total, [, count]) => total + count, 0);
  return { functionCalls: sum(counts), rubyCalls: sum(counts.filter(([name]) => name === "dispatch")) };
}
