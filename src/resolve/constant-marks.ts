import { flattened, textOf } from "../index/literal.js";
import { readDeprecation } from "../signatures/deprecation.js";
import type { BodyCall } from "../index/file-summary.js";
import { cached } from "../source/maps.js";
import type { Catalog, Part } from "./catalog.js";
import type { ValueInfo } from "./environment.js";
import { lastSegment, ownerOf } from "./names.js";
import { isExportedAsPrivate } from "./exported.js";

/** Every file has a part in `Object`, so searching an owner's parts for each constant would take quadratic time. */
const visibilityCalls = new WeakMap<readonly Part[], BodyCall[]>();

export function deprecationOf(catalog: Catalog, name: string): string | undefined {
  return readDeprecation(catalog.entries(name).flatMap(({ declaration }) => declaration.annotations ?? []));
}

/** What is said about a constant apart from its value. */
export function marksOf(catalog: Catalog, name: string): Pick<ValueInfo, "private" | "deprecated"> {
  const own = lastSegment(name);
  const parts = catalog.partsOf(ownerOf(name));
  const calls = cached(visibilityCalls, parts, () =>
    parts.flatMap(({ body }) =>
      body.calls.filter((call) => call.name === "private_constant" || call.name === "public_constant"),
    ),
  ).filter(({ side, args }) => side === "instance" && flattened(args).some((each) => textOf(each) === own));
  const isPrivate = calls.length > 0 && calls.every((call) => call.name === "private_constant");
  return {
    private: isPrivate || isExportedAsPrivate(catalog, name) || undefined,
    deprecated: deprecationOf(catalog, name),
  };
}
