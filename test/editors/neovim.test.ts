import { spawnSync } from "node:child_process";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { GLOSS } from "../support/gloss.js";
import { lacks, runProgram } from "../support/rubies.js";
import { REPOSITORY, tempProject } from "../support/temp-project.js";

const hasNeovim =
  spawnSync("nvim", ["--clean", "--headless", "+if has('nvim-0.11') | q | else | cq | endif"]).status === 0;

// The two lines that docs/editors.md gives.
const INIT = `vim.opt.runtimepath:append(vim.env.GLOSS_PLUGIN)
vim.lsp.enable("gloss")`;

const SESSION = `
vim.cmd.edit("src/main.gl")
vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
local diagnostic = vim.diagnostic.get(0)[1]
local function ask(method)
  vim.fn.search("greet", "cw")
  return vim.lsp.buf_request_sync(0, method, vim.lsp.util.make_position_params(0, "utf-16"), 60000)[1].result
end
io.write(vim.json.encode({
  diagnostic = { code = diagnostic.code, line = diagnostic.lnum + 1, text = vim.fn.getline(2):sub(diagnostic.col + 1, diagnostic.end_col) },
  hover = ask("textDocument/hover").contents.value,
  definition = vim.uri_to_fname(ask("textDocument/definition")[1].uri),
  highlight = vim.fn.synIDattr(vim.fn.synID(1, 1, 1), "name"),
}))
vim.cmd("qa!")`;

test.skipIf(lacks(hasNeovim, "Neovim 0.11"))("Neovim gets a diagnostic, a hover and a definition", () => {
  const project = tempProject({
    ".gloss.yml": "",
    "src/greet.gl": "# Says hello.\ndef greet(name : String) : String = name\n",
    "src/main.gl": 'abstract class A; end\nputs "🎉", greet(12)\n',
    "init.lua": INIT,
    "session.lua": SESSION,
  });
  const home = project.path("home");
  const { stdout, stderr } = runProgram(
    "nvim",
    ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "+luafile session.lua", "+cq"],
    {
      cwd: project.root,
      env: {
        PATH: [dirname(GLOSS), dirname(process.execPath), process.env.PATH].join(delimiter),
        GLOSS_PLUGIN: join(REPOSITORY, "editors/neovim"),
        ...{ XDG_CONFIG_HOME: home, XDG_DATA_HOME: home, XDG_STATE_HOME: home },
      },
    },
  );
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual({
    diagnostic: { code: "argument-type", line: 2, text: "12" },
    hover: expect.stringMatching(/\(String name\) -> String[^]*Says hello\./),
    definition: project.path("src/greet.gl"),
    highlight: "glossKeyword",
  });
});
