import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { walk } from "../../frontend/ruby/walk.js";
import type { FileSummary, MethodDeclaration, ModuleBody, Require, VariableDeclaration } from "../file-summary.js";
import { addNamesIn, stemOf } from "../mentions.js";
import { regionFinder } from "../regions.js";
import { evidentReturns, evidentValue, memoisedValues } from "./evident-returns.js";

export interface LibraryRequire extends Pick<Require, "kind" | "path"> {
  /** It runs only when some method is called, or is expected to fail at times. */
  readonly isOptional: boolean;
}

/** One file of a library: what its users need of it, and nothing that only checking it would need. */
export interface LibraryFileSummary {
  readonly summary: FileSummary;
  readonly requires: readonly LibraryRequire[];
  /** While it loads, it requires files by computed names, or has Zeitwerk do so. These are its strings that may be among them. */
  readonly computedRequires: readonly string[] | undefined;
  /** The stems of its symbols, and of the names in its strings. */
  readonly spelled: ReadonlySet<string>;
  readonly called: ReadonlySet<string>;
}

const FEATURE = /^[a-z]\w*(\/\w+)+$/;

const VARIABLE_WRITES: ReadonlySet<unknown> = new Set([
  ruby.InstanceVariableWriteNode,
  ruby.InstanceVariableOrWriteNode,
  ruby.InstanceVariableAndWriteNode,
  ruby.InstanceVariableOperatorWriteNode,
  ruby.InstanceVariableTargetNode,
]);

export function summarizeLibraryFile(file: ParsedFile, whole: FileSummary): LibraryFileSummary {
  const regionAt = regionFinder(whole.regions);
  const isInMethod = (offset: number): boolean => {
    let index = regionAt(offset);
    while (index !== undefined && whole.regions[index]?.method === undefined) index = whole.regions[index]?.outer;
    return index !== undefined;
  };
  const [spelled, called] = [new Set(whole.mentions), new Set<string>()];
  const nodes = new Map<number, ruby.DefNode | ruby.ConstantWriteNode>();
  const variableWrites: ruby.Node[] = [];
  const features: string[] = [];
  let computesRequires = false;
  walk(file.program, (node) => {
    const { startOffset } = node.location;
    if (node instanceof ruby.CallNode) {
      called.add(stemOf(node.name));
      const isRequire = node.name === "require" || node.name === "require_relative";
      computesRequires ||=
        isRequire && !(argumentNodes(node)[0] instanceof ruby.StringNode) && !isInMethod(startOffset);
      computesRequires ||= node.name === "for_gem" || node.name === "push_dir";
    } else if (node instanceof ruby.DefNode || node instanceof ruby.ConstantWriteNode) nodes.set(startOffset, node);
    else if (VARIABLE_WRITES.has(node.constructor)) variableWrites.push(node);
    else addNamesIn(spelled, node, false);
    if (node instanceof ruby.StringNode && FEATURE.test(node.unescaped.value)) features.push(node.unescaped.value);
  });

  const writers = new Set(whole.bodies.flatMap(({ methods }) => methods.map(({ name }) => name)));
  const memoised = memoisedValues(variableWrites, (name) => writers.has(`${name.slice(1)}=`));
  const withReturns = (method: MethodDeclaration): MethodDeclaration => {
    const node = method.kind === "def" && !method.returnsWritten ? nodes.get(method.offset) : undefined;
    const evident =
      node instanceof ruby.DefNode ? evidentReturns(node, method.side === "singleton", memoised) : undefined;
    return evident && method.kind === "def" ? { ...method, evident } : method;
  };
  const bodies = whole.bodies.map((body): ModuleBody => ({
    ...withoutComputedMixins(body),
    methods: body.methods.map(withReturns),
    variables: namesOnly(body.variables),
    constants: body.constants.map((constant) => {
      const node = constant.write && nodes.get(constant.write.offset);
      return node instanceof ruby.ConstantWriteNode ? { ...constant, evident: evidentValue(node.value) } : constant;
    }),
    types: [],
    calls: [],
  }));
  const lists = {
    globals: [],
    foreignVariables: [],
    extendedConstants: [],
    probedConstants: [],
    mentions: [],
    requires: [],
    regions: [],
    typeUses: [],
    symbols: [],
  };
  return {
    summary: { ...whole, ...lists, bodies },
    requires: whole.requires.map(({ kind, path, span, guarded }) => ({
      kind,
      path,
      isOptional: guarded || isInMethod(file.byteOffsetOf(span.start)),
    })),
    computedRequires: computesRequires ? features : undefined,
    spelled,
    called,
  };
}

/** Libraries mix in modules that they generate. Those add methods, but leave the class's known ancestors as they are. */
function withoutComputedMixins(body: ModuleBody): ModuleBody {
  const sides = body.mixins.flatMap(({ target, side }) => (target === undefined ? side : []));
  const mixins = body.mixins.filter(({ target }) => target !== undefined);
  return { ...body, mixins, openings: [...new Set([...body.openings, ...sides])] };
}

/** Without their writes, the variables count as set in ways that cannot be followed. */
function namesOnly(variables: readonly VariableDeclaration[]): VariableDeclaration[] {
  const kept = new Map<string, VariableDeclaration>();
  for (const { name, span, side, inInitialize, fills } of variables) {
    if (!fills && (inInitialize ?? !kept.has(side + name))) kept.set(side + name, { name, span, side, inInitialize });
  }
  return [...kept.values()];
}
