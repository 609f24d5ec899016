// The smaller macros of models. Each declares methods that follow from its arguments alone.

import { isSet, type Literal, optionOf, textOf } from "../../../index/literal.js";
import { methodSyntax, namedSyntax, baseSyntax, UNKNOWN_BLOCK_SYNTAX, UNTYPED_SYNTAX } from "../../../index/syntax.js";
import type { LocatedCall } from "../../framework.js";
import { ANY_CALL, type Declarations, type Name, PREDICATE, READER, RELATION, rule, WRITER } from "../declarations.js";
import type { RailsProject } from "../project.js";

export type Macro = (into: Declarations, call: LocatedCall, project: RailsProject) => void;

/** A macro that takes one name. If that is computed, the class may have any method. */
export function withName(
  declare: (into: Declarations, given: Name, call: LocatedCall) => void,
  fallback?: string,
): Macro {
  return (into, call, project) => {
    const isOmitted = fallback !== undefined && (call.args[0]?.kind ?? "hash") === "hash";
    const given = isOmitted ? { name: fallback, place: { file: call.file, span: call.span } } : project.firstName(call);
    if (given) declare(into, given, call);
    else into.open("instance", "singleton");
  };
}

/** A macro that takes any number of names. */
export function withNames(declare: (into: Declarations, given: Name, call: LocatedCall) => void): Macro {
  return (into, call, project) => {
    const names = project.namesGiven(call);
    if (!names) into.open("instance", "singleton");
    for (const given of names ?? []) declare(into, given, call);
  };
}

const scope: Macro = (into, call, project) => {
  const given = project.firstName(call);
  if (!given) return into.open("singleton");
  const body = call.args[1];
  const parameters = body?.kind === "closure" ? body.parameters : undefined;
  const isRelation = !call.isDynamic && !call.block;
  const returns = isRelation ? namedSyntax("::ActiveRecord::Relation", baseSyntax("instance")) : UNTYPED_SYNTAX;
  const type = parameters
    ? [methodSyntax(parameters, returns, UNKNOWN_BLOCK_SYNTAX)]
    : `(?) -> ${isRelation ? RELATION : "untyped"}`;
  const annotations = call.presentReaders && rule(`filters ${call.presentReaders.join(" ")}`);
  into.add({ ...given, side: "singleton", type, annotations });
};

function storeAccessors(into: Declarations, call: LocatedCall, keys: readonly Name[] | undefined): void {
  const [prefix, suffix] = ["prefix", "suffix"].map((option) => {
    const affix = optionOf(call.args, option);
    return !isSet(affix) ? "" : textOf(affix?.kind === "boolean" ? call.args[0] : affix);
  });
  if (!keys || prefix === undefined || suffix === undefined) return into.open("instance");
  for (const { name: key, place } of keys) {
    const name = [prefix, key, suffix].filter(Boolean).join("_");
    into.accessor({ name, place });
    for (const method of [`${name}_changed?`, `saved_change_to_${name}?`]) into.method(method, PREDICATE, place);
    for (const end of ["change", "was", "before_last_save"]) into.method(`${name}_${end}`, READER, place);
    into.method(`saved_change_to_${name}`, READER, place);
  }
}

/** The associations that an attachment or a rich text brings. */
export function impliedAssociations({ name: macro, args }: LocatedCall): string[] {
  const name = textOf(args[0]);
  if (name === undefined) return [];
  if (macro === "has_one_attached") return [`${name}_attachment`, `${name}_blob`];
  if (macro === "has_many_attached") return [`${name}_attachments`, `${name}_blobs`];
  return macro === "has_rich_text" ? [`rich_text_${name}`] : [];
}

function attachment(reader: string, ...scopes: string[]): Macro {
  return withName((into, given, call) => {
    const { name, place } = given;
    into.accessor(given, "instance", reader);
    if (call.name === "has_rich_text") into.method(`${name}?`, PREDICATE, place);
    for (const each of scopes) into.classMethod(each.replace("%", name), `() -> ${RELATION}`, place);
    for (const association of impliedAssociations(call)) {
      into.accessor({ name: association, place });
      if (association.endsWith("s")) into.accessor({ name: `${association.slice(0, -1)}_ids`, place });
      else
        into.allow("instance", (method) => /^(?:build|create|reload|reset)_(\w+)!?$/.exec(method)?.[1] === association);
    }
  });
}

function validationAccessors(into: Declarations, call: LocatedCall, project: RailsProject): void {
  const has = (kind: string): Literal | boolean | undefined =>
    call.name === `validates_${kind}_of` || optionOf(call.args, kind);
  if (!has("confirmation") && !has("acceptance")) return;
  withNames((_, { name, place }) => {
    if (has("confirmation")) into.accessor({ name: `${name}_confirmation`, place });
    if (has("acceptance")) into.allow("instance", (method) => method === name || method === `${name}=`);
  })(into, call, project);
}

/** Those that `ActiveModel` has too. */
export const ACTIVE_MODEL_MACROS: Readonly<Record<string, Macro>> = {
  has_secure_password: withName((into, given) => {
    const { name, place } = given;
    for (const each of [name, `${name}_confirmation`, `${name}_challenge`]) {
      into.accessor({ name: each, place }, "instance", "%a{implicitly-returns-nil} () -> ::String");
    }
    const authenticate = "(untyped password) -> (self | false)";
    into.method(`authenticate_${name}`, authenticate, place);
    if (name === "password") into.method("authenticate", authenticate, place);
    for (const end of ["salt", "reset_token", "reset_token_expires_in"]) into.method(`${name}_${end}`, READER, place);
    into.classMethod(`find_by_${name}_reset_token`, "(untyped token) -> instance?", place);
    into.classMethod(`find_by_${name}_reset_token!`, "(untyped token) -> instance", place);
  }, "password"),
  define_model_callbacks: withNames((into, { name, place }) => {
    for (const kind of ["before", "around", "after"]) into.classMethod(`${kind}_${name}`, ANY_CALL, place);
    into.method(`_run_${name}_callbacks`, ANY_CALL, place);
    // Extending ActiveModel::Callbacks includes ActiveSupport's.
    into.allow("instance", /^(run|_\w+)_callbacks$/);
    into.allow("singleton", /^(set|skip)_callback$|^(reset|define|_\w+)_callbacks$/);
  }),
  validates: validationAccessors,
  "validates!": validationAccessors,
  validates_confirmation_of: validationAccessors,
  validates_acceptance_of: validationAccessors,
  attribute_method_prefix: (into) => into.open("instance"),
  attribute_method_suffix: (into) => into.open("instance"),
  attribute_method_affix: (into) => into.open("instance"),
};

export const RECORD_MACROS: Readonly<Record<string, Macro>> = {
  scope,
  store: (into, call, project) => {
    const keys = optionOf(call.args, "accessors");
    if (keys) storeAccessors(into, call, project.namesIn(keys, call));
  },
  store_accessor: (into, call, project) => storeAccessors(into, call, project.namesGiven(call, 1)),
  has_secure_token: withName((into, { name, place }) => into.method(`regenerate_${name}`, READER, place), "token"),
  accepts_nested_attributes_for: withNames((into, { name, place }) =>
    into.method(`${name}_attributes=`, WRITER, place),
  ),
  composed_of: withName((into, given) => into.accessor(given)),
  has_one_attached: attachment("() -> ::ActiveStorage::Attached::One", "with_attached_%"),
  has_many_attached: attachment("() -> ::ActiveStorage::Attached::Many", "with_attached_%"),
  has_rich_text: attachment(READER, "with_rich_text_%", "with_rich_text_%_and_embeds"),
};
