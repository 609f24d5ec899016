import { delimiter, dirname } from "node:path";
import { kindOf } from "../disk.js";
import type { EnvironmentVariables } from "./find-ruby.js";
import { findInstalled } from "./index.js";

/** The environment in which `ruby` is the Ruby, and loads the gems, that the project was checked against. */
export function bundleEnvironment(root: string, env: EnvironmentVariables = process.env): EnvironmentVariables {
  const { installation, overridesPath, bundle } = findInstalled(root, { env });
  const homes = (overridesPath && installation?.managerHomes) || [];
  return {
    ...env,
    ...(overridesPath &&
      installation && { PATH: [dirname(installation.executable), env.PATH].filter(Boolean).join(delimiter) }),
    // The empty entry at the end keeps Ruby's own folders.
    ...(homes.length > 0 && { GEM_PATH: [...homes, env.GEM_PATH ?? ""].join(delimiter) }),
    ...(bundle &&
      kindOf(bundle.gemfile) === "file" && {
        BUNDLE_GEMFILE: bundle.gemfile,
        BUNDLE_LOCKFILE: bundle.lockfile,
        RUBYOPT: env.RUBYOPT?.includes("bundler/setup") ? env.RUBYOPT : `-rbundler/setup ${env.RUBYOPT ?? ""}`.trim(),
      }),
  };
}
