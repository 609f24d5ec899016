import { SymbolKind, type DocumentSymbol, type SymbolInformation } from "vscode-languageserver";
import type { FileSymbol } from "../../index/file-summary.js";
import type { Project } from "../../engine/project.js";
import type { Declaration, Member } from "../../signatures/ast.js";
import { parseSignatureFile } from "../../signatures/parse.js";
import { Positions, type Documents } from "../documents.js";
import type { Request } from "../request.js";
import type { ServedProject } from "../served-project.js";
import { bestMatches } from "./matching.js";

/** Editors ask again as the query grows, and no one scrolls further. */
const MAX_WORKSPACE_SYMBOLS = 300;

const KINDS: Record<FileSymbol["kind"], SymbolKind> = {
  class: SymbolKind.Class,
  module: SymbolKind.Module,
  enum: SymbolKind.Enum,
  enumMember: SymbolKind.EnumMember,
  interface: SymbolKind.Interface,
  typeAlias: SymbolKind.TypeParameter,
  constant: SymbolKind.Constant,
  method: SymbolKind.Method,
  singletonMethod: SymbolKind.Function,
  attribute: SymbolKind.Property,
};

export function documentSymbols({ project, path, positions }: Request): DocumentSymbol[] {
  const convert = ({ name, kind, span, range, children }: FileSymbol): DocumentSymbol => ({
    name: kind === "singletonMethod" ? `self.${name}` : name,
    kind: KINDS[kind],
    // The protocol requires that the range holds the name, which broken code does not promise.
    range: positions.range(path, { start: Math.min(range.start, span.start), end: Math.max(range.end, span.end) }),
    selectionRange: positions.range(path, span),
    children: children.filter(isNamed).map(convert),
  });
  return symbolsOf(project, path).filter(isNamed).map(convert);
}

export function workspaceSymbols(
  projects: readonly ServedProject[],
  documents: Documents,
  query: string,
): SymbolInformation[] {
  const found: { symbol: FileSymbol; container: string; file: string; positions: Positions }[] = [];
  for (const { project } of projects) {
    const positions = new Positions(documents, (file) => project.text(file));
    const add = (symbols: readonly FileSymbol[], container: string, file: string): void => {
      for (const symbol of symbols.filter(isNamed)) {
        found.push({ symbol, container, file, positions });
        add(symbol.children, container ? `${container}::${symbol.name}` : symbol.name, file);
      }
    };
    for (const file of [...project.loadedFiles(), ...project.signatureFiles()]) add(symbolsOf(project, file), "", file);
  }
  const separators = /::|[#.]/g;
  const isQualified = query.search(separators) >= 0;
  const nameOf = ({ symbol, container }: (typeof found)[number]): string =>
    isQualified ? `${container}::${symbol.name}` : symbol.name;
  return bestMatches(found, nameOf, query.replace(separators, "::"), MAX_WORKSPACE_SYMBOLS).map(
    ({ symbol: { name, kind, span }, container, file, positions }) => ({
      name,
      kind: KINDS[kind],
      location: positions.location({ file, span }),
      ...(container && { containerName: container }),
    }),
  );
}

function isNamed({ name }: FileSymbol): boolean {
  return name.trim() !== "";
}

function symbolsOf(project: Project, path: string): readonly FileSymbol[] {
  if (!path.endsWith(".rbs")) return project.declarations(path)?.symbols ?? [];
  return parseSignatureFile(project.text(path) ?? "").declarations.flatMap(signatureSymbols);
}

function signatureSymbols(node: Declaration | Member): FileSymbol[] {
  if (node.kind === "mixin" || node.kind === "variable" || node.kind === "global") return [];
  const { name, span } = node;
  const children = ("members" in node ? [...node.members, ...node.declarations] : []).flatMap(signatureSymbols);
  children.sort((left, right) => left.span.start - right.span.start);
  const range = { start: span.start, end: (children.at(-1)?.range ?? span).end };
  if (node.kind === "method" || node.kind === "alias") {
    return [{ name, kind: node.side === "instance" ? "method" : "singletonMethod", span, range, children }];
  }
  return [{ name, kind: node.kind === "moduleAlias" ? "constant" : node.kind, span, range, children }];
}
