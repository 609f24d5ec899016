import type { Project } from "../../engine/project.js";
import type { Place } from "../../source/span.js";

/** A doc comment as Markdown. RBS's own comments are Markdown already, with links that only RDoc can follow. */
export function docText(project: Project, doc: Place | undefined): string {
  const comment = doc && project.text(doc.file)?.slice(doc.span.start, doc.span.end);
  return (comment ?? "")
    .split(/\r?\n/)
    .filter((line) => !/^\s*#(?:[:|]|\s*(?:@rbs|gloss:ignore)\b)/.test(line))
    .map((line) => line.replace(/^\s*#+ ?/, ""))
    .join("\n")
    .replace(/<!--[^]*?-->\n?/g, "")
    .replace(/\[([^\]]*)\]\(rdoc-ref:[^)]*\)/g, "$1")
    .trim();
}

export function codeBlock(code: string): string {
  // A string literal type may hold backticks, so the fence is longer than any run of them.
  const fence = "`".repeat(Math.max(2, ...Array.from(code.matchAll(/`+/g), ([run]) => run.length)) + 1);
  return `${fence}gloss\n${code}\n${fence}`;
}
