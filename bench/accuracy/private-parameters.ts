import { hasUntyped } from "../../src/check/relations/alternatives.js";
import type { Project } from "../../src/engine/project.js";
import * as ruby from "../../src/frontend/ruby/nodes.js";
import { argumentNodes } from "../../src/frontend/ruby/parts.js";
import { walk } from "../../src/frontend/ruby/walk.js";
import { pushTo } from "../../src/source/maps.js";
import { DEVELOPMENT_GEMS, installedGems } from "./corpora.js";
import type { Options } from "./measure.js";

// How many more calls would have a typed receiver, if private methods took their parameters' types from their callers.

interface Counts {
  calls: number;
  /** The receiver is a required parameter of a private method. */
  onParameter: number;
  /** Every call of that method's name gives that parameter a value of known type. */
  inferable: number;
}

interface Use {
  readonly method: string;
  readonly position: number;
}

function usesIn(definition: ruby.DefNode): Use[] {
  const names = (definition.parameters?.requireds ?? []).map((each) => ("name" in each ? each.name : undefined));
  const uses: Use[] = [];
  walk(definition, (node) => {
    const isOnLocal = node instanceof ruby.CallNode && node.receiver instanceof ruby.LocalVariableReadNode;
    const position = isOnLocal ? names.indexOf(node.receiver.name) : -1;
    if (position >= 0) uses.push({ method: definition.name, position });
  });
  return uses;
}

function countIn(project: Project, counts: Counts): void {
  const uses: Use[] = [];
  const privateNames = new Set<string>();
  /** For each call of a name, which of its arguments are typed. */
  const given = new Map<string, boolean[][]>();
  for (const { path } of project.sources()) {
    const [file, facts] = [project.parsed(path), project.facts(path)];
    if (!file || !facts) continue;
    const typed = new Set(
      facts.expressions.flatMap(({ span, type }) => (hasUntyped(type) ? [] : `${span.start} ${span.end}`)),
    );
    const isTyped = ({ location }: ruby.Node): boolean => {
      const { start, end } = file.spanOf(location);
      return typed.has(`${start} ${end}`);
    };
    for (const { target } of facts.names) {
      for (const { name, visibility, origin } of target.kind === "method" ? target.methods : [])
        if (visibility === "private" && origin === "project" && name !== "initialize") privateNames.add(name);
    }
    walk(file.program, (node) => {
      if (node instanceof ruby.DefNode) uses.push(...usesIn(node));
      if (!(node instanceof ruby.CallNode)) return;
      counts.calls++;
      pushTo(given, node.name, argumentNodes(node).map(isTyped));
    });
  }
  for (const { method, position } of uses.filter(({ method }) => privateNames.has(method))) {
    counts.onParameter++;
    if (given.get(method)?.every((args) => args[position])) counts.inferable++;
  }
}

/** It has no target. */
export function measurePrivateParameters({ level }: Options): boolean {
  const counts = { calls: 0, onParameter: 0, inferable: 0 };
  for (const corpus of installedGems(DEVELOPMENT_GEMS)) countIn(corpus.open(level), counts);
  const share = (count: number): string => `${count} (${((count * 100) / counts.calls).toFixed(1)}%)`;
  console.log(
    `Of ${counts.calls} calls, ${share(counts.onParameter)} are on a private method's parameter, ` +
      `and for ${share(counts.inferable)} every caller gives it a known type`,
  );
  return true;
}
