import type { LocalDeclaration } from "../../frontend/ruby/annotations.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes, literalName } from "../../frontend/ruby/parts.js";
import { endOf, walk } from "../../frontend/ruby/walk.js";
import { pushTo } from "../../source/maps.js";

const PROBING_METHODS = new Set(["const_defined?", "method_defined?", "private_method_defined?", "respond_to?"]);
const PROBING_ERRORS = new Set(["NameError", "NoMethodError"]);

/** Facts about a file's text as a whole, each gathered when first needed. */
export class FileSurvey {
  private probed: Set<string> | undefined;
  private declarations: Map<ruby.Node, LocalDeclaration[]> | undefined;

  constructor(private readonly file: ParsedFile) {}

  /** Whether the file asks if this constant or method exists, and so expects that it may not. */
  probesFor(name: string): boolean {
    this.probed ??= probedNames(this.file.program);
    return this.probed.has(name);
  }

  /** The declarations that stand just before a statement. */
  localsDeclaredAt(statement: ruby.Node): readonly LocalDeclaration[] | undefined {
    const { locals } = this.file.annotations;
    if (locals.length === 0) return undefined;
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

function probedNames(program: ruby.Node): Set<string> {
  const names = new Set<string>();
  const addAll = (root: ruby.Node): void =>
    walk(root, (node) => {
      const isName =
        node instanceof ruby.ConstantReadNode || node instanceof ruby.ConstantPathNode || node instanceof ruby.CallNode;
      if (isName && node.name) names.add(node.name);
      if (node instanceof ruby.SuperNode || node instanceof ruby.ForwardingSuperNode) names.add("super");
    });
  walk(program, (node) => {
    if (node instanceof ruby.DefinedNode) addAll(node.value);
    if (node instanceof ruby.RescueModifierNode && !(node.expression instanceof ruby.CallNode)) addAll(node.expression);
    if (node instanceof ruby.BeginNode && node.statements && rescuesNameError(node)) addAll(node.statements);
    if (node instanceof ruby.CallNode && PROBING_METHODS.has(node.name)) {
      const name = literalName(argumentNodes(node)[0]);
      const isOfFixedReceiver = node.name !== "respond_to?" || !(node.receiver instanceof ruby.LocalVariableReadNode);
      if (name !== undefined && isOfFixedReceiver) names.add(name);
    }
  });
  return names;
}

function rescuesNameError(node: ruby.BeginNode): boolean {
  for (let clause = node.rescueClause; clause; clause = clause.subsequent) {
    const isProbing = (error: ruby.Node): boolean =>
      error instanceof ruby.ConstantReadNode && PROBING_ERRORS.has(error.name);
    if (clause.exceptions.some(isProbing)) return true;
  }
  return false;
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
