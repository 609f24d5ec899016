import type { OpenCause } from "../../resolve/environment.js";
import type { Place } from "../../source/span.js";

/** Why the method of a call was not found. Calls with the same `text` are counted together. */
export interface Cause {
  readonly text: string;
  readonly advice: string;
  /** Where to act. Without it, the first such call is shown. */
  readonly place?: Place;
}

const DECLARE = "Declare the methods that you call in a signature file.";
const INSTALL = "Install the gem that defines it and require it, or list it under `libraries` in .gloss.yml.";

export const CAUSES = {
  parameter: { text: "the receiver comes from a parameter without a type", advice: "Annotate the parameter." },
  variable: {
    text: "the receiver comes from a variable whose type cannot be inferred",
    advice: "Declare the variable's type, or annotate what is assigned to it.",
  },
  element: {
    text: "the receiver comes out of a collection or block whose contents are untyped",
    advice: "Give the collection a type where it is made.",
  },
  expression: {
    text: "the receiver is an expression of unknown type",
    advice: "Assert its type, or annotate its parts.",
  },
  self: {
    text: "`self` is not known: the call is in a block that may run on another object, or in a mixin",
    advice:
      "Give the block a `[self: T]` type in the signature of the method that takes it, or the module a self type.",
  },
  missing: {
    text: "the receiver's type has no such method",
    advice: "`gloss check --strictness default` reports these.",
  },
} as const satisfies Record<string, Cause>;

export function unknownConstant(name: string): Cause {
  return { text: `\`${name}\` is defined in code that Gloss has not read`, advice: INSTALL };
}

export function untypedResult(label: string, place: Place | undefined, isOwn: boolean): Cause {
  const advice = isOwn ? "Annotate its parameters or its result." : "Declare its result in a signature file.";
  return { text: `the result of ${label} is untyped`, advice, place };
}

export function openModule({ kind, module, name, place }: OpenCause): Cause {
  const owner = `\`${module}\``;
  switch (kind) {
    case "unknown-ancestor":
      return name === undefined
        ? {
            text: `${owner} has a computed superclass or mixin`,
            advice: "Name the ancestor, or declare it in a signature file.",
            place,
          }
        : unknownConstant(name);
    case "unknown-library":
      return { text: `a library that Gloss has not read may add to ${owner}`, advice: INSTALL, place };
    case "partial-signatures":
      return { text: `${owner} is known only from signatures, which may leave methods out`, advice: INSTALL, place };
    case "method-missing":
    case "forwarding":
      return { text: `${owner} has \`method_missing\``, advice: DECLARE, place };
    case "native-extension":
      return { text: `${owner} is partly a native extension`, advice: DECLARE, place };
    case "computed-definition":
      return { text: `${owner} defines methods under computed names`, advice: DECLARE, place };
    case "class-body-call":
      return { text: `${owner} calls \`${name ?? ""}\`, which may define methods`, advice: DECLARE, place };
  }
}
