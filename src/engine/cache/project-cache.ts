import type { Config } from "../../config/config.js";
import type { Memory } from "../analysis/analysis.js";
import { digestData } from "../data-digest.js";
import type { Store } from "../host.js";
import { memoryFromJson, memoryToJson } from "./stored-memory.js";

/**
 * What one project leaves for the next process: a record of each file, and the results with their traces. Every part
 * names the versions of the texts that it came from, so it does no harm if the two entries are of different runs.
 */
export class ProjectCache {
  private readonly stamp: string;

  constructor(
    private readonly store: Store,
    private readonly config: Config,
  ) {
    this.stamp = digestData(config);
  }

  /** By path. Each is JSON, which is only parsed if it is wanted, and is written back as it is. */
  readFileRecords(): Map<string, string> {
    const lines = this.read("files")?.split("\n") ?? [];
    const records = new Map<string, string>();
    for (let at = 1; at < lines.length; at += 2)
      records.set(JSON.parse(lines[at - 1] as string) as string, lines[at] as string);
    return records;
  }

  writeFileRecords(records: ReadonlyMap<string, string>): void {
    this.write("files", [...records].map(([path, record]) => `${JSON.stringify(path)}\n${record}`).join("\n"));
  }

  readMemory(): Memory | undefined {
    const text = this.read("traces");
    return text === undefined ? undefined : memoryFromJson(text);
  }

  writeMemory(memory: Memory): void {
    this.write("traces", memoryToJson(memory));
  }

  private read(part: string): string | undefined {
    const bytes = this.store.read(`${part} ${this.config.root}`, this.stamp);
    return bytes && new TextDecoder().decode(bytes);
  }

  private write(part: string, text: string): void {
    this.store.write(`${part} ${this.config.root}`, this.stamp, new TextEncoder().encode(text));
  }
}
