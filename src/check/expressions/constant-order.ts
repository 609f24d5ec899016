import * as ruby from "../../frontend/ruby/nodes.js";
import { lastSegment } from "../../resolve/names.js";
import type { Checker } from "../checker.js";
import { isProbed } from "../leniency/is-probed.js";
import { pathTo } from "../../frontend/ruby/walk.js";

/** Code in a file's or class's own body runs from the top down, so a constant that is only defined below is not there yet. */
export function reportEarlyUse(checker: Checker, node: ruby.ConstantReadNode | ruby.ConstantPathNode): void {
  const { environment, body, file } = checker;
  if (!checker.isReporting || body.node !== body.root || body.root instanceof ruby.DefNode || checker.loops.depth > 0)
    return;
  const { nesting } = body.scope;
  const parent = node instanceof ruby.ConstantPathNode && node.parent ? checker.typeSeen(node.parent) : undefined;
  const name = node.name ?? "";
  const info =
    node instanceof ruby.ConstantReadNode
      ? environment.findConstant(name, nesting)
      : !parent || parent.kind === "singleton"
        ? environment.findConstantIn(parent?.name ?? "Object", name)
        : undefined;
  const place = info?.origin === "project" ? environment.firstDefinition(info.name) : undefined;
  const { start } = file.spanOf(node.location);
  if (
    !info ||
    place?.file !== file.path ||
    place.span.start <= start ||
    file.expansionNoteAt(node.location.startOffset)
  )
    return;
  if (lastSegment(info.name) !== name || checker.flow.reach !== "live" || isProbed(checker, name, node.location))
    return;
  // A class's body may itself stand in a method or block, which runs later.
  const runsLater = (each: ruby.Node): boolean =>
    each instanceof ruby.DefNode || each instanceof ruby.BlockNode || each instanceof ruby.LambdaNode;
  if (pathTo(file.program, node.location.startOffset).some(runsLater)) return;
  // Until then, the name may mean a constant further out, or one that unread code defines.
  const ancestors = [info.owner, ...nesting.slice(0, 1)].flatMap((each) =>
    environment.ancestry(each, "instance").chain.map((ancestor) => ancestor.name),
  );
  const owners = [...nesting, ...ancestors, "Object"];
  if (owners.some((owner) => owner !== info.owner && environment.ownConstantNames(owner).includes(name))) return;
  const module = info.type?.kind === "singleton" ? info.type.name : undefined;
  if (module && (environment.hasOpenConstants(info.owner) || environment.ancestry(module, "instance").incomplete))
    return;
  if (parent && checker.diagnostics.at(-1)?.span.start === start) return;
  checker.report(node.location, "unknown-constant", `\`${name}\` is used before it is defined`, {
    notes: [{ message: "it is defined here", place }],
  });
}
