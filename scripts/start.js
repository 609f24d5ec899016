// Builds and runs the example that .gloss.yml names: with `gloss run`, or on ruby.wasm where there is no Ruby.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { parse } from "yaml";

const args = process.argv.slice(2);
const node = (...words) => spawnSync(process.execPath, words, { stdio: "inherit" }).status ?? 1;
const hasRuby = spawnSync("ruby", ["-e", "exit((RUBY_VERSION.split('.').map(&:to_i) <=> [3, 1]) >= 0)"]).status === 0;

if (hasRuby) process.exit(node("bin/gloss", "run", "--", ...args));

const config = parse(readFileSync(".gloss.yml", "utf8"));
const program = join(config.out_dir ?? ".", relative(config.src_dir, config.entrypoint)).replace(/\.gl$/, ".rb");
process.exit(node("bin/gloss", "build") || node("scripts/ruby-wasm.js", program, ...args));
