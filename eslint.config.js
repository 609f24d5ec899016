import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import { noImportCycles } from "./scripts/no-import-cycles.js";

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
  ["engine"],
  ["host"],
  ["lsp"],
  ["cli"],
];
const GRAMMAR_DSL = "alias blank choice field grammar optional prec repeat repeat1 seq token".split(" ");
const FOLDERS_WITH_NODE = ["host", "lsp", "cli"];
const NODE_MODULES = `^node:|^(${[...builtinModules, "chokidar"].join("|")})$`;
const NODE_GLOBALS = [...Object.keys(globals.node).filter((name) => !(name in globals.browser)), "console"];
const NODE_MESSAGE = "Only host/, cli/, lsp/ and index.ts use Node. See src/engine/host.ts and src/source.";

const layering = LAYERS.flatMap((layer, index) => {
  const above = LAYERS.slice(index + 1).flat();
  return layer.map((folder) => {
    const pure = !FOLDERS_WITH_NODE.includes(folder);
    const patterns = [
      {
        regex: `^(\\.\\./)+(${above.join("|")})/`,
        message: "Imports point from the commands down to syntax and types.",
      },
      ...(pure ? [{ regex: NODE_MODULES, message: NODE_MESSAGE }] : []),
    ];
    const bannedGlobals = pure ? NODE_GLOBALS.map((name) => ({ name, message: NODE_MESSAGE })) : [];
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
    plugins: { gloss: { rules: { "no-import-cycles": noImportCycles } } },
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-unsafe-argument": "error",
      "@typescript-eslint/no-unsafe-assignment": "error",
      "@typescript-eslint/no-unsafe-call": "error",
      "@typescript-eslint/no-unsafe-member-access": "error",
      "@typescript-eslint/no-unsafe-return": "error",
      "gloss/no-import-cycles": "error",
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
