import type * as ruby from "../../frontend/ruby/nodes.js";
import type { Checker } from "../checker.js";

/** Only the project that declares a sealed module may add a direct subclass or includer. */
export function checkSealedAncestors(checker: Checker, name: string, at: ruby.Location): void {
  const { environment } = checker;
  if (environment.module(name)?.origin !== "project") return;
  const chain = environment
    .ancestry(name, "instance")
    .chain.map((ancestor) => ancestor.name)
    .filter((each) => each !== name);
  const isSealed = (each: string): boolean =>
    environment.module(each)?.sealed === true && environment.module(each)?.origin === "library";
  const isDirect = (sealed: string): boolean =>
    !chain.some(
      (other) =>
        other !== sealed && environment.ancestry(other, "instance").chain.some((ancestor) => ancestor.name === sealed),
    );
  for (const sealed of chain.filter(isSealed).filter(isDirect))
    checker.report(
      at,
      "abstract",
      `\`${sealed}\` is sealed, so only the project that declares it can add to its cases`,
    );
}
