import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes, isSelf, unwrapped } from "../../frontend/ruby/parts.js";
import { walkOwnCode } from "../../frontend/ruby/walk.js";
import { instance, NIL, union } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { alternatives } from "../relations/alternatives.js";
import { isLocalWrite, isNegation } from "../syntax.js";
import {
  both,
  type Claim,
  type Claims,
  either,
  NEVER_RETURNS,
  NO_VERDICTS,
  type Root,
  type Subject,
  type Verdicts,
} from "./claims.js";
import { matchedType, verdictsByName } from "./verdicts.js";

const FALSY = union([NIL, instance("FalseClass")]);
const TRUE: Verdicts = { truthy: [], falsy: undefined };
const FALSE: Verdicts = { truthy: undefined, falsy: [] };
/** A longer chain of readers is not followed. */
const MAX_PATH = 3;

function opposite({ truthy, falsy }: Verdicts): Verdicts {
  return { truthy: falsy, falsy: truthy };
}

function statementsOf(node: ruby.Node | null): readonly ruby.Node[] {
  if (node instanceof ruby.ElseNode) return statementsOf(node.statements);
  return node instanceof ruby.StatementsNode ? node.body : node ? [node] : [];
}

function holdsReturn(root: ruby.Node): boolean {
  let found = false;
  walkOwnCode(root, (node) => {
    found ||= node instanceof ruby.ReturnNode;
  });
  return found;
}

/** The parameters that a caller's arguments can be matched to, and that still hold them at the end. */
function stableParameters({ parameters, body }: ruby.DefNode): Map<string, Root> {
  const roots = new Map<string, Root>();
  const leading = [
    ...(parameters?.requireds ?? []),
    ...(parameters?.posts.length ? [] : (parameters?.optionals ?? [])),
  ];
  leading.forEach((node, index) => {
    if ("name" in node && typeof node.name === "string") roots.set(node.name, index);
  });
  for (const node of parameters?.keywords ?? [])
    if ("name" in node) roots.set(String(node.name), `${String(node.name)}:`);
  if (body) walkOwnCode(body, (node) => void (isLocalWrite(node) && roots.delete(node.name)));
  return roots;
}

/**
 * Reads a method's body as a formula of tests. Narrowing the body would not do, because it learns nothing from
 * `!value.nil?` where `value` has no type, and a caller's argument may have one.
 */
class GuardReader {
  constructor(
    private readonly checker: Checker,
    private readonly parameters: ReadonlyMap<string, Root>,
  ) {}

  /** `onward` gives the verdicts of what follows these statements; without it, their value is the result. */
  statements(nodes: readonly ruby.Node[], onward?: Verdicts): Verdicts {
    return (
      nodes.reduceRight<Verdicts | undefined>((rest, node) => this.statement(unwrapped(node), rest), onward) ?? FALSE
    );
  }

  private statement(node: ruby.Node, onward: Verdicts | undefined): Verdicts {
    const branch = (body: ruby.Node | null): Verdicts => this.statements(statementsOf(body), onward);
    if (node instanceof ruby.ReturnNode) {
      const values = argumentNodes(node);
      return values.length > 1 ? TRUE : this.statements(values);
    }
    if (node instanceof ruby.IfNode)
      return this.choice(this.value(node.predicate), branch(node.statements), branch(node.subsequent));
    if (node instanceof ruby.UnlessNode)
      return this.choice(this.value(node.predicate), branch(node.elseClause), branch(node.statements));
    if (node instanceof ruby.AndNode) return this.choice(this.value(node.left), branch(node.right), onward ?? FALSE);
    if (node instanceof ruby.OrNode) return this.choice(this.value(node.left), onward ?? TRUE, branch(node.right));
    if (node instanceof ruby.CaseNode) {
      return node.conditions.reduceRight(
        (rest, clause) =>
          clause instanceof ruby.WhenNode
            ? this.choice(this.clause(node.predicate, clause), branch(clause.statements), rest)
            : NO_VERDICTS,
        branch(node.elseClause),
      );
    }
    if (holdsReturn(node)) return NO_VERDICTS;
    if (node instanceof ruby.MatchRequiredNode)
      return this.choice(this.pattern(node.value, node.pattern), onward ?? FALSE, NEVER_RETURNS);
    // Of the statements on the way, only a plain call such as `need_text(value)` can be an assertion.
    if (onward && !(node instanceof ruby.CallNode && !node.receiver && !node.block)) return onward;
    const own = this.test(node);
    return onward ? this.choice(own, onward, onward) : own;
  }

  private value(node: ruby.Node): Verdicts {
    return holdsReturn(node) ? NO_VERDICTS : this.statements([node]);
  }

  private choice(condition: Verdicts, ifTruthy: Verdicts, ifFalsy: Verdicts): Verdicts {
    const { environment } = this.checker;
    const side = (result: keyof Verdicts): Claims =>
      ifTruthy === ifFalsy
        ? both(either(environment, condition.truthy, condition.falsy), ifTruthy[result])
        : either(environment, both(condition.truthy, ifTruthy[result]), both(condition.falsy, ifFalsy[result]));
    return { truthy: side("truthy"), falsy: side("falsy") };
  }

  private anyOf(tests: readonly Verdicts[]): Verdicts {
    return tests.reduceRight((rest, test) => this.choice(test, TRUE, rest), FALSE);
  }

  private clause(subject: ruby.Node | null, { conditions }: ruby.WhenNode): Verdicts {
    return this.anyOf(conditions.map((each) => (subject ? this.matches(subject, each) : this.value(each))));
  }

  private pattern(subject: ruby.Node, pattern: ruby.Node): Verdicts {
    if (pattern instanceof ruby.AlternationPatternNode)
      return this.anyOf([pattern.left, pattern.right].map((each) => this.pattern(subject, each)));
    return this.matches(subject, pattern);
  }

  private test(node: ruby.Node): Verdicts {
    if (node instanceof ruby.TrueNode) return TRUE;
    if (node instanceof ruby.FalseNode || node instanceof ruby.NilNode) return FALSE;
    if (node instanceof ruby.MatchPredicateNode) return this.pattern(node.value, node.pattern);
    const truthiness = opposite(this.is(node, FALSY));
    if (!(node instanceof ruby.CallNode)) return truthiness;
    if (isNegation(node)) return opposite(this.value(node.receiver));
    const own = this.call(node);
    if (node.isSafeNavigation()) return this.choice(this.is(node.receiver, NIL), FALSE, own);
    return { truthy: both(own.truthy, truthiness.truthy), falsy: both(own.falsy, truthiness.falsy) };
  }

  private call(node: ruby.CallNode): Verdicts {
    const { receiver, name } = node;
    const [argument] = argumentNodes(node);
    if (name === "nil?") return this.is(receiver, NIL);
    if (!argument) return this.delegated(node);
    switch (name) {
      case "is_a?":
      case "kind_of?":
        return this.matches(receiver, argument);
      case "instance_of?":
        return { truthy: this.matches(receiver, argument).truthy, falsy: [] };
      case "===":
        return receiver ? this.matches(argument, receiver) : NO_VERDICTS;
      case "==":
      case "equal?":
        return this.equals(receiver, argument);
      case "!=":
        return opposite(this.equals(receiver, argument));
      case "include?": {
        const list = receiver && this.constantType(receiver);
        if (
          list?.kind === "tuple" &&
          list.elements.every(({ kind }) => kind === "literal" || kind === "nil" || kind === "enumMember") &&
          (list.frozen || receiver instanceof ruby.ArrayNode)
        )
          return this.is(argument, union(list.elements));
      }
    }
    return this.delegated(node);
  }

  /** A call of another guard, or one that never returns. */
  private delegated(node: ruby.CallNode): Verdicts {
    const { checker } = this;
    const { environment } = checker;
    const own = this.subject(node.receiver);
    if (
      node.receiver === null &&
      !node.block &&
      /^(raise|fail|abort|exit|throw)$|!$/.test(node.name) &&
      this.neverReturns(node)
    )
      return NEVER_RETURNS;
    if (!own && !(node.receiver && this.constantType(node.receiver))) return NO_VERDICTS;
    const members = alternatives(environment, node.receiver ? checker.typeOf(node.receiver) : checker.body.self);
    const rebased = (claim: Claim): Claim[] => {
      const base =
        claim.root === "self" ? own : typeof claim.root === "number" ? this.argument(node, claim.root) : undefined;
      const path = [...(base?.path ?? []), ...claim.path];
      return base && path.length <= MAX_PATH ? [{ ...claim, root: base.root, path }] : [];
    };
    const all = members.map((member) => verdictsByName(checker, member, node.name));
    const side = (result: keyof Verdicts): Claims =>
      all.reduce<Claims>((claims, each) => either(environment, claims, each[result]?.flatMap(rebased)), undefined);
    return all.length > 0 ? { truthy: side("truthy"), falsy: side("falsy") } : NO_VERDICTS;
  }

  private neverReturns(node: ruby.CallNode): boolean {
    const { flow } = this.checker;
    const { reach } = this.checker.follow(flow.copy(), node).flow;
    this.checker.flow = flow;
    return reach === "exited";
  }

  private argument(call: ruby.CallNode, index: number): Subject | undefined {
    const nodes = argumentNodes(call).slice(0, index + 1);
    const node = nodes[index];
    return node && !nodes.some((each) => each instanceof ruby.SplatNode) ? this.subject(node) : undefined;
  }

  private equals(left: ruby.Node | null, right: ruby.Node): Verdicts {
    const [subject, value] = left && !this.subject(left) ? [right, left] : [left, right];
    return this.constantType(value)?.kind === "singleton" ? NO_VERDICTS : this.matches(subject, value);
  }

  private matches(subject: ruby.Node | null, pattern: ruby.Node): Verdicts {
    const type = this.subject(subject) && matchedType(this.checker.environment, this.constantType(pattern));
    return type ? this.is(subject, type) : NO_VERDICTS;
  }

  /** The type of an expression that is the same at every call. */
  private constantType(node: ruby.Node): Type | undefined {
    const kinds = [
      ruby.ConstantReadNode,
      ruby.ConstantPathNode,
      ruby.SymbolNode,
      ruby.StringNode,
      ruby.IntegerNode,
      ruby.NilNode,
      ruby.TrueNode,
      ruby.FalseNode,
    ];
    const isConstant = (each: ruby.Node): boolean => kinds.some((kind) => each instanceof kind);
    return (node instanceof ruby.ArrayNode ? node.elements.every(isConstant) : isConstant(node))
      ? this.checker.typeOf(node)
      : undefined;
  }

  private is(node: ruby.Node | null, type: Type): Verdicts {
    const subject = this.subject(node);
    return subject
      ? { truthy: [{ ...subject, type, negated: false }], falsy: [{ ...subject, type, negated: true }] }
      : NO_VERDICTS;
  }

  private subject(node: ruby.Node | null): Subject | undefined {
    if (isSelf(node)) return { root: "self", path: [] };
    if (node instanceof ruby.InstanceVariableReadNode) return { root: "self", path: [node.name] };
    if (node instanceof ruby.LocalVariableReadNode) {
      const root = this.parameters.get(node.name);
      return root === undefined ? undefined : { root, path: [] };
    }
    const isReader =
      node instanceof ruby.CallNode &&
      !node.arguments_ &&
      !node.block &&
      !node.isSafeNavigation() &&
      /\w$/.test(node.name);
    const base = isReader ? this.subject(node.receiver) : undefined;
    return isReader && base && base.path.length < MAX_PATH
      ? { root: base.root, path: [...base.path, node.name] }
      : undefined;
  }
}

/** What a `def` tells its callers. The checker stands inside it. */
export function inferGuards(checker: Checker, node: ruby.DefNode): Verdicts {
  const { truthy, falsy } = new GuardReader(checker, stableParameters(node)).statements(statementsOf(node.body));
  const assigned = checker.body.info?.method?.assigns ?? [];
  const lasts = ({ root, path: [first] }: Claim): boolean =>
    root !== "self" || first === undefined || !assigned.includes(first.startsWith("@") ? first : `@${first}`);
  return { truthy: truthy?.filter(lasts), falsy: falsy?.filter(lasts) };
}
