import type { Side, TypeSyntax } from "../signatures/ast.js";
import { NO_TRAITS, readTraits } from "../signatures/traits.js";
import { cached } from "../source/maps.js";
import { membersOf, UNKNOWN_SIGNATURE, UNTYPED, VOID } from "../types/construct.js";
import { bind, substitute } from "../types/substitute.js";
import type { Block, Signature, Type } from "../types/type.js";
import { isUnwritten } from "../index/syntax.js";
import type { MethodInfo } from "./environment.js";
import type { Definition } from "../index/file-summary.js";
import type { Aliases } from "./aliases.js";
import { placeIn } from "./lookup.js";
import type { Defining, Written } from "./method-tables.js";
import { isHidden, ownerOf } from "./names.js";
import type { TypeResolver, TypeScope } from "./types.js";

const UNKNOWN_BLOCK: Block = { required: false, signature: UNKNOWN_SIGNATURE };

/** Takes any arguments and any block. */
export const ANY_CALL: Signature = { ...UNKNOWN_SIGNATURE, block: UNKNOWN_BLOCK };

export function returning(returns: Type, ...required: Type[]): Signature {
  const parameters = required.map((type) => ({ kind: "required", type }) as const);
  return { typeParameters: [], parameters, anyArguments: false, returns };
}

/** Every field is there, so that all methods have one shape, which makes reading and copying them much faster. */
export function unknownMethod(name: string, owner: string, side: Side): MethodInfo {
  return {
    name,
    owner,
    side,
    origin: "library",
    visibility: "public",
    overloads: [ANY_CALL],
    assigns: [],
    traits: NO_TRAITS,
    attribute: false,
    abstract: false,
    place: undefined,
    doc: undefined,
    inferFrom: undefined,
    definition: undefined,
    capturesBlock: undefined,
    rebindsBlock: undefined,
    endsInExit: undefined,
    needsBlock: undefined,
    forwarding: undefined,
    blockRelay: undefined,
    fromSource: undefined,
    unverified: undefined,
    isExported: undefined,
    rule: undefined,
    actualShapes: undefined,
  };
}

/** The fields that every method written in source has, with nothing known of its types. */
export function writtenMethod({ part, declaration }: Defining): MethodInfo {
  const { name, side, visibility, span, doc } = declaration;
  const module = part.name ?? part.nesting[0] ?? "Object";
  // To its users, a record's members belong to the class that they named.
  const owner =
    isHidden(module) && declaration.kind !== "def" && !part.body.typeParameters?.length ? ownerOf(module) : module;
  const place = placeIn(part.path, span);
  return {
    ...unknownMethod(name, owner, side),
    origin: part.slot.isLibrary ? "library" : "project",
    fromSource: part.slot.isLibrary,
    visibility,
    traits: [
      ...("overloads" in declaration ? readTraits(declaration.overloads.flatMap((each) => each.annotations)) : []),
      ...((declaration.kind === "def" && declaration.traits) || []),
    ],
    capturesBlock: true,
    place,
    doc: placeIn(part.path, doc),
  };
}

export function hasWrittenTypes({ signature, returnsWritten, blockType }: Definition): boolean {
  return (
    returnsWritten || blockType !== undefined || signature.function.parameters.some(({ type }) => !isUnwritten(type))
  );
}

/** What a `def` says about itself. */
export class Definitions {
  /** A `def` is asked about by its callers and by its own check. */
  private readonly methods = new Map<Definition, MethodInfo>();

  constructor(
    private readonly types: TypeResolver,
    private readonly aliases: Aliases,
  ) {}

  method(written: Written<Definition>): MethodInfo {
    return cached(this.methods, written.declaration, () => this.describe(written));
  }

  private describe(written: Written<Definition>): MethodInfo {
    const { part, declaration } = written;
    const { offset, overloads, assigns, abstract } = declaration;
    const definition = { file: part.path, offset };
    const scope = this.types.scopeOf(part, declaration.side);
    const { isLibrary } = part.slot;
    const capturesBlock =
      overloads.length === 0 &&
      !declaration.blockType &&
      declaration.signature.function.block?.function.anyArguments === true;
    const isInferred =
      !isLibrary &&
      !declaration.returnsWritten &&
      overloads.length === 0 &&
      !abstract &&
      declaration.name !== "initialize";
    return {
      ...writtenMethod(written),
      overloads:
        overloads.length > 0 ? overloads.map((each) => this.types.method(each, scope)) : [this.spelledOut(written)],
      inferFrom: isInferred ? { kind: "body", definition } : undefined,
      definition: isLibrary ? undefined : definition,
      assigns,
      abstract,
      // A library's signatures say when a block has another `self`, and its source does not.
      rebindsBlock: declaration.rebindsBlock || (isLibrary && capturesBlock),
      endsInExit: declaration.endsInExit,
      needsBlock: overloads.length === 0 && !isLibrary ? declaration.needsBlock : undefined,
      blockRelay:
        !isLibrary && declaration.blockRelay ? this.types.innerCall(declaration.blockRelay, scope) : undefined,
      forwarding:
        overloads.length === 0 && !isLibrary && declaration.forwarding
          ? this.types.innerCall(declaration.forwarding, scope)
          : undefined,
      capturesBlock,
    };
  }

  /** The signature that the `def` line itself gives. */
  spelledOut({ part, declaration }: Written<Definition>): Signature {
    const { name, side, blockType, usesBlock, returnsWritten } = declaration;
    const scope = this.types.scopeOf(part, side);
    const signature = this.types.method(declaration.signature, scope);
    const block = blockType
      ? this.blockFrom(blockType, this.types.withParameters(declaration.signature.typeParameters, scope))
      : (signature.block ?? (usesBlock ? UNKNOWN_BLOCK : undefined));
    return { ...signature, block, returns: name === "initialize" && !returnsWritten ? VOID : signature.returns };
  }

  private blockFrom(syntax: TypeSyntax, scope: TypeScope): Block {
    const members = this.expand(this.types.type(syntax, scope));
    const [only, ...others] = members.filter(({ kind }) => kind !== "nil");
    return {
      required: !members.some(({ kind }) => kind === "nil" || kind === "untyped"),
      signature: only?.kind === "proc" && others.length === 0 ? only.signature : UNKNOWN_SIGNATURE,
    };
  }

  private expand(type: Type): readonly Type[] {
    return membersOf(type).flatMap((member) => {
      if (member.kind !== "alias") return [member];
      const alias = this.aliases.alias(member.name);
      return alias ? this.expand(substitute(alias.body, bind(alias.typeParameters, member.args))) : [UNTYPED];
    });
  }
}
