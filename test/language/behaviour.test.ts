import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { tempProject } from "../support/temp-project.js";
import { erase, runners } from "./support.js";

const source = readFileSync(new URL("behaviour.gl", import.meta.url), "utf8");

test.each(runners)("the code that Gloss adds does its job on Ruby $version, without warnings", ({ run }) => {
  const project = tempProject({ "a.rb": erase(source) });
  const dots = ".".repeat(source.match(/^check /gm)!.length);
  expect(run(["-w", project.path("a.rb")])).toEqual({ status: 0, stderr: "", stdout: dots });
});
