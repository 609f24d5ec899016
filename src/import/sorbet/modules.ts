import { boundOf, genericCall } from "../../frameworks/sorbet/modules.js";
import { callOnT, fromRoot, type ModuleNode, statementsOf } from "../../frameworks/sorbet/vocabulary.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { constantPath } from "../../index/literal-nodes.js";
import { printTypeParameterList } from "../../signatures/print.js";
import { insertion, type TextEdit } from "../../source/edits.js";
import { newlineOf } from "../../source/lines.js";
import type { Importing, Move } from "../move.js";
import { ancestorArguments } from "./ancestors.js";
import { commentsIn, removal, scopeAround, spanOf, spelled, spellerIn } from "./text.js";

/** What the project's Ruby still needs of Sorbet once its types are inline. */
export interface SorbetUses {
  /** Whether code names this constant when it runs. */
  readonly isNamed: (constant: string) => boolean;
  /** Whether this module of this file, or a subclass elsewhere, still calls something that `helper` gives it. */
  needsHelper(path: string, module: string, helper: string): boolean;
}

function removing(importing: Importing, statements: readonly ruby.Node[], edits: readonly TextEdit[]): Move[] {
  const rewrites = statements.flatMap((each) => removal(importing, each) ?? []);
  return statements.length > 0 && rewrites.length === statements.length ? [{ origin: "sorbet", edits, rewrites }] : [];
}

function callsNamed(node: ModuleNode, ...names: readonly string[]): ruby.CallNode[] {
  return statementsOf(node).flatMap((each) =>
    each instanceof ruby.CallNode && !each.receiver && names.includes(each.name) ? each : [],
  );
}

/** `abstract!`, `interface!`, `sealed!`, `requires_ancestor` and `type_member` go into the module's first line. */
export function headerMoves(
  importing: Importing,
  node: ModuleNode,
  uses: SorbetUses,
  isWhole: (node: ruby.Node) => boolean,
): Move[] {
  const {
    abstract,
    sealed,
    selfTypes = [],
    typeParameters = [],
  } = importing.file.annotations.modules.get(node.location.startOffset) ?? {};
  const { start } = spanOf(importing, node);
  const sealing = sealed && !uses.isNamed("sealed_subclasses") ? callsNamed(node, "sealed!") : [];
  const keyword = sealing.length > 0 ? "sealed " : abstract ? "abstract " : "";
  const markers = [...callsNamed(node, "abstract!", "interface!"), ...sealing];
  const members = statementsOf(node).filter((each) => {
    const call = genericCall(each);
    return call?.name === "type_member" && !boundOf(call, "fixed");
  });
  const canDropMembers = members.every(
    (each) => isWhole(each) && each instanceof ruby.ConstantWriteNode && !uses.isNamed(each.name),
  );
  const speller = spellerIn(importing, scopeAround(importing, node));
  const list = printTypeParameterList(speller.typeParameters(typeParameters));
  const ancestors = callsNamed(node, "requires_ancestor").filter(isWhole);
  const indentation = " ".repeat(start - importing.file.text.lastIndexOf("\n", start) - 1);
  const selfLine = `# @rbs module-self ${selfTypes.map((type) => spelled(importing, node, type)).join(", ")}`;
  const args = statementsOf(node).some(genericCall) ? ancestorArguments(importing, node) : [];
  return [
    ...(args.length > 0 ? [{ origin: "sorbet" as const, edits: args }] : []),
    ...removing(importing, ancestors, [insertion(start, `${selfLine}${newlineOf(importing.file.text)}${indentation}`)]),
    ...removing(importing, markers, [insertion(start, keyword)]),
    ...removing(importing, canDropMembers ? members : [], [insertion(spanOf(importing, node.constantPath).end, list)]),
  ];
}

/** `extend T::Sig` and its like, where nothing calls what they give. */
export function helperMoves(
  importing: Importing,
  node: ModuleNode | ruby.SingletonClassNode,
  owner: string,
  uses: SorbetUses,
): Move[] {
  return statementsOf(node).flatMap((call) => {
    const [only, second] =
      call instanceof ruby.CallNode && call.name === "extend" && !call.receiver ? argumentNodes(call) : [];
    const helper = second ? undefined : /^T::(Sig|Helpers|Generic)$/.exec(fromRoot(constantPath(only)) ?? "")?.[1];
    return helper === undefined || uses.needsHelper(importing.file.path, owner, helper)
      ? []
      : removing(importing, [call], []);
  });
}

/** `Name = T.type_alias { ... }` becomes `type Name = ...`, which makes no constant. So does a fixed `type_member`. */
export function aliasMove(importing: Importing, write: ruby.ConstantWriteNode, uses: SorbetUses): Move | undefined {
  const generic = genericCall(write);
  const isAlias = callOnT(write.value) === "type_alias" || (generic && boundOf(generic, "fixed"));
  const declared =
    isAlias && importing.file.annotations.declarations.find(({ at }) => at === write.location.startOffset)?.declaration;
  const span = spanOf(importing, write);
  if (!declared || declared.kind !== "typeAlias" || uses.isNamed(write.name) || commentsIn(importing, span).length > 0)
    return undefined;
  const rewrites = [{ span, text: `type ${write.name} = ${spelled(importing, write, declared.type)}` }];
  return { origin: "sorbet", edits: [], rewrites };
}
