import * as ruby from "../../frontend/ruby/nodes.js";
import { cached } from "../../source/maps.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { presentByClaims } from "../guards/apply.js";
import { verdictsByName } from "../guards/verdicts.js";
import { findMember } from "../relations/members.js";
import { hasExplicitNil, softenNil } from "../relations/widen.js";
import { assignedReaders, type GuardedCall, readerChain } from "./guarded-calls.js";
import { allows } from "./table.js";

/** A test is followed through this many private methods. They may form a ring. */
const MAX_CALLERS = 3;

/** The type of a reader of `self`, whose nil only `strict` reports if each caller of this method has ruled it out. */
export function unlessTestedByCallers(checker: Checker, node: ruby.CallNode, type: Type): Type {
  const { root, self, selfIsCertain, info } = checker.body;
  if (type.kind !== "union" || !(root instanceof ruby.DefNode) || !selfIsCertain || !hasExplicitNil(type)) return type;
  const chain = info?.method ? readerChain(node) : undefined;
  if (chain === undefined) return type;
  const showsChain = (tested: string): boolean => tested === chain || guardShows(checker, tested, chain);
  const answers = new Map<string, boolean>();
  const isTestedFor = (method: string, depth: number): boolean =>
    cached(answers, `${depth} ${method}`, () => {
      const found = findMember(checker.environment, self, method);
      const isPrivate = typeof found === "object" && found.method.visibility === "private";
      const calls = checker.survey.callsOf(method);
      const isTestedAt = ({ present, caller }: GuardedCall): boolean =>
        present.some(showsChain) || (caller !== undefined && depth < MAX_CALLERS && isTestedFor(caller, depth + 1));
      return (isPrivate ? calls.length > 0 : calls.some(({ isCallback }) => isCallback)) && calls.every(isTestedAt);
    });
  const isTested = isTestedFor(root.name, 1) && !assignedReaders(root).has(chain.split(".", 1)[0]);
  return isTested && allows("tested-by-callers") ? softenNil(type) : type;
}

/** Whether a true result of a method of `self`, such as `signed?`, shows that a chain of readers is not nil. */
function guardShows(checker: Checker, method: string, chain: string): boolean {
  if (method.includes(".")) return false;
  return presentByClaims(checker, verdictsByName(checker, checker.body.self, method).truthy).includes(chain);
}
