import type { Declaration, Member, TypeSyntax, VariableMember } from "../signatures/ast.js";
import type { FileSymbol, ModuleBody, Region } from "./file-summary.js";
import { regionFinder } from "./regions.js";
import { type Collector, TOP_BODY } from "./collector.js";

// Annotations that have no node of their own to be met at, placed by their offset.

function symbolOf(declaration: Declaration): FileSymbol {
  const { name, span } = declaration;
  const members = declaration.kind === "interface" ? declaration.members.filter((each) => each.kind === "method") : [];
  const children = members.map((member): FileSymbol => {
    const range = { start: member.span.start, end: Math.max(member.span.end, member.overloads.at(-1)?.span.end ?? 0) };
    return { name: member.name, kind: "method", span: member.span, range, children: [] };
  });
  const last = "type" in declaration ? declaration.type.span : children.at(-1)?.range;
  const range = { start: span.start, end: Math.max(span.end, last?.end ?? 0) };
  const { kind } = declaration;
  return { name, kind: kind === "moduleAlias" || kind === "global" ? "constant" : kind, span, range, children };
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

function embed(body: ModuleBody, declaration: Declaration, inside: readonly string[]): void {
  body.types.push({ inside, declaration });
  if (!("declarations" in declaration)) return;
  for (const nested of declaration.declarations) embed(body, nested, [...inside, declaration.name]);
}

function embedMember(body: ModuleBody, member: Member): void {
  const { typeParameters = [], target } = body;
  const kind = target.kind === "module" ? "module" : "class";
  const { span } = member;
  embed(body, { kind, name: "", span, typeParameters, selfTypes: [], members: [member], declarations: [] }, []);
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
      embed(body, { ...declaration, doc }, []);
      const symbols = (index === undefined ? undefined : collector.regionSymbols[index]) ?? topSymbols;
      const after = symbols.findLastIndex(({ span }) => span.start < declaration.span.start);
      symbols.splice(after + 1, 0, symbolOf(declaration));
      continue;
    }
    use(at, declaration.type);
  }
  for (const { at, member } of annotations.embeddedMembers) {
    embedMember(collector.body(collector.regions[regionAt(at) ?? -1]?.lexicalBody ?? TOP_BODY), member);
  }
  for (const types of [annotations.variables, annotations.blockParameters, annotations.members]) {
    for (const [offset, type] of types) use(offset, type);
  }
  for (const { start, type } of annotations.assertions.values()) if (type) use(start, type);
  for (const { at, type } of annotations.locals) use(at, type);
}
