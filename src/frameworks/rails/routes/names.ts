// How Rails names a route from where it stands in `config/routes.rb`.

export interface Resource {
  readonly isSingleton: boolean;
  readonly isShallow: boolean;
  readonly collectionName: string;
  readonly memberName: string;
  readonly path: string;
  readonly param: string;
}

export type RouteLevel = "resources" | "resource" | "nested" | "member" | "collection" | "new" | "root";

/** What the blocks around a route have set. */
export interface RouteScope {
  readonly level?: RouteLevel;
  readonly resource?: Resource;
  readonly as: string;
  readonly path: string;
  readonly isShallow: boolean;
  readonly shallowAs: string;
  readonly shallowPath: string;
  /** The folder of controllers, and the controller. */
  readonly module: string;
  readonly controller?: string;
  /** Segments that a caller need not give: they have defaults, or belong to a `scope`, which `default_url_options` fills. */
  readonly supplied: readonly string[];
  readonly only?: readonly string[];
  readonly except?: readonly string[];
}

export const TOP_SCOPE: RouteScope = {
  as: "",
  path: "",
  isShallow: false,
  shallowAs: "",
  shallowPath: "",
  module: "",
  supplied: [],
};

const CANONICAL_ACTIONS = new Set(["index", "create", "new", "show", "update", "destroy"]);

export function joined(separator: string, ...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join(separator);
}

export function isInResource({ level }: RouteScope): boolean {
  return level === "resources" || level === "resource";
}

/** The scope inside `member`, `collection`, `new`, or that of the routes nested in a resource. */
export function entered(scope: RouteScope, level: RouteLevel): RouteScope {
  const { resource } = scope;
  if (!resource) return scope;
  const isShallow = resource.isShallow && scope.isShallow && (level === "member" || level === "nested");
  const { as, path } = isShallow ? { as: scope.shallowAs, path: scope.shallowPath } : scope;
  const param = level === "member" ? resource.param : level === "nested" && `${resource.memberName}_${resource.param}`;
  const own = param && !resource.isSingleton ? `${resource.path}/:${param}` : resource.path;
  return {
    ...scope,
    level,
    as: level === "nested" ? joined("_", as, resource.memberName) : as,
    path: `${path}/${own}`,
  };
}

/** `action` is the route's symbol or path. */
export function routeName(scope: RouteScope, as: string | undefined, given: string | undefined): string | undefined {
  const { level, resource } = scope;
  const action = given !== undefined && /^[\w\-/]+$/.test(given) ? given : undefined;
  if (resource && as === undefined && action === undefined) return undefined;
  const isCanonical =
    (level === "member" || level === "collection" || level === "new") && CANONICAL_ACTIONS.has(action ?? "");
  const prefix = joined("_", ...((as ?? (isCanonical ? "" : action))?.replaceAll("-", "_").split("/") ?? []));
  const { collectionName, memberName } = resource ?? {};
  const parts: Partial<Record<RouteLevel, (string | undefined)[]>> = {
    nested: [scope.as, prefix],
    collection: [prefix, scope.as, collectionName],
    new: [prefix, "new", scope.as, memberName],
    member: [prefix, scope.as, memberName],
    root: [scope.as, collectionName, prefix],
  };
  const name = joined("_", ...((level && parts[level]) ?? [scope.as, memberName, prefix]));
  return /^[_a-z]\w*$/i.test(name) ? name : undefined;
}

export function segmentsOf(path: string): string[] {
  return [...path.matchAll(/[:*]([a-z_]\w*)/gi)].map(([, name = ""]) => name);
}

export function requiredSegmentsOf(path: string): string[] {
  const shorter = path.replace(/\([^()]*\)/g, "");
  return shorter === path ? segmentsOf(path) : requiredSegmentsOf(shorter);
}
