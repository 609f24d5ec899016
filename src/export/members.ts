import type { World } from "../check/world.js";
import type { MethodDeclaration } from "../index/file-summary.js";
import { lastSegment } from "../resolve/names.js";
import type { AttributeMember, Member, Side, TypeSyntax } from "../signatures/ast.js";
import { printMethodType, printTypeSyntax } from "../signatures/print.js";
import { inferredReturn, ownMethod, variableType } from "./shown-members.js";
import { inferredGuards, methodAnnotations, overloadToSyntax } from "./methods.js";
import { declaresMethod, type NamedBody } from "./program.js";
import { type RbsVocabulary, typeToSyntax } from "./to-syntax.js";

export interface MemberContext {
  readonly world: World;
  readonly path: string;
  readonly vocabulary: RbsVocabulary;
  /** What the module has already, from other signatures or earlier in this file. RBS refuses a second declaration. */
  readonly taken: readonly Member[];
}

function isSameType(a: TypeSyntax, b: TypeSyntax): boolean {
  return printTypeSyntax(a) === printTypeSyntax(b);
}

/** RBS counts the methods of a mixed-in interface as the module's own. */
function isFromInterface(
  { world: { environment }, taken }: MemberContext,
  owner: string,
  side: Side,
  method: string,
): boolean {
  const mixins = taken.flatMap((member) =>
    member.kind === "mixin" && (member.how === "extend") === (side === "singleton")
      ? lastSegment(member.target.name)
      : [],
  );
  return environment
    .ancestry(owner, side)
    .chain.some(
      ({ name }) =>
        mixins.includes(lastSegment(name)) &&
        environment.module(name)?.kind === "interface" &&
        environment
          .ancestry(name, "instance")
          .chain.some(
            (each) =>
              environment.module(each.name)?.kind === "interface" &&
              environment.ownMethodNames(each.name, "instance").includes(method),
          ),
    );
}

function addMethod(context: MemberContext, members: Member[], owner: string, declared: MethodDeclaration): void {
  const { world, path, vocabulary } = context;
  const { side, name, span, doc } = declared;
  const isDeclared = (member: Member): boolean => declaresMethod(member, side, name);
  if (context.taken.some(isDeclared) || members.some(isDeclared) || isFromInterface(context, owner, side, name)) return;
  const method = ownMethod(world.environment, owner, side, name);
  // Of several files that define a method, the one whose definition holds declares it.
  if (!method || (method.place?.file ?? path) !== path || name.includes("`", 1)) return;
  const returns = inferredReturn(world, owner, method);
  const signatures = method.overloads.map((each) =>
    overloadToSyntax(
      { ...each, returns: returns ?? each.returns, guards: each.guards ?? inferredGuards(world, method, each) },
      vocabulary,
    ),
  );
  // A method that several files define has a signature from each.
  const overloads = [...new Map(signatures.map((each) => [printMethodType(each), each])).values()];
  // `initialize` is private by itself.
  const visibility = name === "initialize" ? "public" : method.visibility;
  const common = {
    side,
    span,
    doc: method.doc?.file === path ? method.doc.span : doc,
    visibility,
    annotations: methodAnnotations(method),
  };
  const shape = overloads[0]?.function;

  if (declared.kind === "alias" && declared.originalSide === side) {
    const original = members.find(
      (member) => member.kind === "method" && declaresMethod(member, side, declared.original),
    );
    if (original?.kind === "method" && original.visibility === visibility) {
      members.push({ kind: "alias", name, original: declared.original, side, span, doc });
      return;
    }
  }
  const type = declared.kind === "writer" ? shape?.parameters[0]?.type : shape?.returns;
  if (
    (declared.kind !== "reader" && declared.kind !== "writer") ||
    !method.attribute ||
    !type ||
    !/^\w+=?$/.test(name)
  ) {
    members.push({ kind: "method", name, overloads, extendsOverloads: false, ...common });
    return;
  }
  const attribute: AttributeMember = {
    kind: "attribute",
    name: name.replace(/=$/, ""),
    access: declared.kind,
    type,
    variable: declared.variable,
    ...common,
  };
  const last = members.at(-1);
  const isPair =
    last?.kind === "attribute" &&
    declaresMethod(last, side, attribute.name) &&
    last.visibility === visibility &&
    (isSameType(last.type, type) || printTypeSyntax(type) === "untyped");
  if (isPair) members[members.length - 1] = { ...last, access: "accessor" };
  else members.push(attribute);
}

function addVariables(context: MemberContext, members: Member[], { body, owner }: NamedBody): void {
  const { world, path, vocabulary } = context;
  for (const { name, side } of body.variables) {
    const declares = (member: Member): boolean =>
      (member.kind === "variable" ? member.name : member.kind === "attribute" && member.variable) === name &&
      "side" in member &&
      member.side === side;
    if (context.taken.some(declares) || members.some(declares) || !/^@@?\w+$/.test(name)) continue;
    const variable = world.environment.findVariable(owner, side, name);
    if (variable?.owner !== owner || variable.place?.file !== path) continue;
    const type = typeToSyntax(variableType(world, owner, side, variable), vocabulary);
    // Variables lead the body, wherever they are first assigned.
    members.push({
      kind: "variable",
      name,
      side,
      type,
      span: { start: 1, end: 1 },
      doc: variable.type && variable.doc?.span,
    });
  }
}

export function exportMembers(context: MemberContext, named: NamedBody): Member[] {
  const members: Member[] = [];
  for (const method of named.body.methods) {
    if (method.kind === "visibility" || method.kind === "undef" || method.kind === "remove") continue;
    addMethod(context, members, named.owner, method);
  }
  if (named.body.target.kind !== "top") addVariables(context, members, named);
  return members;
}
