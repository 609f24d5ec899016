import type { Request } from "../request.js";
import { wordOf, type Entity, type Occurrence } from "./entity.js";
import { namesIn } from "./index.js";

/** The occurrences, of any entity, in the code that may mention this one, by file. */
export async function filesMentioning(request: Request, entity: Entity): Promise<Map<string, readonly Occurrence[]>> {
  const { project, path } = request;
  const word = wordOf(entity);
  // An operator is not written as it is named: `[]` is called as `a[0]`, and `-@` as `-a`.
  const written = /^[\p{L}_]/u.test(word) ? word : word.charAt(0);
  const words = entity.kind === "method" && word === "initialize" ? [word, "new"] : [written];
  const others = entity.kind === "local" ? [] : [...project.loadedFiles(), ...project.signatureFiles()];
  const found = new Map<string, readonly Occurrence[]>();
  for (const file of new Set([path, ...others])) {
    const source = project.text(file) ?? "";
    const text = source.includes("{%") ? source + (project.parsed(file)?.ruby ?? "") : source;
    if (file !== path && !words.some((each) => text.includes(each))) continue;
    await request.pause();
    found.set(file, namesIn(project, file, words).occurrences);
  }
  return found;
}
