// What a method does that its type cannot say, written above it or before an overload: `%a{gloss: stores}`.
// `%a{gloss: yields-once} def synchronize: ...` gives traits to a method whose types are declared elsewhere.

/** Each trait, with the others that it implies. */
const TRAITS = {
  /** It changes its receiver. */
  mutates: [],
  /** It may put new values into its receiver. */
  adds: ["mutates"],
  /** What it puts in is its argument, or its two arguments as a key and a value. */
  stores: ["adds", "mutates"],
  /** It may take elements out of its receiver. */
  removes: ["mutates"],
  /** It takes every nil out of its receiver. */
  "removes-nil": ["removes", "mutates"],
  /** It replaces each element of its receiver with its block's result. */
  "maps-in-place": ["adds", "mutates"],
  /** Afterwards, nothing is known of its receiver's elements. */
  reshapes: ["adds", "removes", "mutates"],

  /** It gives one element, chosen by its position or key. */
  picks: [],
  /** It gives nil only if its receiver is empty. */
  "nil-if-empty": [],
  /** Its argument is a key to look for, so one of another type does no harm. */
  "looks-up": [],
  /** Its result holds the elements for which its block is true. */
  selects: [],
  /** Its result holds the elements for which its block is false. */
  rejects: [],
  /** It compares its receiver's elements with `<=>`, unless a block does that. */
  orders: [],
  /** It compares its block's results with `<=>`. */
  "orders-by-block": [],
  /** It adds up its receiver's elements, or its block's results. */
  sums: [],
  /** Without a block, it combines its receiver's elements by the method that its last argument names. */
  folds: [],
  /** It takes each element, or each result of its block, as a key and a value. */
  "takes-pairs": [],

  /** It calls the method that its first argument names, with the other arguments. */
  sends: [],
  /** It gives an object for the method that its argument names. */
  "names-method": [],
  /** It gives an Enumerator over what the method that its first argument names would yield. */
  enumerates: [],
  /** It reaches only public methods. */
  "only-public": [],
  /** It gives its receiver the methods of the modules that are its arguments. */
  extends: [],

  /** It runs its block on the caller's `self`. */
  "keeps-self": [],
  /** It runs its block before it returns, any number of times. Having a form that gives an Enumerator says the same. */
  "yields-now": ["keeps-self"],
  /** It runs its block exactly once before it returns, and rescues nothing that the block raises. */
  "yields-once": ["keeps-self"],
  /** It runs its block once before it returns, but may rescue what the block raises. */
  "yields-once-rescuing": ["keeps-self"],
  /** It runs its block with its receiver as `self`. */
  "runs-on-receiver": [],
  /** Its block becomes the body of a method: of its receiver's instances, or with `runs-on-receiver` of the receiver. */
  "defines-method": [],
  /** Its block is the body of a new class or module. */
  "defines-module": [],

  /** Its body is a test, from which a guard may be inferred. */
  tests: [],
  /** Its body raises under some condition, from which a guard may be inferred. */
  asserts: [],
} as const;

export type Trait = keyof typeof TRAITS;

export const NO_TRAITS: readonly Trait[] = [];

const PREFIX = "gloss:";

function isTrait(word: string): word is Trait {
  return Object.hasOwn(TRAITS, word);
}

/** The traits that some annotations name or imply. Other words are skipped, since a later Gloss may have written them. */
export function readTraits(annotations: readonly string[] = []): readonly Trait[] {
  const named = annotations
    .flatMap((text) => (text.startsWith(PREFIX) ? text.slice(PREFIX.length).split(/\s+/) : []))
    .filter(isTrait);
  return named.length > 0 ? [...new Set(named.flatMap((trait): Trait[] => [trait, ...TRAITS[trait]]))] : NO_TRAITS;
}
