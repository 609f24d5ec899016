import { dirname } from "node:path";
import type { RbsGem } from "../../bench/support/rbs-gem.js";
import { lastSegment } from "../../src/resolve/names.js";
import { declaresMethod, moduleDeclarationsOf } from "../../src/export/program.js";
import { openLibraries } from "../../src/host/libraries/index.js";
import { loadConfig } from "../../src/host/load-config.js";
import { loadToolchain, openProjectWith } from "../../src/host/open-project.js";
import { printSignature } from "../../src/types/print.js";
import { glossWith, validate } from "../export/validate.js";
import { runProgram, type Ruby } from "../support/rubies.js";
import { TempProject } from "../support/temp-project.js";

export interface RoundTrip {
  readonly files: number;
  /** Files that were not imported, or that build to another tree. */
  readonly changed: readonly string[];
  /** Methods written with `def` that had a signature, their own or an included interface's. */
  readonly signed: number;
  readonly leftInSignatures: readonly string[];
  /** Methods whose types, as callers see them, are not what they were. */
  readonly retyped: readonly string[];
  readonly errorsBefore: readonly string[];
  readonly errorsAfter: readonly string[];
  /** What `rbs validate` says against the output. */
  readonly complaints: string;
}

/** Ruby's own Prism is the judge. `===` compares everything but positions. */
const COMPARE_TREES = `
  require "prism"
  ARGV.each do |path|
    before = ".gloss-import/#{path}"
    same = File.exist?(before) && Prism.parse(File.read(before)).value === Prism.parse(File.read(path)).value
    puts path unless same
  end`;

async function survey(ruby: Ruby, root: string) {
  const libraries = openLibraries({ root, cache: true, env: { ...process.env, PATH: dirname(ruby.executable) } });
  const project = openProjectWith(
    { ...(await loadToolchain(root, {})), libraries: () => libraries },
    loadConfig(root).config,
  );
  const { diagnostics, faults } = project.check();
  if (faults[0]) throw faults[0].error;
  const { environment } = project.world();
  const own = project.signatureSets().filter(({ origin }) => origin === "project");
  const methods = new Map<string, { isInSignatures: boolean; isInInterface: boolean; types: string }>();
  for (const { path } of project.sources()) {
    const { annotations } = project.parsed(path);
    for (const { offset } of project.declarations(path).regions.filter(({ method }) => method !== undefined)) {
      const { owner, side, name, overloads } = environment.bodyAt({ file: path, offset })?.method ?? {};
      if (!owner) continue;
      const members = moduleDeclarationsOf(own, owner).flatMap((declaration) => declaration.members);
      const mixins = members.flatMap((member) => (member.kind === "mixin" ? lastSegment(member.target.name) : []));
      const isInInterface = environment
        .ancestry(owner, side)
        .chain.some(
          (each) =>
            mixins.includes(lastSegment(each.name)) &&
            environment.module(each.name)?.kind === "interface" &&
            environment.ownMethodNames(each.name, "instance").includes(name),
        );
      const isAnnotated = annotations.methods.get(offset)?.returns !== undefined;
      const unnamed = overloads.map((overload) => ({
        ...overload,
        parameters: overload.parameters
          .map((each) => (/keyword$/i.test(each.kind) ? each : { ...each, name: undefined }))
          .toSorted((a, b) => (a.name && b.name ? a.name.localeCompare(b.name) : Number(!!a.name) - Number(!!b.name))),
        returns: name === "initialize" ? { kind: "void" } : overload.returns,
      }));
      methods.set(`${owner}${side === "instance" ? "#" : "."}${name}`, {
        isInSignatures: members.some((member) => declaresMethod(member, side, name)) || (isInInterface && !isAnnotated),
        isInInterface,
        // A `def` that calls `super` takes any block, and Gloss has no way to say that it takes none.
        types: unnamed.map((overload) => printSignature(overload).replace(" ?{ (?) -> untyped }", "")).join(" | "),
      });
    }
  }
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return {
    methods,
    errors: errors.map(({ file, code, message }) => `${file.slice(root.length + 1)} ${code}: ${message}`),
  };
}

/** Imports the gem's `lib/` and `sig/`, builds the result and compares. */
export async function roundTrip({ ruby, files, libraries }: RbsGem): Promise<RoundTrip> {
  const settings =
    "type_checking_strictness: default\nfrozen_string_literals: false\ncheck: [lib]\nrbs_out_dir: generated";
  const copy = new TempProject({ ...files, ".gloss.yml": `${settings}\nlibraries: [${libraries.join(", ")}]\n` });
  try {
    const before = await survey(ruby, copy.root);
    const sources = Object.keys(files).filter((name) => name.endsWith(".rb"));
    const imported = glossWith(ruby, copy.root, ["import", "lib"]);
    if (imported.status !== 0) throw new Error(imported.stderr);
    copy.remove("lib");
    const built = glossWith(ruby, copy.root, ["build", "--emit-on-error"]);
    if (built.status === 2) throw new Error(built.stderr);
    const compared = runProgram(ruby.executable, ["-Ku", "-e", COMPARE_TREES, ...sources], { cwd: copy.root });
    if (compared.status !== 0) throw new Error(compared.stderr);
    const after = await survey(ruby, copy.root);
    const signed = [...before.methods].filter(([, { isInSignatures }]) => isInSignatures);
    return {
      files: sources.length,
      changed: compared.stdout.split("\n").filter(Boolean),
      signed: signed.length,
      leftInSignatures: signed
        .map(([name]) => name)
        .filter((name) => after.methods.get(name)?.isInSignatures !== false),
      retyped: signed.flatMap(([name, { types, isInInterface }]) =>
        // The environment does not give a `def` the types of an interface, so there is nothing to compare with.
        isInInterface || after.methods.get(name)?.types === types
          ? []
          : `${name}: ${types} became ${after.methods.get(name)?.types}`,
      ),
      errorsBefore: before.errors,
      errorsAfter: after.errors,
      complaints: validate(ruby, copy.root, ["sig", "generated"]),
    };
  } finally {
    copy.remove();
  }
}
