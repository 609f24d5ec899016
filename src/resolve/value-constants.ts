import type { TypeSyntax } from "../signatures/ast.js";
import type { Catalog } from "./catalog.js";
import type { ConstantLookup, NameScope } from "./lookup.js";

/** Named types whose instances may be classes. */
const MAY_BE_A_CLASS = /^(?:::)?(?:Class|Module|Object|BasicObject|Kernel|_.*|[a-z].*)$/;
/** A longer chain of constants that each name the next is a cycle. */
const MAX_LINKS = 16;

function isValueType(type: TypeSyntax): boolean {
  if (type.kind === "named") return !MAY_BE_A_CLASS.test(type.name);
  if (type.kind === "optional") return isValueType(type.type);
  if (type.kind === "base") return type.name === "bool" || type.name === "nil";
  return "members" in type ? type.members.every(isValueType) : type.kind !== "singleton";
}

/** Whether a name is that of a constant which surely holds no class or module, such as `LIMIT = 3` or `File::RDWR`. */
export function namesAValue(
  catalog: Catalog,
  lookup: ConstantLookup,
  written: string,
  scope: NameScope,
  links = 0,
): boolean {
  const name = lookup.path(written, scope, { orType: false });
  if (name === undefined || links > MAX_LINKS || lookup.heldBy(name) !== undefined) return false;
  const declaration = catalog.entries(name)[0]?.declaration;
  if (declaration?.kind === "constant") return isValueType(declaration.type);
  const sites = catalog.constantSites(name);
  return (
    sites.length > 0 &&
    sites.every(({ part, constant: { type, holdsValue, aliasOf } }) => {
      if (type) return isValueType(type);
      return holdsValue === true || (aliasOf !== undefined && namesAValue(catalog, lookup, aliasOf, part, links + 1));
    })
  );
}
