import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { endOf } from "../../frontend/ruby/walk.js";
import type { Side, Visibility } from "../../signatures/ast.js";
import { type Collector, type GivenName, methodEntry, type Section } from "../collector.js";
import { copyToSingleton } from "../definitions.js";
import { givenName, spread } from "../literal-nodes.js";
import type { Idiom, IdiomCall, Idioms } from "./idiom.js";

/** The names that an argument evaluates to: `:a`, `def a`, `attr_accessor :a`, `memoize def a`. */
function namesFrom(collector: Collector, node: ruby.Node): GivenName[] | undefined {
  if (node instanceof ruby.DefNode) {
    return [{ name: node.name, span: collector.file.spanOf(node.nameLoc), offset: node.location.startOffset }];
  }
  if (!(node instanceof ruby.CallNode) || node.receiver) {
    const given = givenName(collector, node);
    return given && [given];
  }
  const names = argumentNodes(node).flatMap((argument) => namesFrom(collector, argument) ?? []);
  const writers = names.map((given) => ({ ...given, name: `${given.name}=` }));
  if (node.name === "attr_writer") return writers;
  if (node.name === "attr_accessor") return [...names, ...writers];
  return node.name === "attr_reader" ? names : names.slice(0, 1);
}

/** The change takes effect once the arguments, which may define the methods, have been evaluated. */
function changeVisibility(call: IdiomCall, side: Side, visibility: Visibility): GivenName[] {
  const { collector, context, args, node } = call;
  const table = { body: call.table.body, side };
  return spread(args).flatMap((argument) => {
    const names = namesFrom(collector, argument)?.map((given) => ({ ...given, offset: endOf(node.location) - 1 }));
    // Some method that we take to be private may now be public.
    if (!names && visibility === "public") collector.open(table.body, side);
    for (const given of names ?? []) {
      collector.addMethod(table, { kind: "visibility", ...methodEntry(given, table, context), visibility });
    }
    return names ?? [];
  });
}

function section(mode: Section["mode"]): Idiom {
  return {
    receiver: "module",
    rewrite: (call) => {
      const { collector, context, table, args } = call;
      if (args.length === 0 && context.role !== "method") context.section.mode = mode;
      const names = changeVisibility(call, table.side, mode === "moduleFunction" ? "private" : mode);
      if (mode !== "moduleFunction") return;
      for (const given of names) copyToSingleton(collector, given, table, context);
      if (names.length < args.length) collector.open(table.body, "singleton");
    },
  };
}

function classMethodVisibility(visibility: Visibility): Idiom {
  return { receiver: "module", rewrite: (call) => void changeVisibility(call, "singleton", visibility) };
}

export const VISIBILITY_IDIOMS: Idioms = {
  public: section("public"),
  protected: section("protected"),
  private: section("private"),
  module_function: section("moduleFunction"),
  public_class_method: classMethodVisibility("public"),
  private_class_method: classMethodVisibility("private"),
};
