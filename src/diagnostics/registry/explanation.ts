/** A small project: the text of each file, or the target of a symbolic link. */
export type Example = Readonly<Record<string, string | { readonly linkTo: string }>>;

export interface Explanation {
  /** One sentence. */
  readonly summary: string;
  /** A paragraph: when it is reported, and the ways out. */
  readonly details: string;
  /** Gets this code and no other. */
  readonly failing: Example;
  /** Gets none. */
  readonly fixed: Example;
}

export function lines(...text: readonly string[]): string {
  return `${text.join("\n")}\n`;
}

/** A project of one source file. */
export function program(...text: readonly string[]): Example {
  return { "src/app.gl": lines(...text) };
}

/** An example as one text. Files are named unless there is just a source. */
export function printExample(example: Example): string {
  const files = Object.entries(example).map(([name, content], _index, all) => {
    if (typeof content !== "string") return `# ${name} is a link to ${content.linkTo}, which does not exist\n`;
    return all.length > 1 ? `# --- ${name}\n${content}` : content;
  });
  return files.join("\n").trimEnd();
}
