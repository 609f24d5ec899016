import type { Project } from "../../engine/project.js";
import { parseSignatureFile } from "../../signatures/parse.js";
import { narrowestAt } from "../request.js";
import type { Occurrence } from "./entity.js";
import type { FileNames } from "./file-names.js";
import { signatureNames } from "./signature-names.js";
import { sourceNames, sourceTypeNames } from "./source-names.js";

/** The names at an offset, or those with any of some words in them. Others may be left out. */
export function namesIn(project: Project, path: string, focus: number | readonly string[]): FileNames {
  const { environment } = project.world();
  if (path.endsWith(".rbs")) {
    const text = project.text(path) ?? "";
    return signatureNames(environment, text, parseSignatureFile(text));
  }
  const file = project.parsed(path);
  const declarations = project.declarations(path);
  if (!file || !declarations) return { occurrences: [], typeNames: [] };
  const isOffset = typeof focus === "number";
  const facts = isOffset ? project.facts(path, focus) : project.factsMentioning(path, focus);
  return sourceNames(environment, file, declarations, facts?.names ?? [], isOffset ? focus : undefined);
}

/** Unlike `namesIn`, it checks no code. */
export function typeNamesAt(project: Project, path: string, offset: number): FileNames["typeNames"] {
  const [file, declarations] = [project.parsed(path), project.declarations(path)];
  if (!file || !declarations) return namesIn(project, path, offset).typeNames;
  return sourceTypeNames(project.world().environment, file, declarations, offset);
}

export function occurrenceAt(project: Project, path: string, offset: number): Occurrence | undefined {
  return narrowestAt(namesIn(project, path, offset).occurrences, offset);
}
