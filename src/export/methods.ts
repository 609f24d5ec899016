import { type Claim, either, verdictsFromType } from "../check/guards/claims.js";
import { isOverridden } from "../check/guards/verdicts.js";
import { isPositional } from "../check/relations/signatures.js";
import type { World } from "../check/world.js";
import type { MethodInfo } from "../resolve/environment.js";
import type { GuardTiming, MethodTypeSyntax } from "../signatures/ast.js";
import { glossAnnotation } from "../signatures/gloss-annotations.js";
import { printTypeSyntax } from "../signatures/print.js";
import { BOT, instance, membersOf, singleton } from "../types/construct.js";
import type { Guard, Signature } from "../types/type.js";
import { type RbsVocabulary, signatureToSyntax, typeToSyntax, withVariables } from "./to-syntax.js";

// The annotations of an exported method.

const TIMINGS: Readonly<Record<GuardTiming, string>> = {
  always: "",
  true: "true: ",
  false: "false: ",
  returns: "asserts ",
};

export function methodAnnotations({ abstract, visibility }: MethodInfo): string[] {
  return [
    ...(abstract ? [glossAnnotation("abstract")] : []),
    ...(visibility === "protected" ? [glossAnnotation("protected")] : []),
  ];
}

/** One overload with its guards. */
export function overloadToSyntax(signature: Signature, outer: RbsVocabulary): MethodTypeSyntax {
  const vocabulary = withVariables(outer, signature.typeParameters);
  const guards = (signature.guards ?? []).flatMap(({ when, subject, negated, claim, inferred }) => {
    const text = typeof claim === "string" ? claim : printTypeSyntax(typeToSyntax(claim, vocabulary));
    // A class that RBS cannot name would turn the guard into one that every value passes.
    if (text === "untyped") return [];
    const verb = typeof claim === "string" ? "matches" : negated ? "is not" : "is";
    return [glossAnnotation("guard", `${inferred ? "inferred " : ""}${TIMINGS[when]}${subject} ${verb} ${text}`)];
  });
  const mayBeNil = membersOf(signature.returns).some((member) => member.kind === "nil" && member.implicit);
  return {
    ...signatureToSyntax(signature, outer),
    annotations: [...guards, ...(mayBeNil ? ["implicitly-returns-nil"] : [])],
  };
}

/** What the checker learns from the method's body, which a reader of the signatures will not have. */
export function inferredGuards(world: World, method: MethodInfo, signature: Signature): Guard[] {
  const { environment } = world;
  const { definition, traits, owner, side } = method;
  const [tests, asserts] = [traits.includes("tests"), traits.includes("asserts")];
  const receiver = side === "instance" ? instance(owner) : singleton(owner);
  if (!definition || !(tests || asserts) || isOverridden(environment, receiver, method)) return [];
  const { truthy, falsy } = verdictsFromType(world.inferred({ kind: "guards", definition }));
  const never: Claim[] = [{ root: "self", path: [], type: BOT, negated: false }];
  const guardsOf = (when: GuardTiming, claims: readonly Claim[]): Guard[] =>
    claims.flatMap(({ root, path, type, negated }) => {
      const name =
        typeof root === "number" ? signature.parameters.filter(isPositional)[root]?.name : root.replace(/:$/, "");
      return name === undefined
        ? []
        : [{ when, subject: [name, ...path].join("."), negated, claim: type, inferred: true }];
    });
  return [
    ...(tests ? [...guardsOf("true", truthy ?? never), ...guardsOf("false", falsy ?? never)] : []),
    ...(asserts ? guardsOf("returns", either(environment, truthy, falsy) ?? []) : []),
  ];
}
