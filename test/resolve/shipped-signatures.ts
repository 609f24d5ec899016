import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createEnvironment } from "../../src/resolve/create.js";
import { createSignatureSet } from "../../src/signatures/create-set.js";
import { parseSignatureFile } from "../../src/signatures/parse.js";
import { type Ruby, runProgram } from "../support/rubies.js";

export interface Loaded {
  readonly files: number;
  readonly methods: number;
  /** Syntax errors, and declared things that the environment does not give back. */
  readonly faults: readonly string[];
  /** Names that none of the files declares, and wrong counts of type arguments. */
  readonly unresolved: readonly string[];
}

/** Loads every `.rbs` file of the gems that came with a Ruby into one environment, and resolves all that they declare. */
export function loadShippedSignatures({ executable }: Ruby): Loaded {
  const home = runProgram(executable, [
    "-e",
    'print File.dirname(Gem::Specification.find_by_name("rbs").gem_dir)',
  ]).stdout;
  const sources = readdirSync(home, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".rbs"))
    .sort()
    .map((name) => ({ file: name, signatures: parseSignatureFile(readFileSync(join(home, name), "utf8")) }));
  const faults = sources.flatMap(({ file, signatures }) =>
    signatures.errors.map(({ message }) => `${file}: ${message}`),
  );
  const set = createSignatureSet("project", sources);
  const environment = createEnvironment({ files: [], signatures: [set], untypedLibraries: [] });
  let methods = 0;
  for (const name of set.names()) {
    const { kind } = set.entries(name)[0].declaration;
    const found = {
      global: () => environment.findVariable("Object", "instance", name)?.type,
      typeAlias: () => environment.alias(name),
      constant: () => environment.findConstantIn("Object", name)?.type,
      moduleAlias: () => environment.findConstantIn("Object", name)?.type,
    }[kind as string];
    if (!(found ? found() : environment.module(name))) faults.push(`${kind} ${name} is lost`);
    for (const side of found ? [] : (["instance", "singleton"] as const)) {
      environment.ancestry(name, side);
      for (const variable of environment.ownVariableNames(name, side)) {
        if (!environment.findVariable(name, side, variable)?.type) faults.push(`${name} ${variable} is lost`);
      }
      for (const method of environment.ownMethodNames(name, side)) {
        methods++;
        if (!environment.findMethod(name, side, method)?.method.overloads.length)
          faults.push(`${name} ${method} is lost`);
      }
    }
  }
  const unresolved = sources.flatMap(({ file }) =>
    environment.declarationDiagnostics(file).map(({ message }) => `${file}: ${message}`),
  );
  return { files: sources.length, methods, faults, unresolved };
}
