import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { ParsedFile } from "../parsed-file.js";
import { Annotator } from "./annotator.js";
import { readEmbedded, readLocal, readVariable } from "./declarations.js";
import { type Directive, findDirectives } from "./directives.js";
import { readSteepIgnores } from "./ignores.js";
import { readLeadingTag, readLeadingType } from "./leading.js";
import { readSorbetDeclaration, readSorbetTag } from "./sorbet-comments.js";
import { Targets } from "./targets.js";
import { readTrailingType, readTypeArguments } from "./trailing.js";

function apply(annotator: Annotator, directive: Directive, targets: Targets): void {
  const below = targets.below(directive);
  switch (directive.marker) {
    case "#:":
      if (readSorbetDeclaration(annotator, directive, below)) return;
      if (below) readLeadingType(annotator, directive, below);
      else readTrailingType(annotator, directive, targets);
      return;
    case "#[":
      return readTypeArguments(annotator, directive, targets);
    case "@rbs":
      if (!readVariable(annotator, directive) && below) readLeadingTag(annotator, directive, below);
      return;
    case "@rbs!":
      return readEmbedded(annotator, directive);
    case "@type":
      if (!readVariable(annotator, directive)) readLocal(annotator, directive);
      return;
    case "@":
      if (below) readSorbetTag(annotator, directive, below);
      return;
    case "steep:ignore":
      return;
  }
}

/** Adds the types in RBS's, Steep's and Sorbet's comments to the file's annotations, and reports the broken ones. */
export function readInlineComments(file: ParsedFile): Diagnostic[] {
  const found = findDirectives(file);
  // YARD has an `@abstract` too, which is only documentation.
  const isTyped = /^# typed:/m.test(file.ruby) || found.some(({ marker }) => marker === "#:");
  const directives = isTyped ? found : found.filter(({ marker }) => marker !== "@");
  if (directives.length === 0) return [];
  const annotator = new Annotator(file);
  const targets = new Targets(file.program, directives);
  for (const directive of directives) apply(annotator, directive, targets);
  const ignores = directives.filter(({ marker }) => marker === "steep:ignore");
  file.annotations.ignores.push(...readSteepIgnores(file.text, ignores));
  file.annotations.locals.sort((a, b) => a.at - b.at);
  return annotator.diagnostics;
}
