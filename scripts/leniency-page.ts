import { LENIENCIES } from "../src/check/leniency/table.js";
import type { Level } from "../src/diagnostics/codes.js";

const MARKER = "<!-- `npm run generate` writes the rest of this page from src/check/leniency. -->";

const HEADINGS: readonly (readonly [Level, string])[] = [
  ["lenient", "Only at `lenient`"],
  ["default", "Below `strict`"],
  ["strict", "At every level"],
];

/** docs/checking.md, with the list of leniencies that ends it brought up to date. */
export function withLeniencies(page: string): string {
  if (!page.includes(MARKER)) throw new Error(`docs/checking.md lacks the line ${MARKER}`);
  const sections = HEADINGS.flatMap(([level, heading]) => {
    const rules = Object.entries(LENIENCIES).filter(([, { upTo }]) => upTo === level);
    const items = rules.map(([name, { accepts, reason }]) => `- **${name}:** ${accepts} ${reason}`);
    return items.length > 0 ? [`### ${heading}`, items.join("\n")] : [];
  });
  return [page.slice(0, page.indexOf(MARKER)) + MARKER, ...sections].join("\n\n");
}
