import { NOWHERE } from "../../source/span.js";
import { type Declarations, rule } from "./declarations.js";
import type { Models } from "./models/model.js";

/** Followed by an accessor's name: the labels of its fixtures. */
export const FIXTURES_FACT = "rails/fixtures ";

const FIXTURE_FILE = /^test\/fixtures\/(?!files\/)(.+)\.yml$/;
const LABEL = /^["']?([^\s#"':<%-][^"':\n]*)["']?:/gm;

/** `users(:david)` and the like, for each file of fixtures. */
export function declareFixtures(into: Declarations, models: Models): void {
  const { application } = models.project;
  const { inflector } = application;
  for (const { name, path, text } of application.inputs) {
    const set = FIXTURE_FILE.exec(name)?.[1];
    if (set === undefined) continue;
    const className =
      /^_fixture:\s+model_class: *["']?([\w:]+)/m.exec(text)?.[1] ?? inflector.camelize(inflector.singularize(set));
    const model = models.classNamed(`::${className}`, "");
    const record = model === undefined ? "untyped" : `::${model}`;
    const type = `(untyped label, ?true reload) -> ${record} | (*::Symbol | ::String labels) -> ::Array[${record}]`;
    const accessor = set.replaceAll("/", "_");
    into.method(accessor, type, { file: path, span: NOWHERE }, rule("fixture"));
    // ERB that starts in the first column, or inside a label, may make labels of its own.
    const isGenerated = /^(<%[^#]|[^\s#:][^:\n]*<%)/m.test(text);
    if (!isGenerated) into.facts[FIXTURES_FACT + accessor] = [...text.matchAll(LABEL)].map(([, label]) => label);
  }
}
