import {
  type ClientCapabilities,
  type CodeAction,
  type Command,
  type CompletionItem,
  CompletionItemKind,
  type Diagnostic,
  type DocumentSymbol,
  type MarkupContent,
  MarkupKind,
  type SignatureHelp,
  type SignatureInformation,
  type SymbolInformation,
  SymbolKind,
} from "vscode-languageserver";

/** Carries a code action's edit to an editor that takes only commands. */
export const APPLY_EDIT_COMMAND = "gloss.applyEdit";

// An editor that lists no kinds knows only those of the protocol's first version.
const LAST_ORIGINAL_SYMBOL_KIND = SymbolKind.Array;
const LAST_ORIGINAL_COMPLETION_KIND = CompletionItemKind.Reference;

/** Rewrites answers into the forms that the editor has said it understands. */
export class Client {
  constructor(readonly capabilities: ClientCapabilities) {}

  get takesCodeActionLiterals(): boolean {
    return this.capabilities.textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
  }

  get hoverFormat(): MarkupKind {
    return preferred(this.capabilities.textDocument?.hover?.contentFormat);
  }

  completionItem(item: CompletionItem): CompletionItem {
    const { completionItem, completionItemKind } = this.capabilities.textDocument?.completion ?? {};
    const { kind, documentation } = item;
    const isKnown = completionItemKind?.valueSet || (kind ?? 0) <= LAST_ORIGINAL_COMPLETION_KIND;
    const olderKind = kind === CompletionItemKind.Constant ? CompletionItemKind.Value : CompletionItemKind.Class;
    return {
      ...item,
      kind: isKnown ? kind : olderKind,
      documentation: inFormat(documentation, completionItem?.documentationFormat),
    };
  }

  signatureHelp(help: SignatureHelp): SignatureHelp {
    const support = this.capabilities.textDocument?.signatureHelp?.signatureInformation;
    const takesOffsets = support?.parameterInformation?.labelOffsetSupport;
    const signatures = help.signatures.map(
      ({ label, parameters, activeParameter, documentation }): SignatureInformation => ({
        label,
        parameters: parameters?.map((each) =>
          takesOffsets || typeof each.label === "string" ? each : { label: label.slice(...each.label) },
        ),
        activeParameter: support?.activeParameterSupport ? activeParameter : undefined,
        documentation: inFormat(documentation, support?.documentationFormat),
      }),
    );
    return { ...help, signatures };
  }

  documentSymbols(uri: string, symbols: DocumentSymbol[]): DocumentSymbol[] | SymbolInformation[] {
    const support = this.capabilities.textDocument?.documentSymbol;
    const nested = (symbol: DocumentSymbol): DocumentSymbol => ({
      ...symbol,
      kind: knownSymbolKind(symbol.kind, support?.symbolKind),
      children: symbol.children?.map(nested),
    });
    const flat = (
      { name, kind, range, children = [] }: DocumentSymbol,
      containerName?: string,
    ): SymbolInformation[] => [
      { name, kind, location: { uri, range }, containerName },
      ...children.flatMap((child) => flat(child, name)),
    ];
    const known = symbols.map(nested);
    return support?.hierarchicalDocumentSymbolSupport ? known : known.flatMap((symbol) => flat(symbol));
  }

  workspaceSymbol(symbol: SymbolInformation): SymbolInformation {
    return { ...symbol, kind: knownSymbolKind(symbol.kind, this.capabilities.workspace?.symbol?.symbolKind) };
  }

  codeActions(actions: CodeAction[]): (CodeAction | Command)[] {
    if (this.takesCodeActionLiterals) {
      return actions.map((action) => ({
        ...action,
        diagnostics: action.diagnostics?.map((each) => this.diagnostic(each)),
      }));
    }
    if (!this.capabilities.workspace?.applyEdit) return [];
    return actions.map(({ title, edit }) => ({ title, command: APPLY_EDIT_COMMAND, arguments: [edit] }));
  }

  diagnostic({ relatedInformation, tags, ...diagnostic }: Diagnostic): Diagnostic {
    const support = this.capabilities.textDocument?.publishDiagnostics;
    return {
      ...diagnostic,
      relatedInformation: support?.relatedInformation ? relatedInformation : undefined,
      tags: support?.tagSupport && tags?.filter((tag) => support.tagSupport?.valueSet.includes(tag)),
    };
  }
}

/** The editor lists its formats with the best first. */
function preferred(formats: readonly MarkupKind[] | undefined): MarkupKind {
  return formats?.find((format) => MarkupKind.is(format)) ?? MarkupKind.PlainText;
}

/** A doc comment reads well as it was written, so its plain form is the same text. */
function inFormat(
  documentation: string | MarkupContent | undefined,
  formats: readonly MarkupKind[] | undefined,
): string | MarkupContent | undefined {
  return typeof documentation === "object" && preferred(formats) !== MarkupKind.Markdown
    ? documentation.value
    : documentation;
}

/** An editor that lists any kinds promises to cope with those that it does not know. */
function knownSymbolKind(kind: SymbolKind, support: { valueSet?: SymbolKind[] } | undefined): SymbolKind {
  if (support?.valueSet || kind <= LAST_ORIGINAL_SYMBOL_KIND) return kind;
  return kind === SymbolKind.EnumMember ? SymbolKind.Constant : SymbolKind.Class;
}
