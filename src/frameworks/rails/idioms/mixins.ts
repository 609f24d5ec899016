// Mixins that would otherwise be unknown, and so open every class below the one that has them.

import * as ruby from "../../../frontend/ruby/nodes.js";
import { type Context, methodEntry } from "../../../index/collector.js";
import type { Idiom, Idioms } from "../../../index/idioms/idiom.js";
import { MIXIN_IDIOMS, mixIn } from "../../../index/idioms/mixins.js";
import { constantPath, spread } from "../../../index/literal-nodes.js";
import { URL_HELPERS } from "../names.js";
import { callerOf } from "./callers.js";
import { recordForms } from "./computed.js";

function isUrlHelpers(node: ruby.Node): boolean {
  if (!(node instanceof ruby.CallNode) || node.name !== "url_helpers") return false;
  const routes = node.receiver;
  return (
    routes instanceof ruby.CallNode && routes.name === "routes" && !constantPath(routes.receiver)?.endsWith("Engine")
  );
}

/** Tasks and tests, which a running application does not load. */
const SIDE_FILE = /\.rake$|_(spec|test)\.(rb|gl)$|(spec|test|rails)_helper\.(rb|gl)$/;

function withUrlHelpers(receiver: Idiom["receiver"]): Idiom {
  return {
    receiver,
    applies: (args, _, { role }) => role === "top" || spread(args).some(isUrlHelpers),
    rewrite: (call) => {
      const { collector, table } = call;
      // An unknown mixin of `Object` excuses every call without a receiver, unless it is made only when code runs.
      const isAside = call.context.role === "top" && !call.node.receiver && SIDE_FILE.test(collector.file.path);
      const context: Context = isAside ? { ...call.context, role: "method" } : call.context;
      for (const node of spread(call.args).reverse()) {
        const target = {
          path: `::${URL_HELPERS}`,
          args: [],
          span: collector.file.spanOf(call.node.messageLoc ?? node.location),
        };
        if (isUrlHelpers(node)) collector.body(table.body).mixins.push({ how: "include", side: table.side, target });
        else mixIn({ ...call, context }, "include", node);
      }
    },
  };
}

/** The methods of `Module.new { ... }`, if its block holds nothing else. */
function methodsOf([module, other]: readonly ruby.Node[]): ruby.DefNode[] | undefined {
  const isNew = module instanceof ruby.CallNode && module.name === "new" && constantPath(module.receiver) === "Module";
  const body = isNew && !other && module.block instanceof ruby.BlockNode ? module.block.body : undefined;
  if (!(body instanceof ruby.StatementsNode)) return undefined;
  const methods = body.body.filter((each) => each instanceof ruby.DefNode).filter(({ receiver }) => !receiver);
  return methods.length === body.body.length ? methods : undefined;
}

/** Initializers patch Rails with `Base.prepend(Module.new { ... })`. As an unknown mixin, it would open every subclass. */
const patch: Idiom = {
  receiver: "module",
  applies: (args) => methodsOf(args) !== undefined,
  rewrite: ({ collector, context, table, args }) => {
    for (const { name, nameLoc } of methodsOf(args) ?? []) {
      const given = { name, span: collector.file.spanOf(nameLoc), offset: nameLoc.startOffset };
      const entry = { ...methodEntry(given, table, context), conditional: true, visibility: "public" } as const;
      collector.addMethod(table, { kind: "generated", ...entry, overloads: [] });
    }
    collector.open(table.body, "variables");
  },
};

/** A macro that mixes in a module that it makes, or is given, opens only the classes that call it. */
function inMacro(receiver: Idiom["receiver"], name: string): Idiom {
  return {
    receiver,
    applies: (args, _, { enclosing }) =>
      enclosing !== undefined && args.every((each) => !constantPath(each) && !(each instanceof ruby.SelfNode)),
    rewrite: (call) => {
      if (!callerOf(call) || methodsOf(call.args)) return MIXIN_IDIOMS[name]?.rewrite(call);
      const parts = [{ kind: "computed", span: call.collector.file.spanOf(call.node.location) }] as const;
      recordForms(call, [
        { side: "instance", parts },
        { side: "singleton", parts },
      ]);
    },
  };
}

function either(first: Idiom, second: Idiom): Idiom {
  return {
    receiver: first.receiver,
    applies: (...given) => Boolean(first.applies?.(...given) || second.applies?.(...given)),
    rewrite: (call) => (first.applies?.(call.args, call.node, call.context) ? first : second).rewrite(call),
  };
}

export const RAILS_MIXIN_IDIOMS: Idioms = {
  include: either(withUrlHelpers("module"), inMacro("module", "include")),
  extend: either(withUrlHelpers("object"), inMacro("object", "extend")),
  prepend: either(patch, inMacro("module", "prepend")),
};
