import { join, resolve } from "node:path";
import { readText } from "../disk.js";
import { parseYamlStrings, stringField } from "../read-yaml.js";
import type { EnvironmentVariables } from "./find-ruby.js";

/** As Bundler does it: `~` is the home folder, and anything else starts from `base`. */
export function expandPath(path: string, base: string, home: string): string {
  return path === "~" || path.startsWith("~/") ? join(home, path.slice(1)) : resolve(base, path);
}

function readConfig(file: string): unknown {
  const text = readText(file) ?? "";
  try {
    return parseYamlStrings(text);
  } catch {
    // Bundler's own reader takes each line by itself, so it accepts more than YAML does.
    return Object.fromEntries(
      [...text.matchAll(/^(BUNDLE_\w+): *["']?([^"'\r\n]*)/gm)].map(([, key, value]) => [key, value]),
    );
  }
}

/** What `bundle config` shows in a folder: its own settings, then the environment's, then the user's. */
export class BundlerSettings {
  readonly files: readonly string[];
  private readonly levels: readonly unknown[];

  constructor(
    private readonly folder: string,
    private readonly home: string,
    env: EnvironmentVariables,
  ) {
    const local = join(expandPath(env.BUNDLE_APP_CONFIG || ".bundle", folder, home), "config");
    const user = env.BUNDLE_CONFIG || env.BUNDLE_USER_CONFIG || join(env.BUNDLE_USER_HOME || "~/.bundle", "config");
    this.files = [local, expandPath(user, folder, home)];
    const [own, users] = env.BUNDLE_IGNORE_CONFIG ? [] : this.files.map(readConfig);
    this.levels = [own, env, users];
  }

  get(name: string): string | undefined {
    return this.levels.map((level) => valueIn(level, name)).find((value) => value !== undefined);
  }

  path(name: string): string | undefined {
    const value = this.get(name);
    return value === undefined ? undefined : expandPath(value, this.folder, this.home);
  }

  /** Where `bundle install` may have put gems, other than with Ruby's own. */
  installPaths(): string[] {
    // The first level that says anything about the path settles it.
    for (const level of this.levels) {
      const [path, system] = [valueIn(level, "path"), valueIn(level, "path.system")];
      if (system !== undefined && !/^(false|f|no|n|0)$/i.test(system)) return [];
      if (path !== undefined) return [expandPath(path, this.folder, this.home)];
      if (system !== undefined) break;
    }
    // Those of `deployment`, and of `default_install_uses_path` and Bundler 5.
    return ["vendor/bundle", ".bundle"].map((path) => join(this.folder, path));
  }
}

function valueIn(level: unknown, name: string): string | undefined {
  const key = `BUNDLE_${name.toUpperCase().replaceAll(".", "__")}`;
  // Bundler 2.2 and earlier left dashes as they were.
  return stringField(level, key.replaceAll("-", "___")) ?? stringField(level, key);
}
