import * as ruby from "../../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../../frontend/ruby/parsed-file.js";
import { argumentNodes } from "../../../frontend/ruby/parts.js";
import { childrenOf } from "../../../frontend/ruby/walk.js";
import { flattened, isSet, type Literal, optionOf, optionsOf, positionalOf, textOf } from "../../../index/literal.js";
import { constantPath } from "../../../index/literal-nodes.js";
import { readLiteral } from "../../../index/read-literal.js";
import { pushTo } from "../../../source/maps.js";
import type { Place } from "../../../source/span.js";
import type { InputFile } from "../../framework.js";
import type { Name } from "../declarations.js";
import type { Inflector } from "../inflector.js";
import {
  entered,
  isInResource,
  joined,
  requiredSegmentsOf,
  type RouteLevel,
  routeName,
  type RouteScope,
  segmentsOf,
  TOP_SCOPE,
} from "./names.js";

export interface Route extends Name {
  /** The segments of its path that a caller must give, in order. */
  readonly required: readonly string[];
}

export interface Routes {
  readonly named: Map<string, Route>;
  /** The helpers that lead to mounted engines' routes. */
  readonly mounted: Name[];
  /** By the path of a controller, the segments that requests to it may have. */
  readonly segments: Map<string, string[]>;
  /** The calls that could not be followed, and that may draw more routes. */
  readonly unknownCalls: { readonly name: string; readonly args: readonly Literal[]; readonly place?: Place }[];
  /** How many steps reading took. It stops at `MAX_ROUTE_STEPS`. */
  steps: number;
}

const VERBS = new Set(["get", "post", "put", "patch", "delete", "options", "connect", "match"]);
const LEVELS = new Set(["member", "collection", "new", "nested"]);
const DRAWS_NOTHING = /^(resolve|require|require_relative|redirect|default_url_options|raise|puts|warn|lambda|proc)$/;

/** Concerns and files that draw each other more deeply than this form a cycle. */
const MAX_NESTING = 16;
/** Loops, concerns and lists of resources multiply. The routes of a large application take a few thousand steps. */
export const MAX_ROUTE_STEPS = 30_000;
/** A local that is built from itself can double on each line. A larger value counts as computed. */
const MAX_LOCAL_SIZE = 10_000;

function sizeOf(literal: Literal): number {
  if (literal.kind === "array") return literal.elements.reduce((sum, each) => sum + sizeOf(each), 1);
  if (literal.kind === "hash")
    return literal.entries.reduce((sum, { key, value }) => sum + sizeOf(key) + sizeOf(value), 1);
  return textOf(literal)?.length ?? 1;
}

/** One call of the routing DSL. */
interface Drawing {
  readonly args: readonly Literal[];
  readonly place: Place;
  /** Reads its block. */
  readonly inside: (scope: RouteScope) => void;
}

interface Source {
  readonly file: ParsedFile;
  readonly locals: ReadonlyMap<string, Literal>;
}

function textsOf(literal: Literal | undefined): string[] | undefined {
  const texts = literal && flattened([literal]).map(textOf);
  return texts?.every((text) => text !== undefined) ? texts : undefined;
}

/** Follows the routing DSL without running it. Both branches of a condition count. */
class RouteReader {
  readonly routes: Routes = { named: new Map(), mounted: [], segments: new Map(), unknownCalls: [], steps: 0 };
  private readonly concerns = new Map<string, (scope: RouteScope) => void>();
  private nesting = 0;

  constructor(
    private readonly inputs: readonly InputFile[],
    private readonly inflector: Inflector,
    private readonly isApiOnly: boolean,
  ) {}

  readFile(name: string, scope: RouteScope): void {
    const input = this.inputs.find((each) => each.name.replace(/\.(rb|gl)$/, "") === name);
    const file = input?.parse();
    if (!file || file.diagnostics.some(({ code }) => code === "syntax")) this.giveUp("draw");
    if (file) this.nested(() => this.read(file.program, scope, { file, locals: new Map() }));
  }

  private giveUp(name: string, args: readonly Literal[] = [], place?: Place): void {
    this.routes.unknownCalls.push({ name, args, place });
  }

  private takeStep(): boolean {
    if (this.routes.steps === MAX_ROUTE_STEPS) return false;
    if (++this.routes.steps === MAX_ROUTE_STEPS) this.giveUp("draw");
    return true;
  }

  private nested(read: () => void): void {
    if (!this.takeStep()) return;
    if (this.nesting >= MAX_NESTING) return this.giveUp("draw");
    this.nesting++;
    read();
    this.nesting--;
  }

  private literal(node: ruby.Node, source: Source): Literal {
    return readLiteral(source.file, node, (part) => {
      if (part instanceof ruby.LocalVariableReadNode) return source.locals.get(part.name);
      if (!(part instanceof ruby.InterpolatedStringNode || part instanceof ruby.InterpolatedSymbolNode))
        return undefined;
      const texts = part.parts.map((each) => {
        const inner = each instanceof ruby.EmbeddedStatementsNode ? each.statements?.body[0] : each;
        return inner && textOf(this.literal(inner, source));
      });
      const kind = part instanceof ruby.InterpolatedStringNode ? "string" : "symbol";
      return texts.includes(undefined)
        ? undefined
        : { kind, value: texts.join(""), span: source.file.spanOf(part.location) };
    });
  }

  private read(node: ruby.Node | null, scope: RouteScope, source: Source): void {
    if (!this.takeStep()) return;
    if (node instanceof ruby.CallNode) return this.readCall(node, scope, source);
    if (!node || node instanceof ruby.DefNode || node instanceof ruby.ClassNode || node instanceof ruby.LambdaNode)
      return;
    const locals = new Map(source.locals);
    for (const child of childrenOf(node)) {
      if (child instanceof ruby.LocalVariableWriteNode) {
        const value = this.literal(child.value, { ...source, locals });
        if (sizeOf(value) <= MAX_LOCAL_SIZE) locals.set(child.name, value);
        else locals.delete(child.name);
      } else if (!("predicate" in node && node.predicate === child)) this.read(child, scope, { ...source, locals });
    }
  }

  private readCall(node: ruby.CallNode, scope: RouteScope, source: Source): void {
    const { name, receiver, block } = node;
    const body = block instanceof ruby.BlockNode ? block.body : null;
    const inside = (inner: RouteScope): void => this.read(body, inner, source);
    if (receiver && !(receiver instanceof ruby.SelfNode)) {
      const list = name === "each" ? this.literal(receiver, source) : undefined;
      const [element] = block instanceof ruby.BlockNode ? block.locals : [];
      if (list?.kind !== "array" || element === undefined) {
        const isGivenRouter = argumentNodes(node).some((each) => each instanceof ruby.SelfNode);
        if (isGivenRouter) this.giveUp(constantPath(receiver) ?? name);
        // Another engine's routes have helpers of their own.
        const { start, end } = source.file.spanOf(receiver.location);
        return /Engine\.routes$/.test(source.file.text.slice(start, end)) ? undefined : inside(scope);
      }
      for (const each of list.elements) {
        this.read(body, scope, { ...source, locals: new Map(source.locals).set(element, each) });
      }
      return;
    }
    const args = argumentNodes(node).map((each) => this.literal(each, source));
    const span =
      args[0] && args[0].kind !== "hash" ? args[0].span : source.file.spanOf(node.messageLoc ?? node.location);
    this.draw(name, { args, place: { file: source.file.path, span }, inside }, scope, body !== null);
  }

  private draw(name: string, drawing: Drawing, scope: RouteScope, hasBlock: boolean): void {
    const { args, place, inside } = drawing;
    const first = textOf(args[0]);
    const isComputed = optionOf(args, "as")?.kind === "computed";
    if (isComputed || optionsOf(args).some(({ key }) => key.kind === "splat")) this.giveUp(name);
    if (VERBS.has(name)) this.match(drawing, scope);
    else if (LEVELS.has(name)) inside(entered(scope, name as RouteLevel));
    else if (name === "resources" || name === "resource") this.resources(name, drawing, scope);
    else if (name === "root") this.add(isInResource(scope) ? entered(scope, "root") : scope, drawing, "/", "/", "root");
    else if (name === "scope")
      inside(
        this.scoped(
          scope,
          args,
          textOf(optionOf(args, "path")) ??
            textsOf({ kind: "array", elements: positionalOf(args), span: place.span })?.join("/"),
        ),
      );
    else if (name === "namespace" && first !== undefined) {
      const outer = isInResource(scope) ? entered(scope, "nested") : scope;
      inside(this.scoped(outer, args, textOf(optionOf(args, "path")) ?? first, first));
    } else if (name === "shallow") inside({ ...scope, isShallow: true });
    else if (name === "controller") inside({ ...scope, controller: first });
    else if (name === "defaults" || name === "with_options") inside(this.scoped(scope, args, undefined));
    else if (name === "concern" && first !== undefined && hasBlock) this.concerns.set(first, inside);
    else if (name === "concerns")
      this.drawConcerns({ kind: "array", elements: positionalOf(args), span: place.span }, scope);
    else if (name === "draw" && first !== undefined) this.readFile(`config/routes/${first}`, scope);
    else if (name === "direct" && first !== undefined)
      this.routes.named.set(first, { name: first, place, required: [] });
    else if (name === "mount") this.mount(drawing, scope);
    else if (!DRAWS_NOTHING.test(name)) {
      if (name !== "constraints") this.giveUp(name, args, place);
      inside(scope);
    }
  }

  /** `namespace` gives its name as the default of several options. */
  private scoped(
    scope: RouteScope,
    args: readonly Literal[],
    path: string | undefined,
    namespace?: string,
  ): RouteScope {
    const text = (key: string, fallback?: string): string | undefined =>
      optionOf(args, key) ? textOf(optionOf(args, key)) : fallback;
    const as = text("as", namespace);
    const isOuter = scope.level !== "nested" || namespace !== undefined;
    const defaults = [...optionsOf(args), ...optionsOf([optionOf(args, "defaults") ?? []].flat())];
    const shallow = optionOf(args, "shallow");
    return {
      ...scope,
      as: joined("_", scope.as, as),
      path: joined("/", scope.path, path),
      isShallow: shallow ? isSet(shallow) : scope.isShallow,
      shallowAs: joined("_", scope.shallowAs, text("shallow_prefix", isOuter ? as : undefined)),
      shallowPath: joined("/", scope.shallowPath, text("shallow_path", isOuter ? path : undefined)),
      module: joined("/", scope.module, text("module", namespace)),
      controller: text("controller", scope.controller),
      supplied: [
        ...scope.supplied,
        ...segmentsOf(path ?? ""),
        // A regular expression there is a constraint, and not a default.
        ...defaults.flatMap(({ key, value }) => (value.kind === "computed" ? [] : (textOf(key) ?? []))),
      ],
      only: textsOf(optionOf(args, "only")) ?? scope.only,
      except: textsOf(optionOf(args, "except")) ?? scope.except,
    };
  }

  private drawConcerns(names: Literal, scope: RouteScope): void {
    for (const name of textsOf(names) ?? [""]) {
      const concern = this.concerns.get(name);
      if (concern) this.nested(() => concern(scope));
      else this.giveUp("concerns");
    }
  }

  private resources(level: "resources" | "resource", drawing: Drawing, around: RouteScope): void {
    const { args, place, inside } = drawing;
    const { inflector } = this;
    const option = (key: string): string | undefined => textOf(optionOf(args, key));
    const isSingleton = level === "resource";
    const shallow = isSet(optionOf(args, "shallow")) ? { ...around, isShallow: true } : around;
    const ofScope = optionsOf(args).filter(({ key }) => !/^(as|path|only|except|controller)$/.test(textOf(key) ?? ""));
    const outer = this.scoped(
      isInResource(around) ? entered(shallow, "nested") : shallow,
      [{ kind: "hash", entries: ofScope, span: place.span }],
      undefined,
    );
    const hasOwnActions = optionOf(args, "only") ?? optionOf(args, "except");
    const only = hasOwnActions ? textsOf(optionOf(args, "only")) : outer.only;
    const except = (hasOwnActions ? textsOf(optionOf(args, "except")) : outer.except) ?? [];
    const has = (action: string): boolean =>
      (only?.includes(action) ?? !(this.isApiOnly && (action === "new" || action === "edit"))) &&
      !except.includes(action);
    for (const literal of flattened(positionalOf(args))) {
      if (!this.takeStep()) return;
      const written = textOf(literal);
      if (written === undefined) return this.giveUp(level);
      const name = option("as") ?? written;
      const memberName = isSingleton ? name : inflector.singularize(name);
      const resource = {
        isSingleton,
        isShallow: outer.isShallow && !isSingleton,
        memberName,
        collectionName: !isSingleton && memberName === name ? `${name}_index` : name,
        path: option("path") ?? written,
        param: option("param") ?? "id",
      };
      const controller = option("controller") ?? (isSingleton ? inflector.pluralize(written) : written);
      const scope = { ...outer, level, resource, controller };
      inside(scope);
      const concerns = optionOf(args, "concerns");
      if (concerns) this.drawConcerns(concerns, scope);
      const own = { args: [], place: { file: place.file, span: literal.span }, inside };
      const levels = {
        collection: isSingleton ? ["create"] : ["index", "create"],
        new: ["new"],
        member: ["edit", "show", "update", "destroy"],
      };
      for (const [each, actions] of Object.entries(levels)) {
        for (const action of actions.filter(has)) this.add(entered(scope, each as RouteLevel), own, action, "");
      }
    }
  }

  private match(drawing: Drawing, around: RouteScope): void {
    const { args } = drawing;
    const on = textOf(optionOf(args, "on")) ?? { resources: "nested", resource: "member" }[around.level as string];
    const scope = on !== undefined && LEVELS.has(on) ? entered(around, on as RouteLevel) : around;
    // In `get "/path" => "a#b"`, the path is the one key that is a string.
    const paths =
      args[0]?.kind === "hash"
        ? optionsOf(args)
            .map(({ key }) => key)
            .filter(({ kind }) => kind !== "symbol")
        : positionalOf(args);
    for (const path of paths) {
      const action = textOf(path);
      if (action === undefined && !optionOf(args, "as")) this.giveUp("match");
      const place = { file: drawing.place.file, span: (optionOf(args, "as") ?? path).span };
      this.add(scope, { ...drawing, place }, action, textOf(optionOf(args, "path")) ?? action ?? "");
    }
  }

  private mount({ args, place }: Drawing, scope: RouteScope): void {
    const [first] = args;
    const app = first?.kind === "hash" ? first.entries[0]?.key : first;
    const engine =
      app?.kind === "constant"
        ? this.inflector.underscore(app.path.replace(/^::/, "")).replaceAll("/", "_")
        : undefined;
    const as = textOf(optionOf(args, "as"));
    // An engine is named after its namespace if it isolates that, and otherwise after its class.
    for (const name of as !== undefined
      ? [as]
      : engine === undefined
        ? []
        : new Set([engine, engine.replace(/_engine$/, "")])) {
      const full = joined("_", scope.as, name);
      this.routes.mounted.push({ name, place });
      this.routes.named.set(full, { name: full, place, required: [] });
    }
  }

  private add(
    around: RouteScope,
    { args, place }: Drawing,
    action: string | undefined,
    own: string,
    fallback?: string,
  ): void {
    if (!this.takeStep()) return;
    const { supplied, controller: written } = this.scoped(around, args, undefined);
    const path = `${around.path}/${own}`;
    const target = textOf(optionOf(args, "to") ?? optionsOf(args).find(({ key }) => key.kind === "string")?.value);
    const controller = target?.includes("#") ? target.split("#", 1)[0] : written;
    for (const segment of segmentsOf(path)) {
      pushTo(this.routes.segments, controller === undefined ? "" : joined("/", around.module, controller), segment);
    }
    const as = optionOf(args, "as");
    const name = as && textOf(as) === undefined ? undefined : routeName(around, textOf(as) ?? fallback, action);
    if (name === undefined || this.routes.named.has(name)) return;
    const required = requiredSegmentsOf(path).filter((segment) => !supplied.includes(segment));
    this.routes.named.set(name, { name, place, required });
  }
}

export function readRoutes(inputs: readonly InputFile[], inflector: Inflector, isApiOnly: boolean): Routes {
  const reader = new RouteReader(inputs, inflector, isApiOnly);
  // An engine or a pack may draw on the application's routes too.
  const ofParts = inputs.flatMap(({ name }) => /^(.+\/config\/routes)\.(?:rb|gl)$/.exec(name)?.[1] ?? []);
  for (const name of ["config/routes", ...ofParts]) reader.readFile(name, TOP_SCOPE);
  return reader.routes;
}
