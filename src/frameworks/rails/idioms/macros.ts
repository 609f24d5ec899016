// Rails' macros, where the indexer must know more of one than its name and arguments.

import * as ruby from "../../../frontend/ruby/nodes.js";
import { argumentNodes, isOnSelf, literalName, statementsOfLambda } from "../../../frontend/ruby/parts.js";
import { walk } from "../../../frontend/ruby/walk.js";
import { bodyCall, recordBodyCall } from "../../../index/body-calls.js";
import type { Context } from "../../../index/collector.js";
import type { BodyCall } from "../../../index/file-summary.js";
import { DEFINE_METHOD, DEFINE_SINGLETON_METHOD } from "../../../index/idioms/dynamic.js";
import type { Idiom, IdiomCall, Idioms } from "../../../index/idioms/idiom.js";
import { constantPath } from "../../../index/literal-nodes.js";
import { enterAsMethod } from "../../../index/method-blocks.js";
import { type LiteralEntry, optionsOf, positionalOf, textOf } from "../../../index/literal.js";
import { moduleTable } from "../../../index/receivers.js";
import { callerOf } from "./callers.js";
import { computedScope } from "./computed.js";
import { declareConcern } from "./concern.js";
import { FILLING_CALLBACKS, recordFills } from "./fills.js";
import { renamesKeys } from "./keys.js";
import { presentInScope } from "./scope-filters.js";
import { withTemplates } from "./templates.js";

const ASSOCIATIONS =
  "belongs_to has_one has_many has_and_belongs_to_many has_one_attached has_many_attached has_rich_text";
const DECLARING = `${ASSOCIATIONS} delegated_type scope enum attribute alias_attribute store store_accessor serialize
  composed_of has_secure_password has_secure_token accepts_nested_attributes_for define_model_callbacks class_attribute
  mattr_accessor mattr_reader mattr_writer cattr_accessor cattr_reader cattr_writer thread_mattr_accessor`;

/** Those that declare even with a constant for a receiver. `Cache.store` or `Query.scope` may be anything. */
const UNMISTAKABLE = /^(has_|belongs_to$|store_accessor$|alias_attribute$|class_attribute$|[mc]attr_)/;

const BEFORE = /^(prepend_|append_)?before_action$|^after_initialize$/;
const CALLBACKS = `before_action prepend_before_action append_before_action after_action after_initialize after_find
  before_validation after_validation before_save after_save before_create after_create before_update after_update
  before_destroy after_destroy after_commit before_perform`;

/** After one of these, a query has records with other attributes or methods, or is no longer a list of records. */
const RESHAPES = /^(select|reselect|from|group|extending|find_by_sql)$/;
const ENDS_A_QUERY =
  /^(first|last|take|sole|find\w*|pluck|pick|ids|count|size|sum|m..imum|average|to_a|\w*map|sort|sort_by|\w+[?!]|[-+|&])$/;

const LOAD_HOOKS: ReadonlyMap<string, string> = new Map([
  ["active_record", "ActiveRecord::Base"],
  ["active_record_relation", "ActiveRecord::Relation"],
  ["action_controller", "ActionController::Handling"],
  ["action_controller_base", "ActionController::Base"],
  ["action_controller_api", "ActionController::API"],
  ["action_dispatch_request", "ActionDispatch::Request"],
  ["action_mailer", "ActionMailer::Base"],
  ["action_view", "ActionView::Base"],
  ["active_job", "ActiveJob::Base"],
  ["action_cable_channel", "ActionCable::Channel::Base"],
  ["action_cable_connection", "ActionCable::Connection::Base"],
  ["active_support_test_case", "ActiveSupport::TestCase"],
]);

function each(names: string, idiom: Idiom): Idioms {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, idiom]));
}

/** Whether an enum's names are computed, or the lambda of a scope or association gives more than a plain relation. */
function isDynamic({ collector, context, name, args }: IdiomCall): boolean {
  if (name === "enum") return args.some(renamesKeys);
  const body = statementsOfLambda(args[1]);
  if (!body) return false;
  const last = body.body.at(-1);
  if (name === "scope" && last instanceof ruby.CallNode && ENDS_A_QUERY.test(last.name)) return true;
  const earlier = collector.body(context.table.body).calls.filter((each) => each.name === "scope" && each.isDynamic);
  let found = false;
  walk(body, (node) => {
    if (!(node instanceof ruby.CallNode)) return;
    const isOfColumns = node.name === "select" && argumentNodes(node).every((each) => each instanceof ruby.SymbolNode);
    found ||= RESHAPES.test(node.name) && !isOfColumns;
    found ||= earlier.some((scope) => textOf(scope.args[0]) === node.name);
    // A scope that starts from another class gives that class's records.
    let root: ruby.Node | null | undefined = node === last ? node : undefined;
    while (root instanceof ruby.CallNode) root = root.receiver;
    found ||= name === "scope" && constantPath(root) !== undefined;
  });
  return found;
}

function detailsOf(call: IdiomCall): Pick<BodyCall, "args" | "isDynamic" | "presentReaders"> {
  const args = withTemplates(call.collector.file, call.node, call.args, bodyCall(call).args);
  if (isDynamic(call)) return { args, isDynamic: true };
  const presentReaders =
    call.name === "scope" ? presentInScope(call.collector.file, statementsOfLambda(call.args[1])) : [];
  return presentReaders.length > 0 ? { args, presentReaders } : { args };
}

function declaring(call: IdiomCall): Context | undefined {
  const { collector, context, node, name } = call;
  // A macro of the project's own declares this for each class that calls it.
  const isInMacro = context.role !== "module" || callerOf(call) !== undefined;
  const macro = isInMacro && isOnSelf(node) ? context.enclosing : undefined;
  const isOnHost = isOnSelf(node) ? context.role === "module" : !constantPath(node.receiver) || UNMISTAKABLE.test(name);
  const table = !macro && isOnHost ? moduleTable(collector, node.receiver, context) : undefined;
  const isComputed = name === "scope" && call.args.length > 1 && literalName(call.args[0]) === undefined;
  const calls = macro ? (macro.calls ??= []) : table && collector.body(table.body).calls;
  if (isComputed) calls?.push(computedScope(call));
  else if (macro) calls?.push({ ...bodyCall(call), ...detailsOf(call), side: "instance" });
  else if (table) recordBodyCall({ ...call, table }, detailsOf(call));
  if (!(node.block instanceof ruby.BlockNode) || (!table && !isOnSelf(node))) return undefined;
  // The block of an association or a scope holds methods for the relation, and not for the model.
  const isExtension = name === "scope" || name.startsWith("has_");
  return isExtension && context.role === "module"
    ? collector.enterModule(node.block.location, collector.unknownTable(context), context)
    : undefined;
}

/** `"#{table_name_prefix}users"` as the text `{table_name_prefix}users`. Nothing if more than the affixes is computed. */
function withAffixes(node: ruby.Node | undefined): string | undefined {
  if (!(node instanceof ruby.InterpolatedStringNode)) return undefined;
  const parts = node.parts.map((part) => {
    const call = part instanceof ruby.EmbeddedStatementsNode ? part.statements?.body.at(-1) : undefined;
    const isAffix = call instanceof ruby.CallNode && isOnSelf(call) && /^table_name_(prefix|suffix)$/.test(call.name);
    return isAffix ? `{${call.name}}` : literalName(part);
  });
  return parts.includes(undefined) ? undefined : parts.join("");
}

function isInBodyWithBlock(_: unknown, node: ruby.CallNode, { role }: Context): boolean {
  return role === "module" && isOnSelf(node) && node.block instanceof ruby.BlockNode;
}

export const MACRO_IDIOMS: Idioms = {
  ...each(DECLARING, { receiver: "any", rewrite: declaring }),
  ...each(CALLBACKS, {
    receiver: "module",
    applies: isInBodyWithBlock,
    rewrite: (call) => enterAsMethod(call, BEFORE.test(call.name)),
  }),
  ...each(FILLING_CALLBACKS, {
    receiver: "module",
    applies: (_, node, { role }) => role === "module" && isOnSelf(node),
    rewrite: (call) => {
      recordFills(call);
      const isMethod = call.node.block instanceof ruby.BlockNode && CALLBACKS.split(/\s+/).includes(call.name);
      return isMethod ? enterAsMethod(call, BEFORE.test(call.name)) : recordBodyCall(call);
    },
  }),
  redefine_method: DEFINE_METHOD,
  redefine_singleton_method: DEFINE_SINGLETON_METHOD,
  // The states and events in the block stand in for the macro's arguments.
  ...each("aasm state_machine", {
    receiver: "module",
    applies: isInBodyWithBlock,
    rewrite: (call) => {
      const names: ruby.Node[] = [];
      walk(call.node, (node) => {
        if (node instanceof ruby.SymbolNode || (node instanceof ruby.StringNode && /^\w+$/.test(node.unescaped.value)))
          names.push(node);
      });
      recordBodyCall({ ...call, args: names });
    },
  }),
  "table_name=": {
    receiver: "module",
    applies: (args, node, { role }) => role === "module" && isOnSelf(node) && withAffixes(args[0]) !== undefined,
    rewrite: (call) => {
      const recorded = bodyCall(call);
      const args = [{ kind: "string", value: withAffixes(call.args[0]) ?? "", span: recorded.span }] as const;
      call.collector.body(call.table.body).calls.push({ ...recorded, args });
    },
  },
  with_options: {
    receiver: "module",
    applies: isInBodyWithBlock,
    rewrite: (call) => {
      const { context, node, table } = call;
      const [parameter] = node.block instanceof ruby.BlockNode && node.block.parameters ? node.block.locals : [];
      const hook = parameter === undefined ? context.hook : { parameter, body: table.body };
      const { args } = bodyCall(call);
      // Options in a constant or a variable are as unknown as those of `**options`.
      const unknown = positionalOf(args).map((value): LiteralEntry => {
        const splat = { kind: "splat", value, span: value.span } as const;
        return { key: splat, value: splat };
      });
      return { ...context, hook, sharedOptions: [...optionsOf(args), ...unknown] };
    },
  },
  concerning: {
    receiver: "module",
    applies: (args, node, context) => isInBodyWithBlock(args, node, context) && literalName(args[0]) !== undefined,
    rewrite: (call) => {
      const { collector, context, node, args, table } = call;
      const [first] = args;
      const path = literalName(first);
      if (!first || path === undefined || !node.block) return undefined;
      const span = collector.file.spanOf(first.location);
      const body = collector.addBody({ kind: "module", path, lexical: false }, context.lexicalBody);
      collector.body(body).span = span;
      collector.body(table.body).mixins.push({ how: "include", side: table.side, target: body });
      declareConcern(call, body, first);
      return collector.enterModule(node.block.location, { body, side: "instance" }, context);
    },
  },
  on_load: {
    receiver: "any",
    applies: (args, node) =>
      node.block instanceof ruby.BlockNode && /^(::)?ActiveSupport$/.test(constantPath(node.receiver) ?? ""),
    rewrite: ({ collector, context, node, args }) => {
      const path = LOAD_HOOKS.get(literalName(args[0]) ?? "");
      const body = collector.sharedBody(
        path ? { kind: "reference", path: `::${path}` } : { kind: "unknown" },
        context.lexicalBody,
      );
      const inside: Context = {
        ...context,
        role: "module",
        table: { body, side: "instance" },
        definition: undefined,
        section: { mode: "public" },
      };
      // Gems add to these classes too, so the calls in the block are not checked.
      return node.block ? collector.enter(node.block.location, inside, "unknown") : undefined;
    },
  },
};
