// The macros of ActiveSupport and ActiveModel, which any class may call.

import { isFalse, optionOf } from "../../index/literal.js";
import type { LocatedCall } from "../framework.js";
import { ANY_CALL, type Declarations, PREDICATE, READER, WRITER } from "./declarations.js";
import { declareAttribute, declaredType } from "./models/attributes.js";
import { own } from "./models/facts.js";
import { ACTIVE_MODEL_MACROS, type Macro, withName, withNames } from "./models/macros.js";
import { RECORD } from "./models/model.js";
import type { RailsProject } from "./project.js";

/** A value that a class and its instances share. */
function sharedValue(reads: boolean, writes: boolean, hasPredicate = false): Macro {
  return withNames((into, { name, place }, { args, side }) => {
    const isOn = (...options: string[]): boolean => !options.some((option) => isFalse(optionOf(args, option)));
    const add = (method: string, type: string, option: string): void => {
      into.classMethod(method, type, place);
      if (side === "instance" && isOn("instance_accessor", option)) into.method(method, type, place);
    };
    if (reads) add(name, READER, "instance_reader");
    if (writes) add(`${name}=`, WRITER, "instance_writer");
    if (hasPredicate && isOn("instance_predicate")) add(`${name}?`, PREDICATE, "instance_reader");
  });
}

const SHARED_VALUE = /^(?:thread_)?[mc]attr(?:_(reader|writer|accessor))?$/;

const MACROS: Readonly<Record<string, Macro>> = {
  ...ACTIVE_MODEL_MACROS,
  class_attribute: sharedValue(true, true, true),
  config_accessor: sharedValue(true, true),
  attr_internal: withNames((into, given) => into.accessor(given)),
  attr_internal_accessor: withNames((into, given) => into.accessor(given)),
  attr_internal_reader: withNames((into, { name, place }) => into.method(name, READER, place)),
  attr_internal_writer: withNames((into, { name, place }) => into.method(`${name}=`, WRITER, place)),
  identified_by: withNames((into, given) => into.accessor(given)),
  add_flash_types: withNames((into, { name, place }) => into.method(name, READER, place)),
  define_callbacks: withNames((into, { name, place }) => into.method(`_run_${name}_callbacks`, ANY_CALL, place)),
  delegate_missing_to: (into, { side }) => into.open(side),
  define_attribute_methods: (into) => into.open("instance"),
};

/** A model's own are part of its attributes. */
const OUTSIDE_RECORDS: Readonly<Record<string, Macro>> = {
  alias_attribute: withName((into, given) => declareAttribute(into, { ...given, type: {}, isColumn: false })),
};

const modelAttribute = withName((into, given, call) => {
  const type = declaredType(call);
  // Only ActiveRecord puts times in the application's zone.
  const base = type.base === "ActiveSupport::TimeWithZone" ? "Time" : type.base;
  declareAttribute(into, { ...given, type: { ...type, base }, isColumn: false });
});

function macroOf(project: RailsProject, module: string, { name }: LocatedCall): Macro | undefined {
  const shared = SHARED_VALUE.exec(name);
  if (shared) return sharedValue(shared[1] !== "writer", shared[1] !== "reader");
  const macro = own(MACROS, name);
  if (macro || project.inherits(module, RECORD)) return macro;
  if (name === "attribute" && project.inherits(module, "ActiveModel::Attributes")) return modelAttribute;
  return own(OUTSIDE_RECORDS, name);
}

export function declareSupport(into: Declarations, project: RailsProject, module: string): void {
  for (const call of project.callsOn(module)) macroOf(project, module, call)?.(into, call, project);
}
