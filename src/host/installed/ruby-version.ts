import { join } from "node:path";
import { nearestRubyVersion, type RubyVersion } from "../../config/ruby-version.js";
import { namesIn, readText } from "../disk.js";
import { type EnvironmentVariables, projectPin } from "./find-ruby.js";
import { findInstalled, homeOf } from "./index.js";

const REQUIREMENT = /^[^#\n]*\brequired_ruby_version\s*=\s*(\[[^\]]*\]|.*)/m;
const LOWER_BOUND = /["']\s*(?:>=?|~>|=)?\s*(\d+(?:\.\d+)*)/;

/** The oldest Ruby that a project runs on, from its gemspec, its pinned Ruby or the installed one. */
export function detectRubyVersion(root: string, env: EnvironmentVariables = process.env): RubyVersion | undefined {
  const seriesOf = (text: string | undefined): RubyVersion | undefined => nearestRubyVersion(text ?? "")?.version;
  const required = namesIn(root)
    .filter((name) => name.endsWith(".gemspec"))
    .flatMap((name) => LOWER_BOUND.exec(REQUIREMENT.exec(readText(join(root, name)) ?? "")?.[1] ?? "")?.[1] ?? []);
  return (
    seriesOf(required[0]) ??
    seriesOf(projectPin(root, homeOf(env), env)?.version) ??
    seriesOf(/^\d+\.\d+/.exec(findInstalled(root, { env }).installation?.abi ?? "")?.[0])
  );
}
