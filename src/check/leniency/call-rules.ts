import type { Leniencies } from "./leniency.js";

/** Leniencies about calls, arguments, subtyping and definitions. */
export const CALL_LENIENCIES = {
  "nil-beside-untyped": {
    accepts: "`nil`, `true` or `false` in a union that also has an `untyped` member.",
    reason: "In unannotated code they mostly mark a case that the caller has already ruled out.",
    upTo: "default",
  },
  "partly-inferred": {
    accepts:
      "Any use of an unannotated method's result, variable or constant whose inferred type has an `untyped` member.",
    reason: "Such a type covers every value that the code ever puts there, and one use meets only some of them.",
    upTo: "strict",
  },
  "rbs-override-types": {
    accepts:
      "In plain Ruby, an override whose parameter takes only part of what the overridden method takes. A `sig` block without `override` may have any types.",
    reason: "Other checkers ask for no more, so signatures are written that way.",
    upTo: "default",
  },
  "mixed-collection": {
    accepts: "Any use of one element picked from an unannotated collection that holds several classes, or nil.",
    reason: "Whoever picks by position or key knows what is there.",
    upTo: "strict",
  },
  "preallocated-array": {
    accepts: "Any use of the elements of an unannotated array that holds only nil.",
    reason: "`[nil] * size` makes room for values that come later.",
    upTo: "strict",
  },
  "literal-may-have-grown": {
    accepts:
      "Reading a position or key that an unfrozen array or hash literal lacks, unless it is a near miss of a key that it has.",
    reason: "Other code may have added it.",
    upTo: "strict",
  },
  "collection-as-tuple": {
    accepts:
      "An unannotated Array where a tuple is wanted, or an unannotated Hash where a record is, if its contents may fit.",
    reason: "Its length and keys are not known.",
    upTo: "strict",
  },
  "covariant-collections": {
    accepts:
      "An `Array[Integer]` where an `Array[Numeric]` is wanted, and the same for other generic classes of libraries.",
    reason: "Most methods only read the collections that they are given.",
    upTo: "strict",
  },
  "zero-among-floats": {
    accepts: "A Float that may still be the literal `0`.",
    reason: "That is how a sum of Floats starts, and `0` serves wherever `0.0` does.",
    upTo: "strict",
  },
  "library-may-fit": {
    accepts:
      "An argument or block result for a library's method that may fit it, such as a `Numeric` for an `Integer`, or a Hash for keywords; but not what is added to a collection of a written type.",
    reason: "Libraries convert what they are given, and their signatures say less than they take.",
    upTo: "default",
  },
  "shipped-signatures": {
    accepts:
      "Against the signatures that ship with Ruby: an argument that may fit, a string for a symbol, a `Pathname` for a string, nil for an optional argument, and as many arguments as Ruby's own method takes.",
    reason: "They are often narrower than the methods.",
    upTo: "strict",
  },
  "library-without-block": {
    accepts: "Calling a library's method without the block that its signature asks for.",
    reason: "Signatures often leave out the form that gives an Enumerator.",
    upTo: "strict",
  },
  "lookup-by-other-key": {
    accepts: "Looking in a Hash for a key that may be nil or of another type.",
    reason: "The lookup only finds nothing. A key that can never be there is still reported.",
    upTo: "strict",
  },
  "key-taken-from-record": {
    accepts: "Deleting a key that a record type requires.",
    reason: "Options are often taken out of their hash as they are used.",
    upTo: "default",
  },
  "overridden-result": {
    accepts: "Any use of the result of an unannotated method that a subclass overrides with a different one.",
    reason: "The method promises nothing, and the caller may know which class it has.",
    upTo: "strict",
  },
  "unannotated-override": {
    accepts: "An override that does not fit, unless it says `override` or both methods have types.",
    reason: "Ruby lets a subclass differ.",
    upTo: "default",
  },
  "class-method-override": {
    accepts: "A class method with other types than the one that it overrides, unless it says `override`.",
    reason: "Class methods are mostly called on a class that is named, as factories are.",
    upTo: "default",
  },
  "responds-to-more": {
    accepts: "Any method on a value, after `respond_to?` has found one that its type lacks.",
    reason: "The value is then of some class that its type does not name, and one method stands for the rest.",
    upTo: "strict",
  },
  "self-without-subclass": {
    accepts:
      "An instance of the method's own class for a result of `self` or `instance`, while no subclass inherits the method.",
    reason: "Without a subclass, the two are the same.",
    upTo: "default",
  },
  "self-of-includer": {
    accepts:
      "Passing a module's `self` where one of the classes that include it is wanted. If no class includes it, where any class is wanted.",
    reason: "A mixin is written for its includers, and seldom says so.",
    upTo: "strict",
  },
  "mixin-need-met-below": {
    accepts: "A class that lacks what its mixin needs, if a subclass has it.",
    reason: "Such a class is only meant to be inherited from.",
    upTo: "default",
  },
  "correlated-parameters": {
    accepts: "In the body of a method whose overloads differ in several parameters, any use of those parameters.",
    reason: "One parameter's type depends on another's, and the checker does not follow that.",
    upTo: "strict",
  },
  "sent-to-subclass": {
    accepts:
      "`send`, `method` or `to_enum` with a name that only a subclass has, or on a value known only as `Object` or by a module.",
    reason: "Reflection is how Ruby code calls what a type does not promise.",
    upTo: "strict",
  },
  "block-on-unknown-self": {
    accepts:
      "Unknown names in a block that is given to an untyped receiver, or to a method that takes `&block` without a type.",
    reason: "The method may run the block on another object.",
    upTo: "strict",
  },
  "shadowed-kernel-method": {
    accepts:
      "Any arguments for Kernel's methods, such as `format` and `system`, where `self` may have its own method of that name. That is so in a block that may run on another object, in a module whose includer has such a method or that writes `self.` before it, and in a call with a block that Kernel's method does not take.",
    reason: "Such names are common in DSLs.",
    upTo: "strict",
  },
  "subclass-initialize": {
    accepts:
      "Arguments for `new` in a class method, or for `self.class.new`, that a subclass's own `initialize` takes.",
    reason: "The call is mostly meant for the subclasses.",
    upTo: "strict",
  },
  "library-result": {
    accepts: "Any use of a result that a library declares as `void` or `top`.",
    reason: "Signatures often say so of methods whose results are in common use.",
    upTo: "strict",
  },
  "any-proc-or-class": {
    accepts: "A `Proc` for any proc type, and a `Class` or `Module` for any `singleton(...)`.",
    reason: "They say nothing about which one it is, much as `untyped` does.",
    upTo: "strict",
  },
  "bare-object": {
    accepts: "Any method on the result of `Object.new`.",
    reason: "Such an object is made to be given methods of its own.",
    upTo: "strict",
  },
  "extended-constant": {
    accepts: "Any method on the object in a constant, if some code calls `extend` on that constant.",
    reason: "The object then has more methods than its class.",
    upTo: "strict",
  },
  "block-of-overloads": {
    accepts: "A block that does not fit the chosen overload, if another overload takes a block and as many arguments.",
    reason: "The overload is chosen before the block is checked.",
    upTo: "strict",
  },
} as const satisfies Leniencies;
