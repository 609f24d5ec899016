// Builds Gloss after `npm ci`, before `npm pack`, and when it is installed from a git URL.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const { env } = process;

// For `npm install --global GIT_URL`, npm prepares its temporary clone with `--global` still set. So it installs no
// build tools there, and leaves a link to the doomed clone where it is about to unpack the package. That also
// wipes the dependencies that it had unpacked there, which is why package.json has `bundleDependencies`.
if (env._PACOTE_NO_PREPARE_ && env.npm_config_global === "true") {
  const modules = process.platform === "win32" ? "node_modules" : "lib/node_modules";
  const link = join(env.npm_config_global_prefix, modules, env.npm_package_name);
  if (existsSync(link) && realpathSync(link) === realpathSync(".")) {
    unlinkSync(link);
    mkdirSync(link);
  }
}
if (!existsSync("node_modules/esbuild")) {
  const install = [env.npm_execpath, "ci", "--global=false", "--include=dev", "--ignore-scripts"];
  execFileSync(process.execPath, install, { stdio: "inherit" });
}

await import("./build.js");
