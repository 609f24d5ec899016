import type { Project } from "../../project/project.js";
import { parseSignatureFile } from "../../signatures/parse.js";
import { narrowestAt } from "../request.js";
import type { Occurrence } from "./entity.js";
import type { FileNames } from "./file-names.js";
import { signatureNames } from "./signature-names.js";
import { sourceNames } from "./source-names.js";

/** With `at`, names elsewhere may be left out. */
export function namesIn(project: Project, path: string, at?: number): FileNames {
  const { environment } = project.world();
  if (path.endsWith(".rbs")) {
    const text = project.text(path) ?? "";
    return signatureNames(environment, text, parseSignatureFile(text));
  }
  const file = project.parsed(path);
  const declarations = project.declarations(path);
  if (!file || !declarations) return { occurrences: [], typeNames: [] };
  return sourceNames(environment, file, declarations, project.facts(path, at)?.names ?? [], at);
}

export function occurrenceAt(project: Project, path: string, offset: number): Occurrence | undefined {
  return narrowestAt(namesIn(project, path, offset).occurrences, offset);
}
