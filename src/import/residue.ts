import type { Declaration, Member } from "../signatures/ast.js";
import { fullNameOf } from "../signatures/create-set.js";
import { Cursor } from "../signatures/cursor.js";
import { DeclarationReader } from "../signatures/read-declaration.js";
import { applyEdits, type TextEdit } from "../source/edits.js";
import type { Span } from "../source/span.js";
import { isExpressible } from "./methods.js";
import { keyOfItem, withItsLines } from "./move.js";

/** Something that stays in an `.rbs` file. */
export interface LeftoverSignature {
  readonly name: string;
  readonly reason: string;
}

export interface Residue {
  /** Nothing when all of it moved. */
  readonly text: string | undefined;
  readonly leftovers: readonly LeftoverSignature[];
}

const REASONS = {
  typeAlias: "type aliases, whose lower-case names are RBS's own form",
  interface: "interfaces, whose `_Name` is RBS's own form",
  moduleAlias: "module aliases",
  global: "global variables",
  constant: "constants without a plain assignment in the imported files",
  method: "methods without a `def` of their own in the imported files",
  attribute: "attributes without the same `attr_*` in the imported files",
  variable: "variables of a class itself, or of one that was not imported",
  mixin: "mixins that the imported files do not have",
  alias: "aliases that the imported files do not have",
  annotated: "signatures with `%a{...}` or `| ...`",
  disputed: "signatures that differ from a type comment, and override it",
  header: "class and module headers that say more than the Ruby does",
} as const;

function labelOf(module: string, member: Member): string {
  if (member.kind === "mixin") return `${module} (${member.how} ${member.target.name})`;
  return `${module}${member.kind === "variable" ? " " : member.side === "instance" ? "#" : "."}${member.name}`;
}

/** Closes the gaps that removed members leave, and drops a `private` with nothing below it. */
function tidy(text: string): string {
  return text
    .replace(/(?<=\n)[ \t]*(?:private|public)\s*?\n(?=(?:\s*(?:private|public)\s*?\n)*\s*end\b)/g, "")
    .replace(/(\n[ \t]*\r?\n)(?:[ \t]*\r?\n)+/g, "$1")
    .replace(/(^[ \t]*(?:class|module) .*\r?\n)[ \t]*\r?\n/gm, "$1")
    .replace(/(?<=\n)[ \t]*\r?\n(?=[ \t]*end\b)/g, "")
    .replace(/^\s*\n|(?<=\n)\s+$/g, "");
}

/** What remains of an `.rbs` file without the items whose keys are `taken`. Nothing if it had none of them. */
export function residueOf(
  file: string,
  text: string,
  taken: ReadonlySet<string>,
  disputed: ReadonlySet<string>,
): Residue | undefined {
  const reader = new DeclarationReader(new Cursor(text, {}));
  const extents = (reader.extents = new Map<Declaration | Member, Span>());
  reader.readUses();
  const { declarations } = reader.readBody("file");
  const isTaken = (item: Declaration | Member): boolean => taken.has(keyOfItem(file, item));
  const isGone = (item: Declaration | Member): boolean =>
    isTaken(item) &&
    (!("members" in item) ||
      item.kind === "interface" ||
      (item.members.every(isTaken) && item.declarations.every(isGone)));
  const isDisputed = (item: Declaration | Member): boolean => disputed.has(keyOfItem(file, item));
  const edits: TextEdit[] = [];
  const leftovers: LeftoverSignature[] = [];
  const cut = (span: Span | undefined): void => {
    if (span) edits.push({ span: withItsLines(text, span) ?? span, text: "" });
  };
  const visit = (declaration: Declaration, nesting: readonly string[]): void => {
    if (isGone(declaration)) return cut(extents.get(declaration));
    const name = fullNameOf(declaration.name, nesting);
    if (isDisputed(declaration)) return void leftovers.push({ name, reason: REASONS.disputed });
    if (!("members" in declaration)) return void leftovers.push({ name, reason: REASONS[declaration.kind] });
    if (declaration.kind === "interface") return void leftovers.push({ name, reason: REASONS.interface });
    if (!isTaken(declaration) && declaration.declarations.length === 0)
      leftovers.push({ name, reason: REASONS.header });
    // Its comment has moved to the source.
    if (isTaken(declaration) && declaration.doc) cut(declaration.doc);
    for (const member of declaration.members) {
      if (isTaken(member)) cut(extents.get(member));
      else
        leftovers.push({
          name: labelOf(name, member),
          reason: REASONS[isDisputed(member) ? "disputed" : isExpressible(member) ? member.kind : "annotated"],
        });
    }
    for (const inner of declaration.declarations) visit(inner, [name, ...nesting]);
  };
  for (const declaration of declarations) visit(declaration, []);
  if (edits.length === 0)
    return leftovers.some(({ reason }) => reason === REASONS.disputed) ? { text, leftovers } : undefined;
  return { text: declarations.every(isGone) ? undefined : tidy(applyEdits(text, edits)), leftovers };
}
