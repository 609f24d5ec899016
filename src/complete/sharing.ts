import { cached } from "../source/maps.js";
import { type CompoundShape, compoundsIn, isLoop, type ValueShape } from "./shape.js";

export interface Sharing {
  /** Shapes that are met in several places, and so get a lambda of their own. */
  readonly shared: ReadonlySet<CompoundShape>;
  /**
   * Those whose lambda remembers each object that it has seen. A recursive one must, or cyclic data would never end.
   * So must loops in loops, or one array that holds the same array many times would take time without limit.
   */
  readonly remembering: ReadonlySet<CompoundShape>;
  readonly isRecursive: boolean;
}

export function sharingIn(root: ValueShape): Sharing {
  const top = root.kind === "flat" || root.kind === "union" ? compoundsIn(root) : [root];
  const places = [...top, ...[...reachable(top)].flatMap(compoundsIn)];
  const seen = new Set<CompoundShape>();
  const shared = new Set(places.filter((shape) => seen.size === seen.add(shape).size));
  const inside = new Map<CompoundShape, Set<CompoundShape>>();
  const within = (shape: CompoundShape): Set<CompoundShape> =>
    cached(inside, shape, () => reachable(compoundsIn(shape)));
  const recursive = [...shared].filter((shape) => within(shape).has(shape));
  const inLoops = reachable([...seen].filter(isLoop).flatMap(compoundsIn));
  const nested = [...inLoops].filter(
    (shape) => isLoop(shape) && !within(shape).has(shape) && [...within(shape)].some(isLoop),
  );
  const branching = [...shared].filter(
    (shape) => [...within(shape)].filter((each) => shared.has(each)).length >= MAX_SHARED_LEVELS,
  );
  return { shared, remembering: new Set([...recursive, ...nested, ...branching]), isRecursive: recursive.length > 0 };
}

/** In `type A = [B, B]`, `type B = [C, C]` and so on, each level doubles the work. */
const MAX_SHARED_LEVELS = 8;

function reachable(shapes: readonly CompoundShape[]): Set<CompoundShape> {
  const found = new Set(shapes);
  for (const shape of found) for (const part of compoundsIn(shape)) found.add(part);
  return found;
}
