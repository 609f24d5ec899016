import type { BodyInfo } from "../../resolve/environment.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { parameterNodes, splatOf } from "../../frontend/ruby/parameters.js";
import { VOID } from "../../types/construct.js";
import type { Checker } from "../checker.js";
import { listOf } from "../messages.js";
import { annotateFix } from "../expressions/strictness.js";
import { isResultIgnored } from "../syntax.js";

/** Records a definition for editors, and at `strict` asks for the types that it leaves out. */
export function reportMissingAnnotations(
  checker: Checker,
  node: ruby.DefNode,
  { method, hasSignature }: BodyInfo,
): void {
  const { file, recorder } = checker;
  const annotation = file.annotations.methods.get(node.location.startOffset);
  const { inferFrom } = method ?? {};
  const inferred =
    inferFrom?.kind === "body"
      ? checker.world.inferred({ kind: "return", definition: inferFrom.definition })
      : undefined;
  // After parameters without parentheses, a type would be the last one's.
  const header = node.rparenLoc ?? (node.parameters ? undefined : node.nameLoc);
  const needsReturn = !isResultIgnored(node) && !file.annotations.callbacks.has(node.location.startOffset);
  if (method)
    recorder?.name(
      node.nameLoc,
      { kind: "method", methods: [method] },
      inferred ?? method.overloads[0]?.returns ?? VOID,
      true,
    );
  if (inferred && needsReturn && header) recorder?.inferred("return", node.name, header, inferred);
  if (hasSignature || (annotation?.signatures.length ?? 0) > 0) return;
  const bare = parameterNodes(node.parameters).flatMap(({ name, kind, node: own }) => {
    const label = name ?? splatOf(kind);
    const assigned = annotation?.assigns.get(label);
    const isTyped =
      annotation?.parameters.has(label) === true ||
      own instanceof ruby.MultiTargetNode ||
      (assigned !== undefined &&
        method !== undefined &&
        checker.environment.findVariable(method.owner, method.side, assigned)?.type !== undefined);
    return isTyped || name === undefined || name.startsWith("_") ? [] : [`\`${name}\``];
  });
  const { block } = node.parameters ?? {};
  if (block instanceof ruby.BlockParameterNode && block.name !== null && !annotation?.block && !annotation?.blockType) {
    bare.push(`\`&${block.name}\``);
  }
  const lacksReturn = needsReturn && !annotation?.returns;
  if (bare.length === 0 && !lacksReturn) return;
  const wanted = [
    ...(bare.length > 0 ? [`a type for ${listOf(bare)}`] : []),
    ...(lacksReturn ? ["a return type"] : []),
  ];
  const details =
    lacksReturn && inferred && inferred.kind !== "untyped" && header ? annotateFix(checker, header, inferred) : {};
  checker.report(node.nameLoc, "missing-annotation", `\`${node.name}\` needs ${wanted.join(", and ")}`, details);
}
