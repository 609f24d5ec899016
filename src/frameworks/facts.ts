// The keys of `Additions.facts` that the checker itself reads. Any other key is for a framework's own rules.

/** A fact about a class with one type parameter: it hands the methods that it lacks to the class of that argument. */
export const FORWARDS_TO_CLASS = "forwards-to-class";

/** A fact about a module: one open class below it does not excuse an unknown call on `self`, while others are closed. */
export const KNOWN_BELOW = "known-below";

/** A fact about `Object`: names that class bodies call, and that no unread library is likely to define. */
export const SUSPECT_CALLS = "suspect-calls";

/** A fact about a class: the other classes that libraries take its instances for. */
export const STANDS_IN_FOR = "stands-in-for";

/** A fact about a class: the type of `self` in the lambda of `macro :name, -> { ... }` in its body. */
export function lambdaSelfFact(macro: string, name: string): string {
  return `lambda-self ${macro} ${name}`;
}

/** A fact about `Object`: the framework answers to names that nothing defines, so only a misspelling is worth a warning. */
export const INVENTS_NAMES = "invents-names";

/** A fact about `Object`: the framework's own modules that gain methods from the project, as from its routes. */
export const EXTENDED_MODULES = "extended-modules";

/** A fact about a module: those of its methods whose nil a filter has mostly ruled out before they are called. */
export const GUARDED_READERS = "guarded-readers";

/**
 * A fact about a class: those of its attributes that are not kept in an instance variable of their name. It also says
 * that the framework assigns no variable but those that have such a method, or that start with `_` or `current_`.
 */
export const ATTRIBUTES_WITHOUT_VARIABLES = "attributes-without-variables";
