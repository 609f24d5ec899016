import { expect, test } from "vitest";
import { gloss } from "../support/gloss.js";
import { tempProject } from "../support/temp-project.js";

test("--format sarif gives each error its rule, place and notes, with paths from the checkout", () => {
  const project = tempProject({ "shop/.gloss.yml": "", "shop/src/a é.gl": 'def size : Integer\n  "😀" * 2\nend\n' });
  const { status, stdout } = gloss(project.path("shop"), ["check", "--format", "sarif"], {
    env: { GITHUB_WORKSPACE: project.root },
  });
  const at = (startLine: number, startColumn: number, endColumn: number) => ({
    artifactLocation: { uri: "shop/src/a%20%C3%A9.gl" },
    region: { startLine, startColumn, endLine: startLine, endColumn },
  });
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    version: "2.1.0",
    runs: [
      {
        tool: {
          driver: { name: "Gloss", rules: [{ id: "return-type", shortDescription: { text: expect.any(String) } }] },
        },
        results: [
          {
            ruleId: "return-type",
            ruleIndex: 0,
            level: "error",
            message: { text: expect.stringContaining("must return `Integer`") },
            locations: [{ physicalLocation: at(2, 3, 11) }],
            relatedLocations: [{ physicalLocation: at(1, 12, 19) }],
          },
        ],
      },
    ],
  });
});

test("with nothing to report it is still a whole log", () => {
  const { stdout } = gloss(tempProject({ "src/a.gl": "" }).root, ["build", "--format", "sarif"]);
  expect(JSON.parse(stdout).runs[0].results).toEqual([]);
});
