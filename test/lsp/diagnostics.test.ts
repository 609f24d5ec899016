import { renameSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { CancellationTokenSource, LSPErrorCodes } from "vscode-languageserver";
import { eventually, gloss, startGloss } from "../support/gloss.js";
import { tempProject, type Files } from "../support/temp-project.js";
import { Editor } from "./editor.js";

const CONFIG = { ".gloss.yml": "type_checking_strictness: default\n" };
const WRONG = 'n : Integer = "a"\n';

async function start(files: Files, folders?: string[]) {
  const editor = await Editor.start(files, {}, folders);
  onTestFinished(async () => void (await editor.stop()));
  const shows = (...verdicts: unknown[]) => eventually(() => expect(editor.verdicts()).toEqual(verdicts));
  return { editor, shows };
}

test("unsaved text is checked, with the files that depend on it", async () => {
  const declared = "def twice(n : Integer) = n * 2\n";
  const { editor, shows } = await start({ ...CONFIG, "src/a.gl": declared, "src/b.gl": "twice(1).even?\n" });
  editor.type("src/a.gl", declared);
  await shows();
  editor.replace("src/a.gl", "n * 2", "n.to_s");
  await shows("src/b.gl:1 no-method");
  editor.replace("src/a.gl", "n.to_s", '"🎉".then { n.nope }');
  await shows("src/a.gl:1 no-method");
  expect(editor.textAt(editor.diagnostics("src/a.gl")![0]!.range, "src/a.gl")).toBe("nope");
  editor.close("src/a.gl");
  await shows();
});

test("a syntax error in one method leaves the others checked", async () => {
  const { editor, shows } = await start(CONFIG);
  editor.type("src/a.gl", 'class A\n  def f\n    puts(1 +)\n  end\n\n  def g : Integer\n    "a"\n  end\nend\n');
  await shows("src/a.gl:3 syntax", "src/a.gl:7 return-type");
});

test("what is shown is what `gloss check` prints", async () => {
  const { editor } = await start({
    ".gloss.yml": "type_checking_strictness: default\ncheck: [lib]\ndiagnostics:\n  no-method: warning\n",
    "src/known.gl": WRONG,
    "src/ignored.gl": 'n : Integer = "a" # gloss:ignore assignment-type\n',
  });
  gloss(editor.disk.root, ["check", "--update-baseline"]);
  editor.disk.write({
    "src/é b.gl": '\uFEFF"🎉".nope\r\n{% for v in [1] %}\r\n  s : String = {{v}}\r\n{% end %}\r\n',
    "lib/plain.rb": "#: () -> String\ndef plain = 1\n",
    "sig/a.rbs": "class A\n  def f: () -> Nope\nend\n",
  });
  const { diagnostics } = JSON.parse(gloss(editor.disk.root, ["check", "--format", "json"]).stdout);
  expect(diagnostics).toHaveLength(4);
  await eventually(() => {
    const names = [...new Set(editor.verdicts().map((verdict) => verdict.split(":")[0]!))];
    const shown = names.flatMap((file) =>
      editor.diagnostics(file)!.map(({ range: { start, end }, code, severity, message }) => ({
        ...{ file, line: start.line + 1, endLine: end.line + 1, code },
        severity: severity === 1 ? "error" : "warning",
        message: String(message).split("\n")[0],
      })),
    );
    expect(diagnostics).toMatchObject(shown);
  });
  expect(editor.diagnostics("src/é b.gl")![1]!.message).toContain("v = 1");
});

test("changes on disk are followed: sources, signatures and the configuration", async () => {
  const { editor, shows } = await start({ ...CONFIG, "src/a.gl": "Ledger.new.total\n" });
  await shows("src/a.gl:1 unknown-constant");
  editor.disk.write({ "sig/ledger.rbs": "class Ledger\nend\n" });
  await shows("src/a.gl:1 no-method");
  editor.disk.write({ "src/deep/b.gl": WRONG });
  await shows("src/a.gl:1 no-method", "src/deep/b.gl:1 assignment-type");
  editor.disk.write({ ".gloss.yml": "\nsrc_dri: src\n" });
  await shows(".gloss.yml:2 config", "src/deep/b.gl:1 assignment-type");
  renameSync(editor.disk.path("src/deep"), editor.disk.path("src/moved"));
  editor.disk.remove(".gloss.yml");
  editor.type("src/a.gl", "");
  await shows("src/moved/b.gl:1 assignment-type");
});

test("with no file open, it follows a .gloss.yml that goes and comes back", async () => {
  const config = { ".gloss.yml": `${CONFIG[".gloss.yml"]}src_dir: app\n` };
  const { editor, shows } = await start({ ...config, "app/a.gl": WRONG });
  await shows("app/a.gl:1 assignment-type");
  editor.disk.remove(".gloss.yml");
  await shows();
  editor.disk.write(config);
  await shows("app/a.gl:1 assignment-type");
});

test.each(["def f(x :", "def f :", "def f(x : String) :", 'def f(x : String = "', "def f\n    <<~TEXT"])(
  "the rest of a file is checked while %j is typed in it",
  async (typed) => {
    const { editor, shows } = await start({ ...CONFIG, "src/b.gl": "A.new.later.nope\n" });
    editor.type("src/a.gl", `class A\n  def early : Integer = "s"\n  ${typed}\n\n  def later = 1\nend\n`);
    await shows("src/a.gl:2 return-type", `src/a.gl:${2 + typed.split("\n").length} syntax`, "src/b.gl:1 no-method");
    expect(editor.textAt(editor.diagnostics("src/b.gl")![0]!.range, "src/b.gl")).toBe("nope");
  },
);

test("files outside any project, nested projects and buffers that were never saved", async () => {
  const { editor, shows } = await start({ "inner/.gloss.yml": CONFIG[".gloss.yml"], "inner/src/a.gl": "" });
  for (const name of ["loose.gl", "inner/src/a.gl", "untitled:Untitled-1"]) editor.type(name, `${WRONG}1.nope\n`);
  await shows(
    ...["inner/src/a.gl:1 assignment-type", "inner/src/a.gl:2 no-method"],
    ...["loose.gl:1 assignment-type", "untitled:Untitled-1:1 assignment-type"],
  );
  for (const name of ["loose.gl", "inner/src/a.gl", "untitled:Untitled-1"]) editor.close(name);
  await shows();
});

test("a Ruby file that `gloss check` does not read is served, and changes no diagnostic", async () => {
  const { editor, shows } = await start({ ...CONFIG, "src/a.gl": "def twice(n : Integer) = n * 2\n1.nope\n" });
  const name = "spec/it's_spec.rb";
  const ask = (method: string, line: string) =>
    editor.ask(method, `class Integer; def nope; end; end\n${line}`, {}, name);
  expect((await ask("hover", 'twi‸ce("a")')).contents.value).toContain("(Integer n) -> Integer");
  expect(editor.places(await ask("definition", "twi‸ce(1"))).toEqual(["src/a.gl:1 twice"]);
  expect((await ask("completion", "twice(1).‸")).items).toContainEqual(expect.objectContaining({ label: "even?" }));
  await shows("src/a.gl:2 no-method");
  editor.disk.write({ "src/a.gl": "def twice(n : Float) = n * 2\n" });
  await shows();
  expect((await ask("hover", "twi‸ce(1)")).contents.value).toContain("(Float n) -> Float");
});

test("workspace folders are projects of their own, and come and go", async () => {
  const project = (folder: string, text: string) => ({
    [`${folder}/.gloss.yml`]: CONFIG[".gloss.yml"],
    [`${folder}/src/a.gl`]: text,
  });
  const files = {
    ...project("one", `class One; end\n${WRONG}`),
    ...project("t w o", "One"),
    ...project("three", WRONG),
  };
  const { editor, shows } = await start({ ...files, "home/src/other.gl": WRONG }, ["one", "t w o"]);
  await shows("one/src/a.gl:2 assignment-type", "t w o/src/a.gl:1 unknown-constant");
  editor.changeFolders(["three"], ["one", "t w o"]);
  editor.type("home/stray.gl", WRONG);
  await shows("home/stray.gl:1 assignment-type", "three/src/a.gl:1 assignment-type");
});

test("a broken .gloss.yml is shown, and the server works until it is mended", async () => {
  const { editor, shows } = await start({ ".gloss.yml": "src_dir: [", "app/a.gl": WRONG });
  await shows(".gloss.yml:1 config");
  expect((await editor.ask("hover", '"a".si‸ze')).contents.value).toContain("Integer");
  editor.close("src/main.gl");
  editor.disk.write({ ".gloss.yml": "src_dir: later" });
  await eventually(() => expect(editor.diagnostics(".gloss.yml")![0]!.message).toContain("no such folder"));
  renameSync(editor.disk.path("app"), editor.disk.path("later"));
  await shows("later/a.gl:1 assignment-type");
  expect(editor.messages).toEqual([]);
});

test("text that defeats a parser spoils nothing typed later", async () => {
  const { editor, shows } = await start(CONFIG);
  for (const text of [
    `x : String = <<${"A".repeat(300)}\n`,
    `x : String = ${"[".repeat(20_000)}`,
    "\0\ud800 = {% for",
  ]) {
    editor.type("src/a.gl", text);
    await eventually(() => expect(editor.verdicts()[0]).toMatch(/syntax|limit|macro/));
    editor.type("src/a.gl", `s : String = <<A\nA\n${WRONG}`);
    await shows("src/a.gl:3 assignment-type");
  }
  expect(editor.messages).toEqual([]);
});

test("completing leaves no trace in the diagnostics", async () => {
  const { editor, shows } = await start(CONFIG);
  await editor.ask("completion", '"a".no‸pe\n');
  await shows("src/main.gl:1 no-method");
  expect(editor.diagnostics("src/main.gl")![0]!.message).toContain("nope");
});

test("a request can be cancelled, or overtaken by an edit", async () => {
  const users = Array.from({ length: 300 }, (_, index) => [`src/user${index}.gl`, "shared\n".repeat(20)]);
  const { editor } = await start({ ...CONFIG, ...Object.fromEntries(users) });
  const params = { ...editor.type("src/a.gl", "def sha‸red = 1\n"), context: { includeDeclaration: false } };
  const source = new CancellationTokenSource();
  const cancelled = editor.send("textDocument/references", params, source.token);
  source.cancel();
  await expect(cancelled).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
  const overtaken = editor.send("textDocument/references", params);
  editor.replace("src/a.gl", "1", "2");
  await expect(overtaken).rejects.toMatchObject({ code: LSPErrorCodes.ContentModified });
  expect(await editor.send("textDocument/references", params)).toHaveLength(6000);
});

test("it ends when the editor goes away without a word", async () => {
  const project = tempProject({ ...CONFIG, "src/a.gl": WRONG });
  const server = startGloss(project.root, ["lsp"]);
  const params = { processId: null, rootUri: pathToFileURL(project.root).href, capabilities: {} };
  for (const message of [
    { id: 1, method: "initialize", params },
    { method: "initialized", params: {} },
  ]) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    server.child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }
  await server.waitFor("assignment-type");
  server.child.stdin.end();
  expect(await server.exited).toEqual({ status: 1, signal: null });
});

test("it runs nothing, writes nothing, prints only the protocol and exits cleanly", async () => {
  const files = {
    ".gloss.yml": "prettify_output_executable_path: touch\n",
    "src/a.gl": `File.write("ran", "")\n${WRONG}`,
  };
  const editor = await Editor.start(files, { LOG_LEVEL: "debug" });
  await eventually(() => expect(editor.verdicts()).toEqual(["src/a.gl:2 assignment-type"]));
  expect(editor.disk.list()).toEqual(Object.keys(files));
  expect(await editor.stop()).toBe(0);
  const [before, ...bodies] = editor.stdout.split(/Content-Length: \d+\r\n\r\n/);
  expect([before, ...new Set(bodies.map((body) => JSON.parse(body).jsonrpc))]).toEqual(["", "2.0"]);
});
