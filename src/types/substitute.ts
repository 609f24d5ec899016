import { classFor, intersection, union, UNTYPED, variableBehind } from "./construct.js";
import type { InstanceType, Signature, Type, TypeParameter } from "./type.js";

/** Gives a replacement for a type, or nothing to have its parts visited. */
export type Replacer = (type: Type) => Type | undefined;

function mapList(types: readonly Type[], replace: Replacer): readonly Type[] {
  let result: Type[] | undefined;
  for (let index = 0; index < types.length; index++) {
    const type = types[index] as Type;
    const mapped = mapType(type, replace);
    if (mapped !== type) (result ??= types.slice())[index] = mapped;
  }
  return result ?? types;
}

/** Returns the same object where nothing changed, which keeps caches by identity warm. */
export function mapType(type: Type, replace: Replacer): Type {
  const replacement = replace(type);
  if (replacement) return replacement;
  switch (type.kind) {
    case "instance":
    case "interface":
    case "alias": {
      const args = mapList(type.args, replace);
      if (args === type.args) return type.kind === "instance" && type.target ? mapTarget(type, replace) : type;
      return variableBehind(type) ? classFor(args[0] ?? UNTYPED) : { ...type, args };
    }
    case "union":
    case "intersection": {
      const members = mapList(type.members, replace);
      if (members === type.members) return type;
      return type.kind === "union" ? union(members) : intersection(members);
    }
    case "tuple": {
      const elements = mapList(type.elements, replace);
      return elements === type.elements ? type : { ...type, elements };
    }
    case "record": {
      const before = type.fields.map((field) => field.type);
      const after = mapList(before, replace);
      if (after === before) return type;
      return { ...type, fields: type.fields.map((field, index) => ({ ...field, type: after[index] ?? field.type })) };
    }
    case "proc":
      return { ...type, signature: mapSignature(type.signature, replace) };
    default:
      return type;
  }
}

function mapTarget(type: InstanceType, replace: Replacer): Type {
  const { target } = type;
  const receiver = target?.receiver && mapType(target.receiver, replace);
  return !target || receiver === target.receiver ? type : { ...type, target: { ...target, receiver } };
}

export function mapSignature(signature: Signature, replace: Replacer): Signature {
  const { typeParameters, parameters, anyArguments, block, selfType, returns } = signature;
  return {
    typeParameters: typeParameters.map((each) =>
      each.bound ? { ...each, bound: mapType(each.bound, replace) } : each,
    ),
    parameters: parameters.map((parameter) => {
      const type = mapType(parameter.type, replace);
      return type === parameter.type ? parameter : { ...parameter, type };
    }),
    anyArguments,
    block: block && { required: block.required, signature: mapSignature(block.signature, replace) },
    selfType: selfType && mapType(selfType, replace),
    returns: mapType(returns, replace),
  };
}

/** Whether the type passes the test, or any of the parts that `mapType` visits. */
export function someType(type: Type, test: (part: Type) => boolean): boolean {
  if (test(type)) return true;
  switch (type.kind) {
    case "instance":
      return someOf(type.args, test) || (type.target?.receiver !== undefined && someType(type.target.receiver, test));
    case "interface":
    case "alias":
      return someOf(type.args, test);
    case "union":
    case "intersection":
      return someOf(type.members, test);
    case "tuple":
      return someOf(type.elements, test);
    case "record":
      return type.fields.some((field) => someType(field.type, test));
    case "proc":
      return someInSignature(type.signature, test);
    default:
      return false;
  }
}

function someOf(types: readonly Type[], test: (part: Type) => boolean): boolean {
  for (let index = 0; index < types.length; index++) if (someType(types[index] as Type, test)) return true;
  return false;
}

function someInSignature(signature: Signature, test: (part: Type) => boolean): boolean {
  const { typeParameters, parameters, block, selfType, returns } = signature;
  return (
    typeParameters.some(({ bound }) => bound !== undefined && someType(bound, test)) ||
    parameters.some(({ type }) => someType(type, test)) ||
    (block !== undefined && someInSignature(block.signature, test)) ||
    (selfType !== undefined && someType(selfType, test)) ||
    someType(returns, test)
  );
}

/** Whether it is a type variable, `self`, `instance` or `class`, which mean something else in another method. */
export function isContextual({ kind }: Type): boolean {
  return kind === "variable" || kind === "self" || kind === "instanceOfSelf" || kind === "classOfSelf";
}

/** Whether `untyped` stands anywhere in it, as in `Array[untyped]`. */
export function hasUntypedPart(type: Type): boolean {
  return someType(type, ({ kind }) => kind === "untyped");
}

export type Bindings = ReadonlyMap<string, Type>;

/** A missing argument takes the parameter's default, or is `untyped`. */
export function bind(parameters: readonly TypeParameter[], args: readonly Type[]): Bindings {
  const bindings = new Map<string, Type>();
  parameters.forEach((parameter, index) => bindings.set(parameter.name, args[index] ?? parameter.default ?? UNTYPED));
  return bindings;
}

export function substitute(type: Type, bindings: Bindings): Type {
  if (bindings.size === 0) return type;
  return mapType(type, (part) => (part.kind === "variable" ? bindings.get(part.name) : undefined));
}

export function withReturn(signature: Signature, returns: Type): Signature {
  const { typeParameters, parameters, anyArguments, block, selfType } = signature;
  return returns === signature.returns
    ? signature
    : { typeParameters, parameters, anyArguments, block, selfType, returns };
}

const genericSignatures = new WeakMap<Signature, boolean>();

/** Whether it has a type variable, `self`, `instance` or `class`, and so reads differently from call to call. */
export function isGeneric(signature: Signature): boolean {
  let answer = genericSignatures.get(signature);
  if (answer === undefined) genericSignatures.set(signature, (answer = someInSignature(signature, isContextual)));
  return answer;
}
