import type { Leniencies } from "./leniency.js";

/** Leniencies about inferred types, missing names, and code that Gloss cannot see. */
export const UNKNOWN_CODE_LENIENCIES = {
  "any-member-has-it": {
    accepts:
      "A method that only some of the classes of an unannotated variable, constant or result have, if one of them is the project's. Likewise arguments that only some class objects take.",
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
  "run-by-a-tool": {
    accepts:
      "The tool's constants, and unknown calls outside classes, in a Rake file, `config.ru`, or the configuration of Puma, Unicorn, Capistrano or Whenever.",
    reason: "The tool loads itself before it runs the file. A misspelling of one of its methods is still reported.",
    upTo: "strict",
  },
  "adapter-for-host": {
    accepts:
      "Unknown top-level constants in a gem's adapter: a file in a folder under `lib` that uses one which the file is named after, or which another file tests with `defined?`.",
    reason: "Whoever loads the adapter has loaded that library.",
    upTo: "default",
  },
  "replaced-stream": {
    accepts: "A method of `StringIO` on `$stdin`, `$stdout` or `$stderr`, in a file that assigns that variable.",
    reason: "Tests capture output in this way.",
    upTo: "default",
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
