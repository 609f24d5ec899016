import type { NodeAddress } from "../../resolve/environment.js";
import type { FileSummary } from "../../index/file-summary.js";

interface Table {
  readonly names: ReadonlyMap<number, string>;
  readonly offsets: ReadonlyMap<string, number>;
}

/** Names each `def` within its file in a way that survives edits around it, as its offset does not. */
export class DefinitionNames {
  private readonly tables = new WeakMap<FileSummary, Table>();

  constructor(private readonly summaryOf: (file: string) => FileSummary | undefined) {}

  /** False for a file that is not the project's. */
  covers(file: string): boolean {
    return this.summaryOf(file) !== undefined;
  }

  nameOf({ file, offset }: NodeAddress): string | undefined {
    return this.tableOf(file)?.names.get(offset);
  }

  addressOf(file: string, name: string): NodeAddress | undefined {
    const offset = this.tableOf(file)?.offsets.get(name);
    return offset === undefined ? undefined : { file, offset };
  }

  private tableOf(file: string): Table | undefined {
    const summary = this.summaryOf(file);
    if (!summary) return undefined;
    const table = this.tables.get(summary) ?? tabulate(summary);
    this.tables.set(summary, table);
    return table;
  }
}

function tabulate({ bodies }: FileSummary): Table {
  const names = new Map<number, string>();
  const counts = new Map<string, number>();
  for (const { target, methods } of bodies) {
    for (const { kind, side, name, offset } of methods) {
      if (kind !== "def" || names.has(offset)) continue;
      const label = `${"path" in target ? target.path : ""} ${side} ${name}`;
      const count = (counts.get(label) ?? 0) + 1;
      counts.set(label, count);
      names.set(offset, `${label} ${count}`);
    }
  }
  return { names, offsets: new Map([...names].map(([offset, name]) => [name, offset])) };
}
