export const STARTER_PROGRAM = `def greet(name : String) : String
  "Hello, #{name}!"
end

puts greet(ARGV.fetch(0, "Gloss"))
`;

/** What `gloss init` writes. Each key that is commented out shows an example, which works once its `#` is removed. */
export function configTemplate(entrypoint: string | undefined): string {
  return `# Gloss's configuration. Paths are relative to this file.

# src/lib/a.gl builds to lib/a.rb under out_dir.
src_dir: src
out_dir: .

# What \`gloss run\` runs.
entrypoint:${entrypoint === undefined ? "" : ` ${entrypoint}`}

# lenient: code that contradicts a type that you wrote.
# default: also what would probably fail when run.
# strict:  also whatever is left unchecked.
type_checking_strictness: default

# Add \`# frozen_string_literal: true\` to each output.
frozen_string_literals: true

# Report each \`require\` that leads to neither source nor signatures.
strict_require: false

# Plain Ruby to check as well, and files to leave out.
# check: [lib, "test/**/*.rb"]
# exclude: [src/drafts]

# Your own .rbs files, and libraries to load without a \`require\`.
# signature_dirs: [sig]
# libraries: [json]

# Also write .rbs files, here.
# rbs_out_dir: sig/generated

# Another severity for a code (error, warning or off), everywhere or for some paths.
# diagnostics: { possibly-nil: warning }
# overrides: [{ paths: [src/legacy], type_checking_strictness: lenient }]

# A formatter to run on each output file.
# prettify_output_executable_path: bin/format
`;
}
