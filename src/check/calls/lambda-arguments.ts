import * as ruby from "../../frontend/ruby/nodes.js";
import { UNTYPED } from "../../types/construct.js";
import { mapType } from "../../types/substitute.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { hint } from "../expressions/expectations.js";
import { alternatives } from "../relations/alternatives.js";
import { filterType, IS_NIL } from "../relations/filters.js";
import { findMember } from "../relations/members.js";
import { shapeOf } from "../relations/shape.js";
import { dealParameters, keywordParameter } from "../relations/signatures.js";
import { isUnknown } from "../relations/solver.js";
import { isSubtype } from "../relations/subtype.js";
import { makesClosure } from "../syntax.js";
import { type Argument, type Arguments, checkArguments, NO_ARGUMENTS } from "./arguments.js";
import { type Callee, constructorCallee, instantiate, methodCallee, signatureCallee } from "./callee.js";
import { lambdaGivenBy } from "./framework-rules.js";
import { countFits, problemsOf } from "./match.js";
import { PROC_CALLS } from "./method-objects.js";

/** Walks a call's arguments, its lambdas last: the other arguments may tell what those are called with. */
export function checkArgumentsFor(
  checker: Checker,
  receiver: Type,
  name: string,
  nodes: readonly ruby.Node[],
): Arguments {
  if (nodes.length === 0) return NO_ARGUMENTS;
  const last = nodes.at(-1);
  const values =
    last instanceof ruby.KeywordHashNode
      ? last.elements.flatMap((each) =>
          each instanceof ruby.AssocNode && each.key instanceof ruby.SymbolNode ? [each.value] : [],
        )
      : [];
  if (!nodes.some(makesClosure) && !values.some(makesClosure)) return checkArguments(checker, nodes);
  const lambdas = [...nodes, ...values].filter(makesClosure);
  const callee = calleeFor(checker, receiver, name);
  let args = checkArguments(checker, nodes, lambdas);
  for (const node of lambdas) {
    // Unless a proc type is found for it, the callee may run it on another `self`.
    checker.hints.set(node, UNTYPED);
    const given = node === nodes[1] ? lambdaGivenBy(checker.environment, receiver, name, nodes[0]) : undefined;
    hint(checker, node, given ?? (callee ? wantedOf(checker, callee, args, node) : composedWith(receiver, name)));
    args = withType(args, node, checker.typeOf(node));
  }
  return args;
}

/** In `first >> second`, the second is called with what the first gives. */
function composedWith(receiver: Type, name: string): Type {
  if (receiver.kind !== "proc" || name !== ">>") return UNTYPED;
  const parameters = [{ kind: "required", type: receiver.signature.returns } as const];
  return { kind: "proc", signature: { typeParameters: [], parameters, anyArguments: false, returns: UNTYPED } };
}

function calleeFor(checker: Checker, receiver: Type, name: string): Callee | undefined {
  const { environment } = checker;
  const [member] = alternatives(environment, filterType(environment, receiver, IS_NIL.failed));
  if (!member) return undefined;
  if (member.kind === "proc")
    return PROC_CALLS.has(name) ? signatureCallee("this proc", member.signature, member) : undefined;
  const found = findMember(environment, member, name);
  const shape = name === "new" ? shapeOf(environment, member) : undefined;
  if (shape?.side === "singleton" && (typeof found !== "object" || found.method.owner === "Class")) {
    return constructorCallee(checker, member, shape.name);
  }
  return typeof found === "object" ? methodCallee(checker, member, found) : undefined;
}

function wantedOf(checker: Checker, callee: Callee, args: Arguments, node: ruby.Node): Type {
  const [index, other] = [...callee.overloads.keys()].filter(
    (at) => callee.overloads[at] && countFits(callee.overloads[at], args),
  );
  // An undeclared collection's present elements do not constrain a lambda that is added to it.
  if (index === undefined || other !== undefined || (callee.seeds.size > 0 && !callee.made)) return UNTYPED;
  const { signature, solver } = instantiate(checker, callee, index);
  problemsOf(
    signature,
    args,
    (type, wanted) => type.kind === "untyped" || isSubtype(checker.environment, type, wanted, { solver }),
  );
  const keyword = args.keywords.find((each) => each.node === node);
  const place = args.positional.some(({ splat }) => splat)
    ? -1
    : args.positional.findIndex((each) => each.node === node);
  const parameter = keyword
    ? keywordParameter(signature, keyword.name)
    : dealParameters(signature, args.positional.length)[place];
  // Unknowns in the result become `untyped`, so that the lambda's own result decides them.
  const open = (type: Type): Type => mapType(type, (part) => (isUnknown(part) ? UNTYPED : undefined));
  return filterType(checker.environment, parameter?.type ?? UNTYPED, (member) =>
    solver.resolve(
      member.kind === "proc"
        ? { ...member, signature: { ...member.signature, returns: open(member.signature.returns) } }
        : member,
    ),
  );
}

function withType(args: Arguments, node: ruby.Node, type: Type): Arguments {
  const fill = <Each extends Argument>(each: Each): Each => (each.node === node ? { ...each, type } : each);
  const name = args.keywords.find((each) => each.node === node)?.name;
  let { hash } = args;
  if (hash?.type.kind === "record" && name !== undefined) {
    const fields = hash.type.fields.map((field) => (field.key.value === name ? { ...field, type } : field));
    hash = { ...hash, type: { ...hash.type, fields } };
  }
  return { ...args, positional: args.positional.map(fill), keywords: args.keywords.map(fill), hash };
}
