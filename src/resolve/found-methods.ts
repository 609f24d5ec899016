import type { Side } from "../signatures/ast.js";
import { cached, pushTo } from "../source/maps.js";
import type { FoundMethod } from "./environment.js";

type ByName = Map<string, FoundMethod | undefined>;

/** The results of method searches. An edit that only moves a file's declarations spoils just those that point into it. */
export class FoundMethods {
  private readonly byReceiver: Record<Side, Map<string, ByName>> = { instance: new Map(), singleton: new Map() };
  private readonly placedIn = new Map<string, { readonly results: ByName; readonly name: string }[]>();

  get(receiver: string, side: Side, name: string, search: () => FoundMethod | undefined): FoundMethod | undefined {
    const results = cached(this.byReceiver[side], receiver, (): ByName => new Map());
    return cached(results, name, () => {
      const found = search();
      if (!found) return undefined;
      const { place, doc, definition } = found.method;
      const entry = { results, name };
      if (place) pushTo(this.placedIn, place.file, entry);
      for (const other of [doc, definition])
        if (other && other.file !== place?.file) pushTo(this.placedIn, other.file, entry);
      return found;
    });
  }

  forgetPlacedIn(file: string): void {
    for (const { results, name } of this.placedIn.get(file) ?? []) results.delete(name);
    this.placedIn.delete(file);
  }
}
