export const STARTER_PROGRAM = `def greet(name : String) : String
  "Hello, #{name}!"
end

puts greet(ARGV.fetch(0, "Gloss"))
`;

export interface Setup {
  readonly kind: "plain" | "gem" | "rails";
  /** `.` puts each source beside its output. */
  readonly srcDir: "src" | ".";
  readonly entrypoint?: string | undefined;
  readonly check?: readonly string[];
  readonly exclude?: readonly string[];
  readonly frameworks?: readonly string[];
  readonly rubyVersion?: string | undefined;
}

/** What `gloss init` writes. Each key that is commented out shows an example, which works once its `#` is removed. */
export function configTemplate({
  kind,
  srcDir,
  entrypoint,
  check = [],
  exclude = [],
  frameworks = [],
  rubyVersion,
}: Setup): string {
  const list = (key: string, items: readonly string[], example: string): string =>
    items.length > 0 ? `${key}: [${items.join(", ")}]` : `# ${key}: ${example}`;
  const source = srcDir === "." ? "lib" : "src";
  return `# Gloss's configuration. Paths are relative to this file.

# ${srcDir === "." ? "lib/a.gl builds to lib/a.rb beside it. Commit both." : "src/lib/a.gl builds to lib/a.rb under out_dir."}
src_dir: ${srcDir}
out_dir: .

# What \`gloss run\` runs.
entrypoint:${entrypoint === undefined ? "" : ` ${entrypoint}`}

# The oldest Ruby that the project runs on.
${rubyVersion === undefined ? '# ruby_version: "3.1"' : `ruby_version: "${rubyVersion}"`}

# Frameworks whose conventions Gloss is to read.
${list("frameworks", frameworks, "[rails]")}

# lenient: code that contradicts a type that you wrote.
# default: also what would probably fail when run.
# strict:  also whatever is left unchecked.
type_checking_strictness: default

# After a type error, \`gloss run\` and \`gloss/setup\` either stop, or run the fresh code.
on_type_error: stop

# Add \`# frozen_string_literal: true\` to each output.
frozen_string_literals: true

# Report each \`require\` that leads to neither source nor signatures.
strict_require: false

# Plain Ruby to check as well, and files to leave out.
${list("check", check, '[lib, "test/**/*.rb"]')}
${list("exclude", exclude, `[${source}/drafts]`)}

# Your own .rbs files, and libraries to load without a \`require\`.
# signature_dirs: [sig]
# libraries: [json]

# Also write .rbs files, here.
${kind === "gem" ? "" : "# "}rbs_out_dir: sig/generated

# Another severity for a code (error, warning or off), everywhere or for some paths.
# diagnostics: { possibly-nil: warning }
# overrides: [{ paths: [${source}/legacy], type_checking_strictness: lenient }]

# A formatter to run on each output file.
# prettify_output_executable_path: bin/format
`;
}
