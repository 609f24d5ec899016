import type { Framework } from "../framework.js";
import { LOCK_FILE_NAME, lockedGems } from "../lock-file.js";
import { annotateRails } from "./annotate.js";
import { INPUTS } from "./application.js";
import { declareRails } from "./declare.js";
import { reportSuspect } from "./gems/suspects.js";
import { COMPUTED_IDIOMS } from "./idioms/computed.js";
import { addInnerCalls } from "./idioms/inner-calls.js";
import { MACRO_IDIOMS } from "./idioms/macros.js";
import { RAILS_MIXIN_IDIOMS } from "./idioms/mixins.js";
import { SQL_IDIOMS } from "./idioms/sql-names.js";
import { PART_FOLDERS, RAILS_GEMS } from "./names.js";
import { noticesOf } from "./notices.js";
import { ASSOCIATION_RULES } from "./rules/associations.js";
import { ATTRIBUTE_RULES } from "./rules/attributes.js";
import { CALLBACK_RULES } from "./rules/callbacks.js";
import { shiftDate } from "./rules/dates.js";
import { checkEnumeration } from "./rules/enums.js";
import { FORWARDING_RULES } from "./rules/forwarding.js";
import { LINKED_RECORD_RULES } from "./rules/linked-records.js";
import { checkListedKeys } from "./rules/options.js";
import { PARAMETER_RULES } from "./rules/parameters.js";
import { PRESENT_ATTRIBUTE_RULES } from "./rules/present-attributes.js";
import { QUERY_RULES } from "./rules/queries.js";
import { STATUS_RULES } from "./rules/statuses.js";
import { VALIDATION_RULES } from "./rules/validations.js";
import { railsSignatures } from "./signatures.js";

/** Rails loads these large gems for its own ends. Reading them would double the time of a first check, so they are untyped. */
const UNREAD_GEMS = ["bootsnap", "drb", "irb", "mail", "psych", "rdoc", "reline"];

export const RAILS: Framework = {
  name: "rails",
  // An engine or a plugin locks Rails too, but has no application of its own.
  detect: (read) => {
    const application = read("config/application.rb") ?? read("config/application.gl");
    if (application === undefined) return false;
    return application.includes("Rails::Application") || lockedGems(read(LOCK_FILE_NAME)).has("railties");
  },
  gems: [...RAILS_GEMS, ...UNREAD_GEMS],
  features:
    /^(rails|bootsnap|bundler|abstract_controller|action_(cable|controller|dispatch|mailbox|mailer|pack|text|view)|active_(job|model|record|storage|support))(\/|$)/,
  libraries: `base64 bigdecimal cgi date digest erb fileutils forwardable ipaddr json logger monitor pathname
    securerandom set singleton tempfile time timeout tmpdir uri yaml`.split(/\s+/),
  autoloads: [
    ...["", ...PART_FOLDERS.map((folder) => `${folder}/*/`)].flatMap((part) => [
      `${part}app/**/*.{rb,gl}`,
      `${part}lib/**/*.{rb,gl}`,
    ]),
    "config/application.{rb,gl}",
    "config/initializers/**/*.{rb,gl}",
  ],
  templates: ["lib/generators/**/templates", "lib/templates"],
  inputs: INPUTS,
  annotate: annotateRails,
  idioms: { ...MACRO_IDIOMS, ...COMPUTED_IDIOMS, ...RAILS_MIXIN_IDIOMS, ...SQL_IDIOMS },
  amend: addInnerCalls,
  signatures: railsSignatures,
  declare: declareRails,
  diagnose: noticesOf,
  rules: {
    ...ASSOCIATION_RULES,
    ...ATTRIBUTE_RULES,
    ...CALLBACK_RULES,
    ...FORWARDING_RULES,
    ...LINKED_RECORD_RULES,
    ...PARAMETER_RULES,
    ...PRESENT_ATTRIBUTE_RULES,
    ...QUERY_RULES,
    ...STATUS_RULES,
    ...VALIDATION_RULES,
    "rails/enumeration": checkEnumeration,
    "rails/keys": checkListedKeys,
    "rails/shift": shiftDate,
    "rails/suspect": reportSuspect,
  },
};
