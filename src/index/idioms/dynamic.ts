import * as ruby from "../../frontend/ruby/nodes.js";
import { walk } from "../../frontend/ruby/walk.js";
import type { MethodTypeSyntax } from "../../signatures/ast.js";
import { type Context, methodEntry } from "../collector.js";
import { copyIfModuleFunction, parametersOf } from "../definitions.js";
import { givenName } from "../literal-nodes.js";
import { templateOf } from "../mentions.js";
import { methodSyntax, UNKNOWN_BLOCK_SYNTAX, UNTYPED_SYNTAX } from "../syntax.js";
import { setElsewhere } from "../variables.js";
import { type Idiom, type IdiomCall, type Idioms, methodNames } from "./idiom.js";

/** A block that becomes a method takes its arguments as strictly as a `def`. */
function overloadsOf(body: ruby.Node | null | undefined): MethodTypeSyntax[] {
  if (!(body instanceof ruby.BlockNode || body instanceof ruby.LambdaNode)) return [];
  if (body.parameters && !(body.parameters instanceof ruby.BlockParametersNode)) return [];
  const node = body.parameters?.parameters ?? null;
  return [methodSyntax(parametersOf(node), UNTYPED_SYNTAX, node?.block ? UNKNOWN_BLOCK_SYNTAX : undefined)];
}

function defineMethod(call: IdiomCall): Context | undefined {
  const { collector, context, table, node, args } = call;
  for (const given of methodNames(call, args.slice(0, 1), [""])) {
    const entry = { ...methodEntry(given, table, context), doc: collector.docAbove(given.span) };
    collector.addMethod(table, { kind: "generated", ...entry, overloads: overloadsOf(args[1] ?? node.block) });
    copyIfModuleFunction(collector, given, table, context);
    collector.addSymbol(
      context,
      table.side === "instance" ? "method" : "singletonMethod",
      given.name,
      given.span,
      node,
    );
  }
  if (!(node.block instanceof ruby.BlockNode)) return undefined;
  const inside: Context = { ...context, role: "method", table, definition: undefined, conditional: true };
  return collector.enter(node.block.location, inside, table.side);
}

/** The literal parts of a string of code, or nothing if it is not written in place. */
function codeIn(node: ruby.Node | undefined): string | undefined {
  let code: string | undefined;
  if (node) {
    walk(node, (part) => {
      if (part instanceof ruby.StringNode) code = `${code ?? ""}${part.unescaped.value}x`;
    });
  }
  return code;
}

/** If a string of code holds nothing but `def`s of instance methods: their names, with `*` for what is interpolated. */
function methodsWrittenIn(node: ruby.Node | undefined): string[] | undefined {
  const lines = (node && templateOf(node))?.split("\n").filter((line) => !/^\s*(#|$)/.test(line)) ?? [];
  const indent = lines[0]?.search(/\S/) ?? 0;
  const outermost = lines.filter((line) => line.search(/\S/) <= indent).map((line) => line.trim());
  const heads = outermost.filter((line) => !/^(end|rescue\b.*|else|ensure)$/.test(line));
  const names = heads.flatMap((line) => /^def +([\w*]+[?!=]?)(?:[ (][^;]*)?$/.exec(line)?.[1] ?? []);
  const count = lines.join("\n").match(/\bdef\b/g)?.length;
  return names.length === heads.length && names.length === count ? names : undefined;
}

function openToCode({ collector, table, args, name }: IdiomCall): void {
  const code = codeIn(args[0]);
  const mayHold = (pattern: RegExp): boolean => code === undefined || pattern.test(code);
  const written = name.startsWith("instance_") ? undefined : methodsWrittenIn(args[0]);
  for (const pattern of written ?? ["*"]) collector.openTo(table, pattern);
  if (mayHold(/@|attr/)) collector.open(table.body, "variables");
  if (mayHold(/def\s+\w+\.|class\s*<<|extend|singleton|module_function/)) collector.open(table.body, "singleton");
  if (code?.match(/^\s*(class\s+\w|module\s|(x|[A-Z]\w*)\s*=[^=~])|const_set/m))
    collector.open(table.body, "constants");
}

const moduleEval: Idiom = {
  receiver: "module",
  changesSelf: true,
  rewrite: (call) => {
    const { collector, context, table, node } = call;
    if (!(node.block instanceof ruby.BlockNode)) return openToCode(call);
    return collector.enterModule(node.block.location, { ...table }, context);
  },
};

function instanceEval(call: IdiomCall): Context | void {
  const { collector, context, table, node } = call;
  if (!(node.block instanceof ruby.BlockNode)) {
    return call.name === "instance_eval" && call.args.length > 0 ? openToCode(call) : undefined;
  }
  // Only here do `def` and `attr_reader` add to different tables, so we follow neither.
  if (node.receiver && table.side === "singleton") collector.open(table.body, "instance", "singleton", "variables");
  return node.receiver ? collector.foreign(context) : undefined;
}

function setVariable({ collector, table, args }: IdiomCall): void {
  const given = givenName(collector, args[0]);
  if (given) setElsewhere(collector, table, given.name, given.span);
  else collector.open(table.body, "variables");
}

function setConstant({ collector, table, args }: IdiomCall): void {
  const given = givenName(collector, args[0]);
  if (given) collector.body(table.body).constants.push({ name: given.name, span: given.span });
  else collector.open(table.body, "constants");
}

export const DEFINE_METHOD: Idiom = { receiver: "module", changesSelf: true, rewrite: defineMethod };
export const DEFINE_SINGLETON_METHOD: Idiom = { ...DEFINE_METHOD, receiver: "object" };

export const DYNAMIC_IDIOMS: Idioms = {
  define_method: DEFINE_METHOD,
  define_singleton_method: DEFINE_SINGLETON_METHOD,
  class_eval: moduleEval,
  module_eval: moduleEval,
  class_exec: moduleEval,
  module_exec: moduleEval,
  eval: { receiver: "module", rewrite: (call) => (call.context.role === "module" ? openToCode(call) : undefined) },
  instance_eval: { receiver: "object", changesSelf: true, rewrite: instanceEval },
  instance_exec: { receiver: "object", changesSelf: true, rewrite: instanceEval },
  instance_variable_set: { receiver: "object", rewrite: setVariable },
  class_variable_set: { receiver: "module", rewrite: setVariable },
  const_set: { receiver: "module", rewrite: setConstant },
  autoload: { receiver: "module", rewrite: setConstant },
};
