import type { LocalDeclaration } from "../frontend/ruby/annotations.js";
import * as ruby from "../frontend/ruby/nodes.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import { endOf, walk } from "../frontend/ruby/walk.js";
import { stemOf } from "../index/mentions.js";
import { pushTo } from "../source/maps.js";
import { findGuardedCalls, type GuardedCall } from "./leniency/guarded-calls.js";
import { findProbes, type Probe } from "./leniency/probes.js";
import { hasGuardedDefinitionUsing } from "./versions/guards.js";

/** Facts about a file's text as a whole, each gathered when first needed. */
export class FileSurvey {
  private probes: Map<string, Probe[]> | undefined;
  private definitions: Map<string, ruby.DefNode[]> | undefined;
  private calls: Map<string, GuardedCall[]> | undefined;
  private symbols: Set<string> | undefined;
  private constants: string[] | undefined;
  private declarations: Map<ruby.Node, LocalDeclaration[]> | undefined;

  constructor(private readonly file: ParsedFile) {}

  /** Whether a probe for this name covers an offset. `root` is the body that asks; `receiver` is a `receiverLabel`. */
  probesAt(_root: ruby.Node, offset: number, name: string, receiver: string | undefined): boolean {
    const isAbout = (probe: Probe): boolean =>
      probe.receiver === undefined ||
      receiver === undefined ||
      probe.receiver === receiver ||
      // A reader or a local may give the very object that the variable holds.
      (receiver === "" && probe.receiver.startsWith("@"));
    return this.probesOf(name).some((probe) => probe.start <= offset && offset < probe.end && isAbout(probe));
  }

  /** The probes for a name that reach the methods called `method`, told apart without positions. */
  probesAround(method: string, name: string): string[] {
    const probes = this.probesOf(name);
    if (probes.length === 0) return [];
    if (!this.definitions) {
      const found = (this.definitions = new Map<string, ruby.DefNode[]>());
      walk(this.file.program, (node) => void (node instanceof ruby.DefNode && pushTo(found, node.name, node)));
    }
    return (this.definitions.get(method) ?? []).flatMap(({ location }, index) =>
      probes
        .filter(({ start, end }) => start < endOf(location) && location.startOffset < end)
        .map(({ start, receiver = "" }) => `${index} ${Math.max(0, start - location.startOffset)} ${receiver}`),
    );
  }

  hasProbe(name: string): boolean {
    return this.probesOf(name).length > 0;
  }

  private probesOf(name: string): readonly Probe[] {
    if (!this.probes) {
      this.probes = new Map();
      for (const probe of findProbes(this.file)) pushTo(this.probes, probe.name, probe);
    }
    return this.probes.get(name) ?? [];
  }

  /** Where the file calls or names a method of `self`, and what it has tested by then. */
  callsOf(method: string): readonly GuardedCall[] {
    return (this.calls ??= findGuardedCalls(this.file.program)).get(method) ?? [];
  }

  /** Whether a symbol or a key anywhere in the file has this stem. */
  spellsAsSymbol(stem: string): boolean {
    if (!this.symbols) {
      const found = (this.symbols = new Set<string>());
      walk(this.file.program, (node) => {
        if (node instanceof ruby.SymbolNode) found.add(stemOf(node.unescaped.value));
        // In `f(name:)` the symbol is a call itself.
        return !(node instanceof ruby.AssocNode && node.value instanceof ruby.ImplicitNode);
      });
    }
    return this.symbols.has(stem);
  }

  /** The first name of each constant that it reads, as written: `A` or `::A`. */
  outermostConstants(): readonly string[] {
    if (!this.constants) {
      const found = new Set<string>();
      walk(this.file.program, (node) => {
        if (node instanceof ruby.ConstantReadNode) found.add(node.name);
        else if (node instanceof ruby.ConstantPathNode && !node.parent) found.add(`::${node.name}`);
      });
      this.constants = [...found].sort();
    }
    return this.constants;
  }

  assignsGlobal(name: string): boolean {
    let isAssigned = false;
    walk(this.file.program, (node) => {
      const isWrite = node instanceof ruby.GlobalVariableWriteNode || node instanceof ruby.GlobalVariableTargetNode;
      isAssigned ||= isWrite && node.name === name;
    });
    return isAssigned;
  }

  /** Whether a method or class that is defined only on some versions of Ruby uses this name. */
  guardsDefinitionUsing(name: string): boolean {
    return hasGuardedDefinitionUsing(this.file.program, name);
  }

  /** The declarations that stand just before a statement. */
  localsDeclaredAt(statement: ruby.Node): readonly LocalDeclaration[] | undefined {
    const { locals } = this.file.annotations;
    if (!this.declarations) {
      this.declarations = new Map();
      for (const declaration of locals) {
        const next = statementAfter(this.file.program, declaration.at);
        if (next) pushTo(this.declarations, next, declaration);
      }
    }
    return this.declarations.get(statement);
  }
}

/** The first statement after an offset, within the innermost `def`, block or module around it. */
function statementAfter(root: ruby.Node, offset: number): ruby.Node | undefined {
  let scopeEnd = Infinity;
  let found: ruby.Node | undefined;
  walk(root, (node) => {
    const { startOffset } = node.location;
    if (endOf(node.location) <= offset || (found && startOffset >= found.location.startOffset)) return false;
    if ("locals" in node && node !== root && startOffset < offset) scopeEnd = endOf(node.location);
    if (node instanceof ruby.StatementsNode) {
      found = node.body.find((statement) => statement.location.startOffset >= offset) ?? found;
    }
    return true;
  });
  return found && found.location.startOffset < scopeEnd ? found : undefined;
}
