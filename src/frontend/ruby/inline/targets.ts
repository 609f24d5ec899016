import type { Node } from "../nodes.js";
import * as nodes from "../nodes.js";
import { argumentNodes } from "../parts.js";
import { endOf, walkNear } from "../walk.js";
import type { Directive } from "./directives.js";
import { countAtMost } from "../../../source/sorted.js";

/** The nodes that directives stand next to, outermost first. */
export class Targets {
  private readonly starting = new Map<number, Node[]>();
  private readonly ending = new Map<number, Node[]>();
  /** The `def` whose header ends at an offset. */
  private readonly headers = new Map<number, nodes.DefNode>();
  /** The `def` or call that a parameter or argument belongs to. */
  private readonly owners = new Map<Node, nodes.DefNode | nodes.CallNode | nodes.ClassNode>();

  private readonly enclosing = new Map<number, Node[]>();

  constructor(program: Node, directives: readonly Directive[]) {
    for (const { precedes, follows } of directives) {
      if (precedes !== undefined) this.starting.set(precedes, []);
      if (follows !== undefined) this.ending.set(follows, []);
    }
    const scoped = directives
      .filter(({ marker }) => marker === "@type" || marker === "@implements")
      .map(({ at }) => at);
    for (const at of scoped) this.enclosing.set(at, [program]);
    walkNear(program, scoped, (node) => {
      const { location } = node;
      for (
        let index = countAtMost(scoped, location.startOffset);
        (scoped[index] ?? Infinity) < endOf(location);
        index++
      )
        this.enclosing.get(scoped[index] ?? -1)?.push(node);
    });
    const offsets = [...this.starting.keys(), ...this.ending.keys()].sort((a, b) => a - b);
    walkNear(program, offsets, (node) => {
      this.starting.get(node.location.startOffset)?.push(node);
      this.ending.get(endOf(node.location))?.push(node);
      if (node instanceof nodes.DefNode) {
        this.headers.set(endOf(node.rparenLoc ?? node.parameters?.location ?? node.nameLoc), node);
        for (const parameter of node.parameters?.compactChildNodes() ?? []) this.own(parameter, node);
      } else if (node instanceof nodes.CallNode) {
        for (const argument of argumentNodes(node)) this.own(argument, node);
      } else if (node instanceof nodes.ClassNode && node.superclass) {
        this.own(node.superclass, node);
      }
    });
  }

  /** The statement below a comment. For `private def f`, it is the `def`. */
  below({ precedes = -1 }: Directive): Node | undefined {
    const statement = this.starting
      .get(precedes)
      ?.find(
        (node) => !(node instanceof nodes.ProgramNode || node instanceof nodes.StatementsNode || isImplicitBegin(node)),
      );
    return statement && unwrapModifiers(statement);
  }

  /** The nodes that hold one of Steep's comments. */
  around({ at }: Directive): readonly Node[] {
    return this.enclosing.get(at) ?? [];
  }

  /** The nodes that end where the code before a comment does. */
  before({ follows = -1 }: Directive): readonly Node[] {
    return this.ending.get(follows) ?? [];
  }

  /** The `def` that a comment directly follows: its header, or the whole of an endless one. */
  definitionBefore(directive: Directive): nodes.DefNode | undefined {
    const isEndless = (node: Node): node is nodes.DefNode => node instanceof nodes.DefNode && node.equalLoc !== null;
    return this.headers.get(directive.follows ?? -1) ?? this.before(directive).find(isEndless);
  }

  ownerOf(node: Node): Node | undefined {
    return this.owners.get(node);
  }

  private own(node: Node, owner: nodes.DefNode | nodes.CallNode | nodes.ClassNode): void {
    if (this.ending.has(endOf(node.location))) this.owners.set(node, owner);
  }
}

export function isImplicitBegin(node: Node): boolean {
  return node instanceof nodes.BeginNode && node.beginKeywordLoc === null;
}

type AttributeCall = nodes.CallNode & { readonly receiver: null; readonly name: `attr${string}` };

export function isAttributeCall(node: Node | undefined): node is AttributeCall {
  return node instanceof nodes.CallNode && !node.receiver && /^attr(_reader|_writer|_accessor)?$/.test(node.name);
}

/** The `def` or attribute in `private def f`, or else the statement itself. */
export function unwrapModifiers(statement: Node): Node {
  let node: Node | undefined = statement;
  while (node instanceof nodes.CallNode && !node.receiver && !isAttributeCall(node))
    node = node.arguments_?.arguments_[0];
  return node instanceof nodes.DefNode || isAttributeCall(node) ? node : statement;
}
