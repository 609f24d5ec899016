import type { Leniencies } from "./leniency.js";

/** Leniencies about variables, branches and narrowing. */
export const FLOW_LENIENCIES = {
  "counting-index": {
    accepts: "`counts[word] += 1` where the key may be absent.",
    reason: "That is how a Hash with a default is used, and a written type cannot say that it has one.",
    upTo: "strict",
  },
  "block-has-run": {
    accepts: "A local that starts as nil and is assigned in a block, unless the block belongs to an iterator.",
    reason: "A method that takes a block mostly runs it, and few can be proved to.",
    upTo: "default",
  },
  "assigned-before-called": {
    accepts: "In a lambda or stored block, a local that is nil where it is written and is assigned further down.",
    reason: "The closure mostly runs after the assignment. One that a local holds is checked again where it is called.",
    upTo: "strict",
  },
  "assigned-by-a-block": {
    accepts: "A local that seems to be nil, if an earlier block assigns it and was given to a method that may keep it.",
    reason: "That method may have run the block since, or have rescued what it raised.",
    upTo: "default",
  },
  "assigned-before-raise": {
    accepts: "In `rescue` and `ensure`, a local that the body assigns.",
    reason: "Which assignments came before the exception is mostly plain to the programmer.",
    upTo: "default",
  },
  "guessed-subclass": {
    accepts: "A subclass's method after `is_a?(Base)`, on a value that is partly `untyped` and partly that subclass.",
    reason: "The values that the checker has not seen are mostly of the same class as those that it has.",
    upTo: "default",
  },
  "probed-name": {
    accepts:
      "A missing constant or method in code that `defined?`, `respond_to?` or the like guards, or that rescues `NameError`.",
    reason:
      "The code expects that the name may not exist. The test must stand in the same method or around it, or in a predicate that it calls.",
    upTo: "strict",
  },
  "set-by-writer": {
    accepts: "An `attr_accessor` whose type excludes nil, although nothing but its writer assigns it.",
    reason: "Whoever makes the object mostly sets it before reading it.",
    upTo: "default",
  },
  "linked-group": {
    accepts: "A regexp's group that is in one of several alternatives, or is optional together with other groups.",
    reason: "A test of another group mostly shows that it matched.",
    upTo: "default",
  },
  "same-condition": {
    accepts: "A local that is assigned only under a condition, where the method tests that condition's subject again.",
    reason: "Its uses mostly stand under the same condition.",
    upTo: "default",
  },
  "last-match": {
    accepts: "`$1`, `$&` and named captures, where no test of a literal regexp shows them to be there.",
    reason: "The code around them has mostly made sure of the match.",
    upTo: "default",
  },
  "paired-nil": {
    accepts:
      "Using `value` after `value, error = attempt`, where `attempt` returns one of several tuples and only some have nil there.",
    reason: "Which part is nil depends on the other part.",
    upTo: "default",
  },
  "long-enough-list": {
    accepts: "`first, second = list`, where the list may be too short.",
    reason: "Whoever takes a list apart mostly knows its length.",
    upTo: "default",
  },
  "yielded-list": {
    accepts: "A block that takes a yielded Array apart, as in `rows.each { |name, size| }`.",
    reason: "Rows mostly have one length, which only a tuple type can say.",
    upTo: "strict",
  },
  "likely-covered": {
    accepts:
      "Using the result of a `case`/`when` without `else` as if it could not be nil. Its clauses must cover each result of `%` or `<=>`, or each subclass of an abstract class, or its subject must be untyped.",
    reason: "The clauses are meant to cover all that can occur.",
    upTo: "strict",
  },
  "listed-values": {
    accepts:
      "A `case`/`in` without `else` that lists only some of the possible numbers, strings, symbols or array lengths.",
    reason: "The data mostly holds only those.",
    upTo: "default",
  },
  "split-member": {
    accepts: "A `case`/`in` without `else` whose clauses divide one type between them with `if`, ranges or `*`.",
    reason: "They mostly cover the whole type, and the checker cannot work out whether they do.",
    upTo: "strict",
  },
  "required-match": {
    accepts: "`value => pattern`, unless it can never match.",
    reason: "It is the programmer's own assertion, and raises if it is false.",
    upTo: "strict",
  },
  "steady-reader": {
    accepts: "A reader or index that is used after a test of it, as in `user.email && user.email.size`.",
    reason:
      "A reader mostly gives the same answer twice. Assigning to it, or calling a method that does, ends the narrowing.",
    upTo: "strict",
  },
  "closure-keeps-narrowing": {
    accepts: "A narrowed local in a block or lambda that is stored elsewhere and runs later.",
    reason: "The local is seldom assigned again. A lambda that stays in a local is checked again at each call.",
    upTo: "strict",
  },
  "set-up-on-demand": {
    accepts:
      "An instance variable that was nil, after a call to a method that assigns it, as in `connect unless @socket`.",
    reason: "That call is there to give it a value.",
    upTo: "default",
  },
  "assigned-before-read": {
    accepts: "An annotated instance variable that some method assigns, although `initialize` may leave it unset.",
    reason: "The order in which an object's methods are called cannot be seen.",
    upTo: "strict",
  },
  "untyped-is-present": {
    accepts: "A variable that may be nil, right after it is given an untyped value.",
    reason: "Nothing says that the value is nil.",
    upTo: "default",
  },
  "own-lookup": {
    accepts: "`table[key]` after `table.key?(key)`, where both methods are the project's own.",
    reason: "They mostly mean what they mean on a Hash.",
    upTo: "default",
  },
  "no-hidden-members": {
    accepts: "Telling the members of a union apart by `key?`, `respond_to?` or a module that only some include.",
    reason: "A value seldom has keys, methods or mixins beyond those of its type.",
    upTo: "strict",
  },
  "steep-cast": {
    accepts: "Whatever is assigned to `_`, `__any__` or `__skip__`.",
    reason: "That is how code written for Steep asks for no check.",
    upTo: "strict",
  },
  "presence-by-name": {
    accepts: "A value after `present?` or `blank?`, whoever defines those methods.",
    reason: "Wherever these two are defined, nil is blank.",
    upTo: "strict",
  },
  "tested-by-callers": {
    accepts:
      "The nil of a reader of `self` in a private method or a callback, if each call in the file comes after a test of that reader. A callback's `if:` and `unless:` count as tests.",
    reason: "Such a method is seldom called from anywhere else.",
    upTo: "default",
  },
  "picked-for-a-reader": {
    accepts:
      "The nil of `user.email`, where `user` passed a filter such as `select(&:email)`. In Rails also where it comes from a query or scope such as `where.not(email: nil)`, or was made with an `email`.",
    reason: "The value is seldom taken away again in between.",
    upTo: "default",
  },
  "guarded-by-filter": {
    accepts: "The nil that an unannotated `current_user`, or another `current_` method of a controller, may give.",
    reason: "A `before_action` has mostly turned away the requests that have none.",
    upTo: "default",
  },
} as const satisfies Leniencies;
