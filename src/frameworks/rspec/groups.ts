import * as ruby from "../../frontend/ruby/nodes.js";
import { literalName } from "../../frontend/ruby/parts.js";
import { type Collector, type Context, methodEntry } from "../../index/collector.js";
import type { Idiom, IdiomCall } from "../../index/idioms/idiom.js";
import { constantPath } from "../../index/literal-nodes.js";
import { methodSyntax } from "../../index/syntax.js";

// Each `describe` block is the body of a class, and one inside it makes a subclass. They are named as RSpec names them.

const NAMESPACE = "::RSpec::ExampleGroups";
const RUNNER_FEATURES = ["rspec/core", "rspec/expectations", "rspec/mocks"];
const TEST_FILE = /([^\\/]*[\\/])?([^\\/]*_(spec|test)|test_[^\\/]*)\.(rb|gl)$/;

export function isGroup(collector: Collector, body: number): boolean {
  const { target } = collector.body(body);
  return target.kind === "class" && target.path.startsWith(NAMESPACE);
}

/** The group that a group is nested in. */
export function outerGroup(collector: Collector, body: number): number | undefined {
  const { superclass } = collector.body(body);
  const path = typeof superclass === "object" && superclass.path.startsWith(NAMESPACE) ? superclass.path : undefined;
  return path === undefined ? undefined : bodyNamed(collector, path);
}

function bodyNamed({ bodies }: Collector, path: string): number | undefined {
  const index = bodies.findIndex(({ target }) => target.kind === "class" && target.path === path);
  return index < 0 ? undefined : index;
}

function constantName(description: string): string {
  const words = description.match(/[A-Za-z0-9]+/g) ?? [];
  const name = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
  return /^[A-Z]/.test(name) ? name : `Nested${name}`;
}

/**
 * Two files may describe the same class, so the outermost group is named after its path inside the folder of specs. Two
 * packages may have the same path there, so the namespace of the class comes first.
 */
function outermostName(path: string, described = ""): string {
  const parts = path.replace(/\.\w+$/, "").split(/[\\/]/);
  const folder = parts.findLastIndex((part) => part === "spec" || part === "test");
  const own = parts.slice(folder === -1 ? -2 : Math.min(folder + 1, parts.length - 2));
  return constantName([...described.split("::").slice(0, -1), ...own].join(" "));
}

function unusedPath(collector: Collector, wanted: string): string {
  let path = wanted;
  for (let count = 2; bodyNamed(collector, path) !== undefined; count++) path = `${wanted}_${count}`;
  return path;
}

/** The `rspec` command loads these, so no spec does. They count as optional, since they may not be installed. */
function requireRunner({ file, requires }: Collector, group: ruby.CallNode): void {
  const span = file.spanOf(group.receiver?.location ?? group.location);
  for (const path of RUNNER_FEATURES) {
    if (!requires.some((each) => each.path === path))
      requires.push({ kind: "require", path, span, guarded: true, conditional: true });
  }
}

function declareGroup({ collector, context, node, args: [subject] }: IdiomCall): Context | undefined {
  const { file } = collector;
  const { target } = collector.body(context.table.body);
  const outer =
    context.role === "module" && isGroup(collector, context.table.body) && "path" in target ? target.path : undefined;
  const isRSpec = constantPath(node.receiver)?.replace(/^::/, "") === "RSpec";
  const isOutermost = isRSpec || (!node.receiver && node.name === "describe" && TEST_FILE.test(file.path));
  if (!(node.block instanceof ruby.BlockNode) || (outer === undefined && !isOutermost)) return undefined;

  if (isRSpec) {
    requireRunner(collector, node);
    // rspec-core makes `describe` and its like as it loads, and may be absent where its sister gems are read.
    collector.open(collector.sharedBody({ kind: "reference", path: "::RSpec" }, context.lexicalBody), "singleton");
  }

  const described = constantPath(subject);
  const name =
    outer === undefined
      ? `${NAMESPACE}::${outermostName(file.path, described)}`
      : `${outer}::${constantName(literalName(subject) ?? described ?? "")}`;
  const path = unusedPath(collector, name);
  const body = collector.addBody({ kind: "class", path, lexical: false }, context.lexicalBody);
  const span = file.spanOf(node.messageLoc ?? node.location);
  collector.body(body).superclass = outer === undefined ? "computed" : { path: outer, args: [], span };
  // The runner defines a bare `describe` before it loads the file.
  if (outer === undefined && !isRSpec && context.role === "top") {
    const given = { name: node.name, span, offset: node.location.startOffset };
    const entry = methodEntry(given, context.table, { ...context, conditional: true });
    collector.addMethod(context.table, { kind: "generated", ...entry, overloads: [] });
  }
  const inside = collector.enterModule(
    node.block.location,
    { body, side: "instance" },
    { ...context, conditional: false },
  );
  for (const side of ["instance", "singleton"] as const) {
    if (described === undefined || !subject) break;
    const table = { body, side };
    const given = { name: "described_class", span, offset: node.location.startOffset };
    const overloads = [methodSyntax([], { kind: "singleton", name: described, span: file.spanOf(subject.location) })];
    collector.addMethod(table, { kind: "generated", ...methodEntry(given, table, inside), overloads });
  }
  return inside;
}

export const GROUP_IDIOM: Idiom = {
  receiver: "object",
  atTopLevel: true,
  applies: (_, node) => node.block instanceof ruby.BlockNode,
  rewrite: declareGroup,
};
