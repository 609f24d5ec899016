import type { Request } from "../request.js";
import { wordOf, type Entity, type Occurrence } from "./entity.js";
import { namesIn } from "./index.js";

/** Every occurrence, of any entity, in each file that may mention this one. */
export async function filesMentioning(request: Request, entity: Entity): Promise<Map<string, readonly Occurrence[]>> {
  const { project, path } = request;
  const word = wordOf(entity);
  const words = entity.kind === "method" && word === "initialize" ? [word, "new"] : [word];
  const others = entity.kind === "local" ? [] : [...project.loadedFiles(), ...project.signatureFiles()];
  const found = new Map<string, readonly Occurrence[]>();
  for (const file of new Set([path, ...others])) {
    const written = project.text(file) ?? "";
    const text = written.includes("{%") ? written + (project.parsed(file)?.ruby ?? "") : written;
    if (file !== path && !words.some((each) => text.includes(each))) continue;
    await request.pause();
    found.set(file, namesIn(project, file).occurrences);
  }
  return found;
}
