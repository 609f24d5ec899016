// Drives the packaged extension in real VS Code. It needs `npm run package` first, a built checkout, Ruby with Bundler
// and RuboCop, and `code-server` and `chromium` on the PATH, or named by CODE_SERVER and CHROMIUM.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

const EXTENSION = resolve(import.meta.dirname, "..");
const find = (variable, name) => process.env[variable] ?? execFileSync("which", [name], { encoding: "utf8" }).trim();
const SOURCE = `class Greeter
      def greet(times : Integer) : String
    'hi' * times
  end
end

Greeter.new.greet('2')
`;

test("the extension runs the bundle's Gloss", { timeout: 600_000 }, async (t) => {
  const home = mkdtempSync(join(tmpdir(), "gloss-vscode-"));
  const files = {
    "project/Gemfile": `gem "gloss-lang", path: ${JSON.stringify(resolve(EXTENSION, "../.."))}\ngem "rubocop"\n`,
    "project/.gloss.yml": "type_checking_strictness: default\n",
    "project/src/app.gl": SOURCE,
    "data/User/settings.json": JSON.stringify({
      "workbench.startupEditor": "none",
      "chat.disableAIFeatures": true,
      "files.autoSave": "off",
    }),
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(home, name)), { recursive: true });
    writeFileSync(join(home, name), text);
  }
  const project = join(home, "project");
  execFileSync("bundle", ["install", "--local", "--quiet"], { cwd: project, stdio: "pipe" });

  // code-server needs its own Node. No `gloss` is on the PATH, so only the bundle can supply one.
  const codeServer = find("CODE_SERVER", "code-server");
  const env = { ...process.env, PATH: dirname(codeServer) + delimiter + process.env.PATH, EXTENSIONS_GALLERY: "{}" };
  assert.throws(() => execFileSync("which", ["gloss"], { env }), "`gloss` must not be on the PATH");
  const folders = [
    "--config",
    join(home, "config.yaml"),
    "--user-data-dir",
    join(home, "data"),
    "--extensions-dir",
    join(home, "extensions"),
  ];
  execFileSync(codeServer, [...folders, "--install-extension", join(EXTENSION, "gloss.vsix")], { env });
  const options = [
    "--bind-addr",
    "127.0.0.1:0",
    "--auth",
    "none",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-workspace-trust",
  ];
  const server = spawn(codeServer, [...folders, ...options], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  });
  t.after(() => {
    process.kill(-server.pid, "SIGKILL");
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  });
  const url = await new Promise((resolve, reject) => {
    server.on("exit", () => reject(new Error("code-server stopped")));
    server.stdout.on("data", (text) => {
      const address = /http:\/\/127\.0\.0\.1:\d+/.exec(text)?.[0];
      if (address) resolve(address);
    });
  });

  const browser = await chromium.launch({
    executablePath: find("CHROMIUM", "chromium"),
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  t.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(60_000);
  const { keyboard } = page;
  const pick = async (text, row) => {
    await keyboard.press("F1");
    await page.locator(".quick-input-box input").fill(text);
    await page.locator(".quick-input-list .monaco-list-row", { hasText: row }).first().waitFor();
    await keyboard.press("Enter");
    await page.locator(".quick-input-widget").waitFor({ state: "hidden" });
  };
  const step = (name, run) =>
    t.test(name, () =>
      run().catch(async (error) => {
        const path = join(tmpdir(), `gloss-vscode-${name.replace(/\W+/g, "-")}.png`);
        await page.screenshot({ path });
        throw new Error(`${error.message}\nThe editor is shown in ${path}`);
      }),
    );
  await page.goto(`${url}/?folder=${encodeURIComponent(project)}`);
  await page.getByRole("treeitem", { name: "src" }).click();
  await page.getByRole("treeitem", { name: "app.gl" }).dblclick();

  await step("an error is underlined, and its hover has the message", async () => {
    await page.locator(".squiggly-error").waitFor();
    await pick(":7:20", "line 7");
    await pick(">Show or Focus Hover", "Show or Focus Hover");
    await page.locator(".monaco-hover", { hasText: "must be `Integer`" }).waitFor();
    await keyboard.press("Escape");
  });

  await step("an edit clears it, and completion offers the class's method", async () => {
    await page.locator(".view-line", { hasText: "Greeter.new" }).click();
    await keyboard.press("End");
    for (let left = "greet('2')".length; left > 0; left--) await keyboard.press("Backspace");
    await keyboard.press("Control+Space");
    await page.locator(".suggest-widget .monaco-list-row", { hasText: "greet" }).first().waitFor();
    await keyboard.press("Escape");
    await keyboard.insertText("greet(2)");
    await page.locator(".squiggly-error").waitFor({ state: "detached" });
  });

  await step("Format Document keeps the annotations", async () => {
    await pick(">Format Document", "Format Document");
    const expected = SOURCE.replace("      def", "  def").replace("'2'", "2");
    const saved = () => readFileSync(join(project, "src/app.gl"), "utf8");
    // Saving would cancel the formatting, so wait until the editor shows it.
    await page.waitForFunction(() =>
      [...globalThis.document.querySelectorAll(".view-line")].some((line) => /^\s\sdef/.test(line.textContent)),
    );
    await keyboard.press("Control+s");
    for (let tries = 0; tries < 100 && saved() !== expected; tries++) await sleep(200);
    assert.equal(saved(), expected);
  });
});
