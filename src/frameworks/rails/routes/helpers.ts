import { plainlyMeant } from "../../../diagnostics/suggest.js";
import { ANY_CALL, type Declarations, rule } from "../declarations.js";
import { routesDrawnBy } from "../gems/index.js";
import { ownerName } from "../names.js";
import type { RailsProject } from "../project.js";
import type { Routes } from "./reader.js";

/** Followed by a route's name: the segments that its helpers need. */
export const ROUTE_FACT = "rails/route ";
/** On a controller: the segments that its helpers can take from the current request. */
export const RECALL_FACT = "rails/recall";

const HELPER = /^(\w+)_(?:path|url)$/;

export function declareRouteHelpers(into: Declarations, { named, mounted, unknownCalls }: Routes): void {
  for (const { name, place, required } of named.values()) {
    const parameters = [...required.map((segment) => `?untyped \`${segment}\``), "*untyped"].join(", ");
    for (const form of ["path", "url"])
      into.method(`${name}_${form}`, `(${parameters}) -> ::String`, place, rule("route"));
    into.facts[ROUTE_FACT + name] = required;
  }
  for (const { name, place } of mounted) into.method(name, ANY_CALL, place);
  const patterns = unknownCalls.map(({ name }) => routesDrawnBy(name));
  into.allow("instance", (method) => {
    const name = HELPER.exec(method)?.[1];
    if (name === undefined) return method === "main_app";
    // Rails draws these itself, for Active Storage and its other engines.
    if (/^((new|edit|update)_)?rails_/.test(name) || patterns.some((pattern) => pattern?.test(name))) return true;
    return patterns.includes(undefined) && plainlyMeant(name, named.keys()) === undefined;
  });
}

/** The classes of an isolated engine have that engine's helpers, and its routes are not read. */
export function allowEngineRoutes(into: Declarations, project: RailsProject, module: string): void {
  for (let outer = ownerName(module); outer !== undefined; outer = ownerName(outer)) {
    if (project.isIsolated(outer)) return into.allow("instance", HELPER);
  }
}

export function declareRecall(into: Declarations, { application }: RailsProject, controller: string): void {
  const { segments } = application.routes;
  const own = segments.get(application.inflector.underscore(controller.replace(/Controller$/, "")));
  // Routes whose controller could not be told may lead here too.
  if (own) into.facts[RECALL_FACT] = [...new Set([...own, ...(segments.get("") ?? [])])].sort();
}
