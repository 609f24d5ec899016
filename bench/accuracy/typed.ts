import { Lines } from "../../src/source/lines.js";
import { MemoryProject, toolchainOf } from "../../test/support/memory-project.js";
import { findRbsGem, type RbsGem } from "../support/rbs-gem.js";
import { type Options, verdict } from "./measure.js";

// The rbs gem's lib/ against its sig/, at `default`.

/** Per 1,000 lines. Every report counts here, although docs/accuracy.md finds some of them true. */
const ERROR_TARGET = 1;
const COVERAGE_TARGET = 0.9;

export function openTypedCorpus(
  { ruby, directory, files, libraries }: RbsGem,
  incremental = false,
  level = "default",
): MemoryProject {
  const config = `check: [lib]\ntype_checking_strictness: ${level}\nlibraries: [${libraries.join(", ")}]\n`;
  // From its own folder, the gem does not load its installed self as a library.
  return new MemoryProject({ ...files, ".gloss.yml": config }, { incremental }, toolchainOf(ruby, directory));
}

export function rubyFilesOf({ files }: RbsGem): [name: string, text: string][] {
  return Object.entries(files).filter(([name]) => name.endsWith(".rb"));
}

export function measureTypedErrors({ list }: Options): boolean {
  const gem = findRbsGem();
  const memory = openTypedCorpus(gem);
  const errors = memory.check().filter(({ severity }) => severity === "error");
  for (const { file, span, code, message } of list ? errors : []) {
    const lines = new Lines(memory.project.text(file) ?? "");
    const line = lines.lineOf(span.start);
    console.log(`${memory.nameOf(file)}:${line + 1} [${code}] ${message}\n    ${lines.textOf(line).trim()}`);
  }
  const lines = rubyFilesOf(gem).reduce((sum, [, text]) => sum + text.split("\n").length - 1, 0);
  const rate = (errors.length * 1000) / lines;
  console.log(
    `The rbs gem (${lines} lines) at default: ${errors.length} reports, true ones included, ` +
      `${rate.toFixed(2)} per 1,000 lines (target ${ERROR_TARGET} false: ${verdict(rate <= ERROR_TARGET)})`,
  );
  return rate <= ERROR_TARGET;
}

export function measureCoverage({ list }: Options): boolean {
  const gem = findRbsGem();
  const memory = openTypedCorpus(gem);
  const files = rubyFilesOf(gem).map(([name]) => {
    const calls = memory.project.facts(memory.path(name))?.calls ?? [];
    const isUnknown = ({ receiver }: (typeof calls)[number]): boolean =>
      (receiver.kind === "union" ? receiver.members : [receiver]).some(({ kind }) => kind === "untyped");
    return { name, calls: calls.length, unknown: calls.filter(isUnknown).length };
  });
  for (const { name, calls, unknown } of list ? files.filter((file) => file.unknown > 0) : []) {
    console.log(`${name}: ${unknown} of ${calls} unknown`);
  }
  const calls = files.reduce((sum, file) => sum + file.calls, 0);
  const share = 1 - files.reduce((sum, file) => sum + file.unknown, 0) / calls;
  console.log(
    `The rbs gem: ${(share * 100).toFixed(1)}% of ${calls} calls have a receiver with no untyped member ` +
      `(target ${COVERAGE_TARGET * 100}%: ${verdict(share >= COVERAGE_TARGET)})`,
  );
  return share >= COVERAGE_TARGET;
}
