import type { FileSummary, Region } from "../../index/file-summary.js";
import type { NodeAddress } from "../../resolve/environment.js";
import { cached } from "../../source/maps.js";

// A file falls into fragments: each `def`, and all the code outside them. An edit mostly changes only one.

/** The name of the fragment that holds the code outside a file's `def`s. */
export const OUTSIDE = "";

export interface Fragment {
  readonly file: string;
  readonly name: string;
}

interface Table {
  /** Of each `def`, by its offset. */
  readonly names: ReadonlyMap<number, string>;
  readonly regions: ReadonlyMap<string, Region>;
  /** Those that no other `def` holds, in the order of the text. */
  readonly outermost: readonly Region[];
}

/** Names fragments, and the places in them, in a way that survives edits to other fragments. An offset does not. */
export class Fragments {
  private readonly tables = new WeakMap<FileSummary, Table>();

  constructor(private readonly summaryOf: (file: string) => FileSummary | undefined) {}

  /** False for a file that is not the project's. */
  covers(file: string): boolean {
    return this.summaryOf(file) !== undefined;
  }

  /** Nothing unless a `def` starts at the address. */
  definitionAt({ file, offset }: NodeAddress): string | undefined {
    return this.tableOf(file)?.names.get(offset);
  }

  /** The name of the fragment that holds a node. */
  nameAround({ file, offset }: NodeAddress): string | undefined {
    const table = this.tableOf(file);
    if (!table) return undefined;
    const start = table.names.has(offset) ? offset : table.outermost.find((each) => contains(each, offset))?.offset;
    return start === undefined ? OUTSIDE : table.names.get(start);
  }

  /** How many bytes of a fragment come before a node of its file. Nothing if the node lies elsewhere. */
  offsetIn({ file, name }: Fragment, offset: number): number | undefined {
    const table = this.tableOf(file);
    const region = table?.regions.get(name);
    if (region) return contains(region, offset) ? offset - region.offset : undefined;
    if (!table || name !== OUTSIDE) return undefined;
    let inDefinitions = 0;
    for (const each of table.outermost) {
      if (offset < each.offset) break;
      if (offset < each.endOffset) return undefined;
      inDefinitions += each.endOffset - each.offset;
    }
    return offset - inDefinitions;
  }

  /** The reverse of `offsetIn`. Nothing if the fragment is gone. */
  offsetInFile({ file, name }: Fragment, offsetInFragment: number): number | undefined {
    const table = this.tableOf(file);
    const region = table?.regions.get(name);
    if (region) return region.offset + offsetInFragment;
    if (!table || name !== OUTSIDE) return undefined;
    let offset = offsetInFragment;
    for (const each of table.outermost) if (each.offset <= offset) offset += each.endOffset - each.offset;
    return offset;
  }

  private tableOf(file: string): Table | undefined {
    const summary = this.summaryOf(file);
    return summary && cached(this.tables, summary, () => tabulate(summary));
  }
}

function contains(region: Region, offset: number): boolean {
  return region.offset <= offset && offset < region.endOffset;
}

/** The `def`s that no other holds, in the order of the text. */
export function outermostDefinitions({ regions }: FileSummary): Region[] {
  const outermost: Region[] = [];
  for (const region of regions.filter(({ method }) => method !== undefined).sort((a, b) => a.offset - b.offset)) {
    if (region.offset >= (outermost.at(-1)?.endOffset ?? 0)) outermost.push(region);
  }
  return outermost;
}

/** Of each `def`, by its offset. Several may have the same one. */
function labelsIn({ bodies }: FileSummary): Map<number, string> {
  const labels = new Map<number, string>();
  for (const { target, methods } of bodies) {
    for (const { kind, side, name, offset } of methods) {
      if (kind === "def" && !labels.has(offset))
        labels.set(offset, `${"path" in target ? target.path : ""} ${side} ${name}`);
    }
  }
  return labels;
}

function tabulate(summary: FileSummary): Table {
  const outermost = outermostDefinitions(summary);
  const starts = new Set(outermost.map(({ offset }) => offset));
  const names = new Map<number, string>();
  const counts = new Map<string, number>();
  let outer = "";
  for (const [offset, own] of [...labelsIn(summary)].sort(([a], [b]) => a - b)) {
    // A nested `def` is counted within the one around it, so that adding it renames no other fragment.
    const label = starts.has(offset) ? own : `${outer} > ${own}`;
    const count = (counts.get(label) ?? 0) + 1;
    counts.set(label, count);
    names.set(offset, `${label} ${count}`);
    if (starts.has(offset)) outer = `${label} ${count}`;
  }
  const regions = new Map<string, Region>();
  for (const region of summary.regions) {
    const name = region.method === undefined ? undefined : names.get(region.offset);
    if (name !== undefined) regions.set(name, region);
  }
  return { names, regions, outermost };
}
