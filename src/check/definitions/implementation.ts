import type { BodyInfo } from "../../resolve/environment.js";
import type { Code } from "../../diagnostics/codes.js";
import type * as ruby from "../../frontend/ruby/nodes.js";
import { printSignature } from "../../types/print.js";
import { isGeneric, mapSignature } from "../../types/substitute.js";
import type { Signature, Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { declaredHere } from "../messages.js";
import { receiverReplacer } from "../relations/members.js";
import { takesArguments, withoutTypeParameters } from "../relations/signatures.js";
import { isSubtype, overlaps } from "../relations/subtype.js";

/** A `def` must take every call that its signatures promise, whether they are overloads, comments or in an `.rbs` file. */
export function checkImplementation(checker: Checker, node: ruby.DefNode, { method, implementation }: BodyInfo): void {
  if (!method || !implementation) return;
  const { environment } = checker;
  const forBody = (signature: Signature): Signature =>
    isGeneric(signature)
      ? mapSignature(withoutTypeParameters(signature), receiverReplacer(environment, checker.body.self))
      : signature;
  const own = forBody(implementation);
  const fits = (source: Type, target: Type): boolean => isSubtype(environment, source, target);
  for (const promised of method.overloads.map(forBody)) {
    const report = (code: Code, fault: string): void => {
      const message = `\`${node.name}\` ${fault} its signature \`${printSignature(promised)}\` promises`;
      checker.report(node.nameLoc, code, message, {
        notes: method.place?.file === checker.file.path ? [] : declaredHere("the signature", method),
      });
    };
    if (!takesArguments(own, promised, () => true)) return report("argument-count", "does not take the arguments that");
    if (!takesArguments(own, promised, fits)) return report("argument-type", "does not take the types that");
    if (
      !overlaps(environment, promised.returns, own.returns) &&
      !overlaps(environment, own.returns, promised.returns)
    ) {
      return report("return-type", "never returns what");
    }
  }
}
