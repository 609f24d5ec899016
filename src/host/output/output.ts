import { outputPath, projectPath, signatureOutputPath } from "../../config/paths.js";
import { generatedNotice } from "../../emit/header.js";
import { exportSignatures } from "../../engine/export-signatures.js";
import type { Fault, Project, Source } from "../../engine/project.js";

/** A file that a build would write. */
export interface Output {
  readonly kind: "ruby" | "signatures";
  readonly path: string;
  /** The folder that it must stay inside: `out_dir` or `rbs_out_dir`. */
  readonly boundary: string;
  readonly source: string;
  readonly bytes: Uint8Array;
  readonly executable: boolean;
}

/** A source that cannot be parsed has none. */
export function outputsOf(project: Project, sources: readonly Source[]): { outputs: Output[]; faults: Fault[] } {
  const outputs: Output[] = [];
  const faults: Fault[] = [];
  for (const source of sources) {
    try {
      outputs.push(...outputsOfSource(project, source));
    } catch (error) {
      faults.push({ file: source.path, error });
    }
  }
  return { outputs, faults };
}

function outputsOfSource(project: Project, { path: source, executable }: Source): Output[] {
  const { config } = project;
  const bytes = project.emit(source)?.bytes;
  if (!bytes) return [];
  const ruby: Output = {
    kind: "ruby",
    path: outputPath(config, source),
    boundary: config.outDir,
    source,
    bytes,
    executable,
  };
  const path = signatureOutputPath(config, source);
  if (!path || !config.rbsOutDir) return [ruby];
  const text = `${generatedNotice(projectPath(config.root, source))}\n\n${exportSignatures(project, source)}`;
  return [
    ruby,
    { kind: "signatures", path, boundary: config.rbsOutDir, source, bytes: Buffer.from(text), executable: false },
  ];
}
