import { exportFile, type ProgramToExport } from "../export/index.js";
import { cached } from "../source/maps.js";
import type { Project } from "./project.js";

export function programViewOf(project: Project): ProgramToExport {
  const answers = new Map<string, boolean>();
  const isBuilt = (path: string): boolean =>
    cached(answers, path, () =>
      project.sources().some((source) => source.path === path && source.language === "gloss"),
    );
  return { world: project.world(), signatureSets: project.signatureSets(), isBuilt };
}

/** The text of the `.rbs` file for a Gloss source, without a header. */
export function exportSignatures(project: Project, path: string): string {
  const declarations = project.declarations(path);
  return declarations ? exportFile(programViewOf(project), declarations, project.text(path) ?? "") : "";
}
