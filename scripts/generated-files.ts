import { readFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { FRAMEWORK_NAMES, SEVERITY_SETTINGS } from "../src/config/config.js";
import type { ConfigKey } from "../src/config/parse.js";
import { FATAL_CODES } from "../src/config/rules.js";
import { CODE_LEVELS, LEVELS } from "../src/diagnostics/codes.js";
import { printExample, type Example } from "../src/diagnostics/registry/explanation.js";
import { describe, REGISTRY } from "../src/diagnostics/registry/index.js";
import { withLeniencies } from "./leniency-page.js";

const DIAGNOSTICS_INTRODUCTION = `<!-- \`npm run generate\` writes this page from src/diagnostics/registry. -->

# Diagnostics

Each diagnostic has a stable code, which \`gloss explain CODE\` describes. A code is an error from its level on:
\`default\` includes \`lenient\`, and \`strict\` includes both.

| To | Use |
|---|---|
| Silence one line | \`# gloss:ignore CODE\` at its end |
| Change a code's severity, everywhere or for some paths | [\`diagnostics\` and \`overrides\`](configuration.md#levels-and-severities) |
| Accept today's errors and fail only on new ones | [the baseline](command-line.md#the-baseline) |

None of these applies to ${FATAL_CODES.map((code) => `\`${code}\``).join(", ")} or a command's own codes.
`;

function diagnosticsPage(): string {
  const block = (example: Example): string => `\`\`\`ruby\n${printExample(example)}\n\`\`\``;
  const rows = REGISTRY.map(({ code, level, summary }) => `| [\`${code}\`](#${code}) | ${level} | ${summary} |`);
  const sections = REGISTRY.map((entry) =>
    [
      `## ${entry.code}`,
      `${entry.summary} ${describe(entry)}`,
      block(entry.failing),
      "Fixed:",
      block(entry.fixed),
    ].join("\n\n"),
  );
  return [
    DIAGNOSTICS_INTRODUCTION,
    ["| Code | Level | Meaning |", "|---|---|---|", ...rows].join("\n"),
    ...sections,
  ].join("\n\n");
}

function configSchema(): object {
  const path = { type: ["string", "null"] };
  const list = { type: ["array", "string", "null"], items: { type: "string" } };
  const boolean = {
    anyOf: [{ type: ["boolean", "null"] }, { type: "string", pattern: anyCase("true|false|yes|no|on|off") }],
  };
  const level = { enum: [...LEVELS, null] };
  const framework = { enum: FRAMEWORK_NAMES };
  // A reader of YAML 1.1 sees `off` as false.
  const severities = Object.keys(CODE_LEVELS).map((code) => [
    code,
    {
      description: REGISTRY.find((entry) => entry.code === code)?.summary,
      enum: FATAL_CODES.some((fatal) => fatal === code) ? ["error", null] : [...SEVERITY_SETTINGS, false, null],
    },
  ]);
  const diagnostics = { $ref: "#/definitions/diagnostics" };
  const override = {
    type: "object",
    required: ["paths"],
    additionalProperties: false,
    properties: { paths: list, type_checking_strictness: level, diagnostics },
  };
  const properties: Record<ConfigKey, object> = {
    src_dir: { ...path, default: "src", description: "The folder of .gl sources." },
    out_dir: { ...path, default: ".", description: "The root of the output." },
    entrypoint: { ...path, description: "What `gloss run` runs." },
    type_checking_strictness: { ...level, default: "lenient", description: "Which codes are errors." },
    frozen_string_literals: { ...boolean, default: true, description: "Add the pragma to each output." },
    strict_require: { ...boolean, default: false, description: "Each require must lead to source or signatures." },
    on_type_error: {
      enum: ["stop", "run", null],
      default: "stop",
      description: "Whether code with a type error runs.",
    },
    named_tuples: { ...boolean, default: false, description: "Freeze hash literals with symbol keys." },
    ruby_version: { type: ["string", "number", "null"], description: "The oldest Ruby that the project runs on." },
    check: { ...list, description: "Plain Ruby files, folders or globs to check as well." },
    exclude: { ...list, description: "Files, folders or globs to leave out." },
    signature_dirs: { ...list, default: ["sig"], description: "The folders of the project's own .rbs files." },
    libraries: { ...list, description: "Standard libraries or gems to load without a require." },
    frameworks: {
      anyOf: [framework, { type: "array", items: framework }, { type: "null" }],
      description: "The frameworks whose conventions Gloss follows.",
    },
    rbs_out_dir: { ...path, description: "Also write .rbs files, here." },
    prettify_output_executable_path: { ...path, description: "A formatter to run on each output file." },
    diagnostics,
    overrides: { type: ["array", "null"], items: override, description: "Other rules for some paths." },
  };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: ".gloss.yml",
    type: ["object", "null"],
    additionalProperties: false,
    properties,
    definitions: {
      diagnostics: {
        description: "The severity of each code.",
        type: ["object", "null"],
        additionalProperties: false,
        properties: Object.fromEntries(severities),
      },
    },
  };
}

/** JSON Schema's patterns have no flag for this. */
function anyCase(words: string): string {
  return `^(${words.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`)})$`;
}

/** The committed files that derive from the source, by path. */
export async function generatedFiles(): Promise<Map<string, string>> {
  const texts = {
    "docs/checking.md": withLeniencies(readFileSync("docs/checking.md", "utf8")),
    "docs/diagnostics.md": diagnosticsPage(),
    "gloss.schema.json": JSON.stringify(configSchema()),
  };
  const files = new Map<string, string>();
  for (const [filepath, text] of Object.entries(texts)) {
    files.set(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
  }
  return files;
}
