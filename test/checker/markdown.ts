// Reads the Markdown tests in this folder. README.md describes the format.

export interface SourceBlock {
  /** From the project's root. */
  readonly name: string;
  readonly text: string;
  /** The line of the Markdown file that holds the block's first line. */
  readonly line: number;
}

export interface Section {
  readonly title: string;
  readonly line: number;
  readonly settings: ReadonlyMap<string, string>;
  readonly blocks: readonly SourceBlock[];
}

const DEFAULT_NAMES: Record<string, (suffix: string) => string> = {
  gloss: (suffix) => `src/main${suffix}.gl`,
  ruby: (suffix) => `lib/main${suffix}.rb`,
  rbs: (suffix) => `sig/main${suffix}.rbs`,
  yaml: () => ".gloss.yml",
};
const SETTINGS: Record<string, RegExp> = {
  level: /^(lenient|default|strict)$/,
  ruby: /^(none|any|[34]\.\d+)$/,
  leniency: /^[a-z -]+$/,
};

interface Draft extends Section {
  readonly depth: number;
  readonly settings: Map<string, string>;
  readonly blocks: SourceBlock[];
}

/** The sections that have code. A section inherits the settings of the headings above it. */
export function readSections(markdown: string): Section[] {
  const lines = markdown.split("\n");
  const open: Draft[] = [{ title: "", line: 1, depth: 0, settings: new Map(), blocks: [] }];
  const sections = [...open];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index];
    const heading = /^(#+) (.+)/.exec(line);
    const setting = /^<!--(.*)-->$/.exec(line);
    const fence = /^(`{3,})\s*(\S*)\s*(.*)$/.exec(line);
    if (heading) {
      const depth = heading[1].length;
      while (open.at(-1)!.depth >= depth) open.pop();
      const parent = open.at(-1)!;
      const title = parent.depth > 1 ? `${parent.title} > ${heading[2]}` : heading[2];
      open.push({ title, line: index + 1, depth, settings: new Map(parent.settings), blocks: [] });
      sections.push(open.at(-1)!);
    } else if (setting) {
      for (const [key, value] of setting[1].split(",").map((pair) => pair.split(":").map((part) => part.trim()))) {
        if (!SETTINGS[key]?.test(value)) throw new Error(`Line ${index + 1}: unknown setting ${key}: ${value}`);
        open.at(-1)!.settings.set(key, value);
      }
    } else if (fence) {
      const [, ticks, language, name] = fence;
      const end = lines.indexOf(ticks, index + 1);
      if (end === -1) throw new Error(`Line ${index + 1}: this code block never ends`);
      const { blocks } = open.at(-1)!;
      if (language !== "text") {
        if (!DEFAULT_NAMES[language]) throw new Error(`Line ${index + 1}: unknown language "${language}"`);
        const text = `${lines.slice(index + 1, end).join("\n")}\n`;
        blocks.push({ name: name || unusedName(language, blocks), text, line: index + 2 });
      }
      index = end;
    }
  }
  return sections.filter(({ blocks }) => blocks.length > 0);
}

function unusedName(language: string, blocks: readonly SourceBlock[]): string {
  const first = DEFAULT_NAMES[language]("");
  return blocks.some(({ name }) => name === first) ? DEFAULT_NAMES[language](`${blocks.length + 1}`) : first;
}
