import { parseMembers } from "../../../signatures/parse.js";
import { readType } from "../../../signatures/read-type.js";
import type { Annotator } from "./annotator.js";
import type { Directive } from "./directives.js";
import { readAfter } from "./leading.js";
import { readUse } from "../../../signatures/read-declaration.js";

// Comments that declare something in the scope that they stand in.

const VARIABLE = /^(\s*(?:ivar\s+)?(self\.)?)(@@?[\p{L}\p{N}_]+)\s*:/u;

/** `# @rbs @name: T` or `# @type ivar @name: T`. False if the comment is neither. */
export function readVariable(annotator: Annotator, directive: Directive): boolean {
  const [prefix, lead = "", singleton, name = ""] = VARIABLE.exec(directive.text) ?? [];
  if (prefix === undefined) return false;
  const type = readAfter(annotator, directive, prefix, readType);
  const span = directive.options.spanOf?.(lead.length, lead.length + name.length) ?? directive.span;
  const side = singleton ? "singleton" : "instance";
  if (type)
    annotator.annotations.declarations.push({
      at: directive.at,
      declaration: { kind: "variable", name, span, side, type },
    });
  return true;
}

/** `# @rbs!`, with RBS on the lines below. */
export function readEmbedded(annotator: Annotator, { text, options, at }: Directive): void {
  const { members, declarations, errors } = parseMembers(text, options);
  const { annotations } = annotator;
  for (const error of errors) annotator.warn(error);
  for (const declaration of declarations) annotations.declarations.push({ at, declaration });
  for (const member of members) {
    if (member.kind === "variable") annotations.declarations.push({ at, declaration: member });
    else annotations.embeddedMembers.push({ at, member });
  }
}

/** `# @rbs use A::B, C::*`. False if the comment is something else. */
export function readUses(annotator: Annotator, directive: Directive): boolean {
  const [prefix] = /^\s*use\s+(?=(::)?[A-Z])/.exec(directive.text) ?? [];
  if (prefix === undefined) return false;
  readAfter(annotator, directive, prefix, (cursor) => {
    do annotator.annotations.uses.push(readUse(cursor));
    while (cursor.accept(","));
  });
  return true;
}
