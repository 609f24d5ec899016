import type { Declaration, TypeSyntax, VariableMember } from "../../signatures/ast.js";
import { countAtMost } from "../../source/sorted.js";
import type { FileSymbol, Region } from "../file-declarations.js";
import { type Collector, TOP_BODY } from "./collector.js";

// Annotations that have no node of their own to be met at, placed by their offset.

/** Gives the index of the innermost region that a byte offset lies inside. */
function regionFinder(regions: readonly Region[]): (offset: number) => number | undefined {
  const order = regions.map((_, index) => index).sort((a, b) => (regions[a]?.offset ?? 0) - (regions[b]?.offset ?? 0));
  const starts = order.map((index) => regions[index]?.offset ?? 0);
  return (offset) => {
    let index = order[countAtMost(starts, offset - 1) - 1];
    while (index !== undefined && (regions[index]?.endOffset ?? 0) <= offset) index = regions[index]?.outer;
    return index;
  };
}

function symbolOf(declaration: Declaration): FileSymbol {
  const { name, span } = declaration;
  const members = declaration.kind === "interface" ? declaration.members.filter((each) => each.kind === "method") : [];
  const children = members.map((member): FileSymbol => {
    const range = { start: member.span.start, end: Math.max(member.span.end, member.overloads.at(-1)?.span.end ?? 0) };
    return { name: member.name, kind: "method", span: member.span, range, children: [] };
  });
  const last = "type" in declaration ? declaration.type.span : children.at(-1)?.range;
  const range = { start: span.start, end: Math.max(span.end, last?.end ?? 0) };
  return { name, kind: declaration.kind === "interface" ? "interface" : "typeAlias", span, range, children };
}

function declareVariable(collector: Collector, member: VariableMember, region: Region | undefined): void {
  const { name, span, type } = member;
  const body = collector.body((name.startsWith("@@") ? region?.lexicalBody : region?.body) ?? TOP_BODY);
  const method = region?.method === undefined ? undefined : collector.body(region.body).methods[region.method];
  const isSingleton = member.side === "singleton" || region?.self === "singletonClass" || method?.side === "singleton";
  const side = isSingleton && !name.startsWith("@@") ? "singleton" : "instance";
  const typeParameters = method?.kind === "def" ? method.signature.typeParameters : undefined;
  const doc = member.doc ?? collector.docAbove(span);
  (name.startsWith("$") ? collector.globals : body.variables).push({ name, span, doc, side, type, typeParameters });
}

export function collectAnnotations(collector: Collector, topSymbols: FileSymbol[]): void {
  const { annotations } = collector.file;
  const regionAt = regionFinder(collector.regions);
  const use = (offset: number, type: TypeSyntax): void =>
    void collector.typeUses.push({ region: regionAt(offset), type });

  for (const { at, declaration } of annotations.declarations) {
    const index = regionAt(at);
    const region = index === undefined ? undefined : collector.regions[index];
    const body = collector.body(region?.lexicalBody ?? TOP_BODY);
    const doc = declaration.doc ?? collector.docAbove(declaration.span);
    if (declaration.kind === "variable") declareVariable(collector, declaration, region);
    else if (declaration.kind === "global")
      collector.globals.push({ ...declaration, doc, side: "instance", lexicalBody: region?.lexicalBody });
    else if (declaration.kind === "constant") body.constants.push({ ...declaration, doc });
    else {
      body.types.push({ ...declaration, doc });
      const symbols = (index === undefined ? undefined : collector.regionSymbols[index]) ?? topSymbols;
      const after = symbols.findLastIndex(({ span }) => span.start < declaration.span.start);
      symbols.splice(after + 1, 0, symbolOf(declaration));
      continue;
    }
    use(at, declaration.type);
  }
  for (const types of [annotations.variables, annotations.blockParameters, annotations.members]) {
    for (const [offset, type] of types) use(offset, type);
  }
  for (const { start, type } of annotations.assertions.values()) use(start, type);
  for (const { at, type } of annotations.locals) use(at, type);
}
