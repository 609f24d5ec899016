import js from "@eslint/js";
import { importX } from "eslint-plugin-import-x";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

// A folder of src/ may import from its own layer and from those before it.
const LAYERS = [
  ["source"],
  ["diagnostics"],
  ["config", "types", "signatures"],
  ["frontend"],
  ["emit"],
  ["index"],
  ["frameworks"],
  ["resolve"],
  ["check", "complete"],
  ["export", "import"],
  ["engine", "host"],
  ["lsp"],
  ["cli"],
];
const GRAMMAR_DSL = "alias blank choice field grammar optional prec repeat repeat1 seq token".split(" ");
const FOLDERS_WITH_IO = ["engine", "host", "lsp", "cli"];
const IO_MODULES = "^node:(fs|child_process|process|os|tty|readline|net|https?|worker_threads)(/|$)|^chokidar$";
const IO_MESSAGE = "Only host/, cli/ and lsp/ touch files, processes or the terminal.";

const layering = LAYERS.flatMap((layer, index) => {
  const above = LAYERS.slice(index + 1).flat();
  return layer.map((folder) => {
    const pure = !FOLDERS_WITH_IO.includes(folder);
    const patterns = [
      {
        regex: `^(\\.\\./)+(${above.join("|")})/`,
        message: "Imports point from the commands down to syntax and types.",
      },
      ...(pure ? [{ regex: IO_MODULES, message: IO_MESSAGE }] : []),
    ];
    const bannedGlobals = pure ? ["process", "console"].map((name) => ({ name, message: IO_MESSAGE })) : [];
    return {
      files: [`src/${folder}/**`],
      rules: {
        "no-restricted-imports": ["error", { patterns }],
        "no-restricted-globals": ["error", ...bannedGlobals],
      },
    };
  });
});

export default defineConfig(
  { ignores: ["**/dist/", "**/out/", "grammar/src/"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    linterOptions: { reportUnusedDisableDirectives: "error" },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["bin/*.js", "bin/gloss", "grammar/grammar.js", "**/*.cjs"],
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["src/**/*.ts"],
    plugins: { "import-x": importX },
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/resolver-next": [importX.createNodeResolver({ extensionAlias: { ".js": [".ts", ".js"] } })],
    },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-unsafe-argument": "error",
      "@typescript-eslint/no-unsafe-assignment": "error",
      "@typescript-eslint/no-unsafe-call": "error",
      "@typescript-eslint/no-unsafe-member-access": "error",
      "@typescript-eslint/no-unsafe-return": "error",
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "no-restricted-syntax": [
        "error",
        { selector: "Program > VariableDeclaration[kind='let']", message: "No mutable state at module level." },
      ],
    },
  },
  layering,
  {
    files: ["grammar/grammar.js"],
    languageOptions: { globals: Object.fromEntries(GRAMMAR_DSL.map((name) => [name, "readonly"])) },
  },
);
