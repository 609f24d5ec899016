// What Gloss offers in place of forms that people bring from TypeScript, Java, Crystal and Sorbet.

export const FOREIGN_FORMS = {
  keyof: "Gloss has no `keyof`. Write the keys as a union of literals, such as `:name | :age`",
  typeof:
    "Gloss has no `typeof`. Name the type with `type Name = ...`; the type of a class itself is `singleton(Name)`",
  readonly: "Gloss has no `readonly`. Give a variable only an `attr_reader`, use `Data.define`, or `freeze` the value",
  final:
    "Gloss has no `final`. A `sealed class` can have no subclasses outside its project, and a value that is not to change is a constant",
  implements: "Gloss has no `implements`. A class names its interfaces after a colon: `class Cat < Pet : Named`",
  extends: "Gloss has no `extends`. A class names its superclass after `<`: `class Cat < Pet`",
  as: "Gloss has no `as`. Write `(value : Type)` to assert a type, or `(value : Type)!` to test it when the program runs",
  is: "`is` stands only in a guard's return type. To test a value, write `value.is_a?(Type)` or `value in Type`",
} as const;

export function notNilAdvice(expression: string): string {
  return `To assert that a value is not nil, put it in parentheses before the \`!\`: \`(${expression})!\``;
}
