// The signatures that ship with Ruby often name one class where the method takes several, and leave out parameters.

import type { Environment } from "../../resolve/environment.js";
import { growable, instance, STRING, SYMBOL, union, UNTYPED } from "../../types/construct.js";
import type { Signature, Type } from "../../types/type.js";
import { findMember } from "../relations/members.js";
import { arityOf } from "../relations/signatures.js";
import type { Argument, Arguments } from "./arguments.js";
import type { Callee } from "./callee.js";
import { problemsOf, takesKeywords } from "./match.js";

/** What else such a signature may mean by a class, with the method that shows an argument to be of that kind. */
const STAND_INS: readonly (readonly [method: string, Type])[] = [
  ["to_path", STRING],
  ["id2name", STRING],
  ["intern", SYMBOL],
  ["readpartial", instance("IO")],
  ["write", instance("IO")],
  ["call", instance("Proc")],
];

/** The arguments, each as any of the types that it can pass for. */
export function withStandIns(environment: Environment, { overloads }: Callee, args: Arguments): Arguments {
  const widen = <Each extends Argument>(argument: Each, isOptional: boolean): Each => {
    const { type } = argument;
    // Nil mostly asks for the default, and a record's keys are mostly optional.
    if (type.kind === "nil") return isOptional ? { ...argument, type: UNTYPED } : argument;
    if (type.kind === "record") return { ...argument, type: growable("Hash", [UNTYPED, UNTYPED]) };
    const passesFor = STAND_INS.filter(([method]) => typeof findMember(environment, type, method) === "object");
    return { ...argument, type: union([type, ...passesFor.map(([, standIn]) => standIn)]) };
  };
  const required = Math.min(...overloads.map((each) => arityOf(each).least));
  return {
    ...args,
    positional: args.positional.map((each, index) => widen(each, index >= required)),
    keywords: args.keywords.map((each) => widen(each, true)),
    hash: args.hash && widen(args.hash, false),
  };
}

/** Whether Ruby's own method takes a count or a keyword that its signature does not. */
export function takesMoreThanDeclared({ method, overloads }: Callee, args: Arguments): boolean {
  if (!method?.actualShapes) return false;
  const isDeclared = (signature: Signature): boolean =>
    problemsOf(signature, args, () => true).length === 0 && (!args.hash || takesKeywords(signature));
  if (overloads.some(isDeclared)) return false;
  return method.actualShapes.some(({ least, most, anyKeywords }) => {
    const count = args.positional.length + (args.hash && !anyKeywords ? 1 : 0);
    return least <= count && count <= most;
  });
}
