import type * as ruby from "../../frontend/ruby/nodes.js";
import type { Signature } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { filterType, typeTest } from "../relations/filters.js";
import { findMember } from "../relations/members.js";
import { withoutSelfVariable } from "../relations/shape.js";

/** A written guard must be about something that can have its type. The checker stands at the start of the `def`. */
export function checkGuards(checker: Checker, node: ruby.DefNode): void {
  const { environment, body } = checker;
  const check = ({ guards = [], parameters }: Signature): void => {
    for (const { subject, claim, negated } of guards) {
      const parameter = parameters.find(({ name }) => name === subject);
      if (parameter?.kind === "rest" || parameter?.kind === "keywordRest") {
        checker.report(
          node.nameLoc,
          "assertion",
          `a guard cannot be about \`${subject}\`, which stands for several arguments`,
        );
      } else if (!parameter && subject !== "self" && !findMember(environment, body.self, subject)) {
        checker.report(
          node.nameLoc,
          "assertion",
          `this guard is about \`${subject}\`, which is neither a parameter nor a method of ${checker.show(body.self)}`,
        );
      } else if (typeof claim !== "string" && !negated) {
        const type =
          parameter?.type ??
          (subject === "self" ? withoutSelfVariable(body.self) : checker.readerType(body.self, subject));
        const wanted = checker.forSelf(claim);
        if (type.kind !== "bot" && filterType(environment, type, typeTest(environment, wanted).passed).kind === "bot")
          checker.report(
            node.nameLoc,
            "assertion",
            `\`${subject}\` is ${checker.show(type)}, which can never be ${checker.show(wanted)}`,
          );
      }
    }
  };
  body.info?.method?.overloads.forEach(check);
}
