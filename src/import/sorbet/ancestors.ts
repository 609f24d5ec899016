import { unfold } from "../../check/relations/alternatives.js";
import { typeToSyntax } from "../../export/to-syntax.js";
import { type ModuleNode, statementsOf } from "../../frameworks/sorbet/vocabulary.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { constantPath } from "../../index/literal-nodes.js";
import { namedSyntax } from "../../index/syntax.js";
import { printTypeArguments } from "../../signatures/print.js";
import type { TextEdit } from "../../source/edits.js";
import { ownerOf } from "../../resolve/names.js";
import { after, type Importing } from "../move.js";
import { scopeAround, spellerIn } from "./text.js";

/** Sorbet gives an ancestor its type arguments by declaring its type members again. Gloss writes `< Box[Item]`. */
export function ancestorArguments(importing: Importing, node: ModuleNode): TextEdit[] {
  const { environment, file } = importing;
  const offset = node.location.startOffset;
  const body = environment.bodyAt({ file: file.path, offset });
  if (!body || !file.annotations.modules.get(offset)?.redeclaresParameters) return [];
  const mixins = statementsOf(node).flatMap((call) =>
    call instanceof ruby.CallNode && !call.receiver && /^(include|prepend)$/.test(call.name) ? argumentNodes(call) : [],
  );
  const { chain } = environment.ancestry(body.owner, "instance");
  const variables = environment.module(body.owner)?.typeParameters.map(({ name }) => name) ?? [];
  return [...(node instanceof ruby.ClassNode && node.superclass ? [node.superclass] : []), ...mixins].flatMap(
    (link) => {
      const path = constantPath(link);
      if (path === undefined || file.annotations.typeArguments.has(link.location.startOffset)) return [];
      const scope = mixins.includes(link) ? body.scope : scopeAround(importing, node);
      const ancestor = environment.resolveType(namedSyntax(path), scope);
      const args = chain.find(({ name }) => ancestor.kind === "instance" && name === ancestor.name)?.args ?? [];
      if (args.every(({ kind }) => kind === "untyped")) return [];
      const speller = spellerIn(importing, scope);
      const written = args
        .map((arg) => (arg.kind === "alias" && ownerOf(arg.name) === body.owner ? unfold(environment, arg) : arg))
        .map((arg) => typeToSyntax(arg, { variables, name: ({ name }) => speller.spell(name) }));
      return [after(importing, link.location, printTypeArguments(written))];
    },
  );
}
