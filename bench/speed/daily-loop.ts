import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { greeting, RAILS_APP } from "../../test/gem/rails-app.js";
import { environment, GEM_LIB } from "../../test/gem/support.js";
import { findRuby } from "../../test/support/rubies.js";
import { duration, percentile, sideBySide, time, type Result } from "./measure.js";
import type { Files, Workbench } from "./workbench.js";

const FILES = 1000;
const FEWER_FILES = 200;

/** Classes of about 40 lines, twenty to a folder. Each calls the one before it. */
function sources(folder: string, count = FILES): Files {
  const entries = Array.from({ length: count }, (_, index) => {
    const name = (n: number): string => `Group${Math.floor(n / 20)}::Part${n}`;
    const methods = Array.from(
      { length: 6 },
      (_, n) =>
        `    def label${n}(count : Integer) : String\n      words = Array.new(count) { |i| "#{@name} #{i}" }\n` +
        `      ${index > 0 ? `${name(index - 1)}.new(words.join).label${n}(1)` : "words.join"}\n    end\n`,
    );
    const text = `module Group${Math.floor(index / 20)}\n  class Part${index}\n    def initialize(@name : String)\n    end\n\n${methods.join("\n")}  end\nend\n`;
    return [`${folder}/group${Math.floor(index / 20)}/part${index}.gl`, text];
  });
  return Object.fromEntries(entries);
}

export function setupWhenFresh(bench: Workbench): Result[] {
  const cwd = bench.project(sources("lib"), "src_dir: .");
  const ruby = (code: string) => ({ argv: [bench.gem.ruby.executable, "-I", GEM_LIB, "-e", code], cwd });
  time(ruby('require "gloss/setup"'));
  const [withSetup, without] = sideBySide(15, [ruby('require "gloss/setup"'), ruby("")]);
  return [
    {
      work: "What `gloss/setup` adds to Ruby's start, with 1,000 sources and none stale",
      measured: `${duration(withSetup)} − ${duration(without)}`,
      value: withSetup - without,
      unit: " ms",
      limit: { most: 100 },
    },
  ];
}

export async function railsEdit(bench: Workbench): Promise<Result[]> {
  return [...(await editAmong(bench, FEWER_FILES)), ...(await editAmong(bench, FILES))];
}

async function editAmong(bench: Workbench, count: number): Promise<Result[]> {
  const ruby = findRuby("3.1", ["rails", "puma", "bootsnap", "listen"]);
  if (!ruby)
    throw new Error("This needs a Ruby with Rails, Puma, Bootsnap and Listen, on PATH or in GLOSS_TEST_RUBIES");
  const cwd = bench.project({ ...RAILS_APP, ...sources("app/services", count) }, "");
  const env = { ...process.env, ...environment(ruby), RUBYLIB: undefined };
  time(bench.gloss(cwd, ["init", "--force"]));
  const server = spawn(ruby.executable, ["bin/rails", "server", "-b", "127.0.0.1", "-p", "0"], { cwd, env });
  try {
    let said = "";
    const url = await new Promise<string>((resolve, reject) => {
      server.on("exit", () => reject(new Error(said)));
      for (const stream of [server.stdout, server.stderr]) {
        stream.on("data", (text) => {
          said += text;
          if (said.includes("Use Ctrl-C")) resolve(/http:\/\/127\.0\.0\.1:[1-9]\d*/.exec(said)?.[0] ?? "");
        });
      }
    });
    const serve = async (expected: string): Promise<number> => {
      const start = performance.now();
      const text = await (await fetch(url)).text();
      if (text !== expected)
        throw new Error(`Expected ${expected}, but Rails served:\n${text.slice(0, 2000)}\n${said.slice(0, 2000)}`);
      return performance.now() - start;
    };
    await serve("one");
    const [edited, unchanged]: number[][] = [[], []];
    for (let edit = 0; edit < 9; edit++) {
      writeFileSync(join(cwd, "app/models/greeting.gl"), greeting(`"edit ${edit}"`));
      edited.push(await serve(`edit ${edit}`));
      unchanged.push(await serve(`edit ${edit}`));
    }
    const value = percentile(edited, 50);
    const measured = `${duration(value)}; with no edit, ${duration(percentile(unchanged, 50))}`;
    return [
      {
        work: `From saving a source to its page, in a Rails application of ${count.toLocaleString("en")} sources`,
        measured,
        value,
        unit: " ms",
        limit: { most: 1000 },
      },
    ];
  } finally {
    if (server.kill("SIGKILL")) await once(server, "exit");
  }
}
