import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { ParsedFile } from "../parsed-file.js";
import { Annotator } from "./annotator.js";
import { readEmbedded, readUses, readVariable } from "./declarations.js";
import { type Directive, findDirectives, hasSorbetSigil } from "./directives.js";
import { readSteepIgnores } from "./ignores.js";
import { readLeadingTag, readLeadingType } from "./leading.js";
import { readSorbetDeclaration, readSorbetTag } from "./sorbet-comments.js";
import { isAttributeCall, Targets } from "./targets.js";
import { readTrailingType, readTypeArguments } from "./trailing.js";
import { readImplements, readTypeTag } from "./steep-comments.js";
import * as nodes from "../nodes.js";
import { endOf } from "../walk.js";

/** A sentence that begins with `@rbs`: no tag is followed by two more words in lower case. */
const PROSE = /^(?:\s+[a-z]+){3}/;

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
      if (readVariable(annotator, directive) || readUses(annotator, directive) || PROSE.test(directive.text)) return;
      if (below) readLeadingTag(annotator, directive, below);
      else annotator.ignore(directive, "It is not directly above anything that it could describe");
      return;
    case "@rbs!":
      return readEmbedded(annotator, directive);
    case "@type":
      if (!readVariable(annotator, directive)) readTypeTag(annotator, directive, targets);
      return;
    case "@implements":
      return readImplements(annotator, directive, targets);
    case "@":
      if (below) readSorbetTag(annotator, directive, below);
      return;
    case "steep:ignore":
      return;
  }
}

/** `# @rbs skip` hides the comments that describe the declaration below it, and those that describe a class's members. */
function withoutSkipped(directives: readonly Directive[], targets: Targets): readonly Directive[] {
  const skips = directives.filter(({ marker, text }) => marker === "@rbs" && /^\s*skip\s*(--|$)/.test(text));
  const hides = (skip: Directive, directive: Directive): boolean => {
    if (directive.precedes === skip.precedes) return true;
    const target = targets.below(skip);
    const offset = directive.follows ?? directive.at;
    if (!target || offset < target.location.startOffset || offset > endOf(target.location)) return false;
    if (target instanceof nodes.DefNode) return targets.definitionBefore(directive) === target;
    const isDeclaration = directive.follows === undefined || targets.definitionBefore(directive) !== undefined;
    return (
      directive.marker !== "@type" &&
      (!("locals" in target) || isDeclaration || targets.before(directive).some(isAttributeCall))
    );
  };
  return directives.filter((directive) => !skips.some((skip) => hides(skip, directive)));
}

/** Adds the types in RBS's, Steep's and Sorbet's comments to the file's annotations, and reports the broken ones. */
export function readInlineComments(file: ParsedFile): Diagnostic[] {
  const found = findDirectives(file);
  // YARD has an `@abstract` too, which is only documentation.
  const isTyped = hasSorbetSigil(file.ruby) || found.some(({ marker }) => marker === "#:");
  const directives = isTyped ? found : found.filter(({ marker }) => marker !== "@");
  if (directives.length === 0) return [];
  const annotator = new Annotator(file);
  const targets = new Targets(file.program, directives);
  for (const directive of withoutSkipped(directives, targets)) apply(annotator, directive, targets);
  const ignores = directives.filter(({ marker }) => marker === "steep:ignore");
  file.annotations.ignores.push(...readSteepIgnores(file.text, ignores));
  file.annotations.locals.sort((a, b) => a.at - b.at);
  return annotator.diagnostics;
}
