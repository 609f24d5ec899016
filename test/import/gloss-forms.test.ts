import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { findingsOf, projectOf } from "../language/executable.js";
import { gloss } from "../support/gloss.js";

const SOURCE = readFileSync(new URL("../export/parcels/parcels.gl", import.meta.url), "utf8");

test("what `gloss eject` wrote as annotations is imported as Gloss's own forms", () => {
  const project = projectOf({ "src/parcels.gl": SOURCE });
  expect(gloss(project.root, ["eject"])).toMatchObject({ status: 0 });
  expect(gloss(project.root, ["import", "parcels.rb"])).toMatchObject({ status: 0 });
  const imported = project.read("src/parcels.gl").split("\n");
  const forms = SOURCE.split("\n").filter((line) =>
    /^ *(?:sealed|abstract|enum|protected|def (?!valid).*(?: is |\*\*|singleton|Priority::High \w|: Priority\b))/.test(
      line,
    ),
  );
  expect(forms.length).toBeGreaterThan(10);
  expect(forms.filter((line) => !imported.includes(line))).toEqual([]);
  expect(findingsOf(project, "check", "--no-baseline", "--strictness", "default")).toEqual([]);
});
