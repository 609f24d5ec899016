import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gloss } from "../support/gloss.js";
import { runRuby } from "../support/rubies.js";
import { REPOSITORY, tempProject } from "../support/temp-project.js";

const read = (page: string) => readFileSync(join(REPOSITORY, page), "utf8");
const blocksOf = (page: string, language: string) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`$`, "gm"))].map(([, text]) => text);

function started(files: Record<string, string>) {
  const project = tempProject();
  gloss(project.root, ["init"]);
  project.write(files);
  return project;
}

test("the README's sample builds to the Ruby beside it, and its mistake gives its error", () => {
  const [titles, ...rows] = blocksOf("README.md", "ruby")[0].split("\n");
  const middle = titles.lastIndexOf("# ");
  const source = rows.map((row) => row.slice(0, middle).trimEnd()).join("\n");
  const project = started({ "src/app.gl": source });
  expect(gloss(project.root, ["build"]).status).toBe(0);
  expect(project.read("app.rb").replace(/^(#.*\n)+\n/, "")).toBe(rows.map((row) => row.slice(middle)).join("\n"));
  project.write({ "src/app.gl": source.replace("greet(2)", 'greet("2")') });
  expect(gloss(project.root, ["build"]).stdout).toContain(blocksOf("README.md", "text")[0]);
});

test("the first steps give the error and the answer that their page shows", () => {
  const [stock, app] = blocksOf("docs/getting-started.md", "ruby");
  const project = started({ "src/lib/stock.gl": stock, "src/app.gl": app });
  expect(gloss(project.root, ["build"]).stdout).toBe(blocksOf("docs/getting-started.md", "text")[0]);
  project.write({ "src/app.gl": app.replace(".upcase", "&.upcase") });
  expect(gloss(project.root, ["build"]).status).toBe(0);
  expect(runRuby(["app.rb"], { cwd: project.root }).stdout).toBe("MILK\n");
});
