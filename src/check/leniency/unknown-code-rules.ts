import type { Leniencies } from "./leniency.js";

/** Leniencies about inferred types, missing names, and code that Gloss cannot see. */
export const UNKNOWN_CODE_LENIENCIES = {
  "any-member-has-it": {
    accepts:
      "A method that only some of the classes of an unannotated variable, constant or result have, if one of them is the project's.",
    reason: "Which class it holds mostly follows from other state, which the code has tested.",
    upTo: "default",
  },
  "supplied-below": {
    accepts: "A call on `self` of a method that only a subclass has, or a class that includes the module.",
    reason: "Base classes and mixins leave methods to those classes without declaring them.",
    upTo: "strict",
  },
  "added-through-variable": {
    accepts: "On any class, a method that the project adds to a class in a variable, as by `klass.include(Audited)`.",
    reason: "Which classes the variable holds is not followed.",
    upTo: "strict",
  },
  "setting-named-like-reader": {
    accepts: "Arguments for an `attr_reader` of `self`, in a block that may run on another object.",
    reason: "A DSL's settings often have the names of the readers around them.",
    upTo: "default",
  },
  "may-be-a-subclass": {
    accepts:
      "A method that only a subclass has, on a gem's class without signatures, a partly untyped value or an element of an unannotated variable.",
    reason: "No one wrote that type: it is only the nearest class that Gloss could tell.",
    upTo: "default",
  },
  "placeholder-method": {
    accepts:
      "Any use of the result of a method that is empty, gives only nil, or only raises `NotImplementedError` or `NoMethodError`.",
    reason: "It is a hook, which code outside the project may override.",
    upTo: "strict",
  },
  "other-rubies": {
    accepts: "The constants `JRuby`, `JRUBY_VERSION`, `Java`, `Rubinius`, `Truffle` and `TruffleRuby`.",
    reason: "Code for another Ruby stands behind a test of `RUBY_ENGINE`.",
    upTo: "strict",
  },
} as const satisfies Leniencies;
