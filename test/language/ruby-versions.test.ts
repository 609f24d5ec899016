import { expect, test } from "vitest";
import { RUBY_VERSIONS } from "../../src/config/ruby-version.js";
import { rubies, runProgram } from "../support/rubies.js";
import { expectMarked, findingsOf, projectOf } from "./executable.js";
import { parser } from "./support.js";

/** Each text with the first version that has its syntax, and the first that has it no more. */
const SYNTAX: readonly (readonly [text: string, since: string, until?: string])[] = [
  ["def f(*) = p(*)", "3.2"],
  ["def f(*) = [1, *]", "3.2"],
  ["def f(**) = p(a: 1, **)", "3.2"],
  ["def f(**) = { ** }", "3.2"],
  ["def f(&) = p(&)", "3.1"],
  ["a, * = 1, 2\n[a] in [*, 1, *]\n{ a: } in { a:, ** }\n{} in { **nil }", "3.1"],
  ["raise unless [1].map { it } == [1]", "3.4"],
  ["def f(a = a) = a", "3.4"],
  ["def f(**) = 1\nf(**nil)", "3.4"],
  ...["&&", "||", "and", "or"].map((operator) => [`a = 1\na\n  # why\n  ${operator} a`, "4.0"] as const),
  ["a = 1\na \\\n  && a &&\n  a", "3.1"],
  ['private def f = puts "x"', "4.0"],
  ['private def f = puts("x")\ndef g = puts "x"\nprivate def h = 1 + 2', "3.1"],
  ["def f(&nil); end", "4.1"],
  ["def f(\n  a,\n); end", "4.1"],
  ["def f(\n  a # a, b\n); end", "3.1"],
  ["def f(a) = (a[b: 1] = 2)", "3.1", "3.4"],
  ["def f(&) = p { |&| p(&) }", "3.1", "3.3"],
  ["class << self\n  return if frozen?\nend", "3.1", "3.4"],
  ["def f(a)\n  b = case a\n  when 1 then return\n  else return\n  end\nend", "3.1", "4.1"],
];

const has = (version: string, [, since, until]: (typeof SYNTAX)[number]) =>
  version >= since && version < (until ?? "9");

test.each(SYNTAX.map((each) => [each[0], each] as const))("%s", (text, syntax) => {
  expect(parser.parse("a.gl", text, { language: "gloss" }).diagnostics).toEqual([]);
  for (const rubyVersion of RUBY_VERSIONS) {
    const { diagnostics } = parser.parse("a.rb", text, { language: "ruby", rubyVersion });
    const named = diagnostics.map(({ code, message }) => `${code} ${/Ruby (\d\.\d)/.exec(message)?.[1]}`);
    const expected = has(rubyVersion, syntax) ? [] : [`ruby-version ${syntax[2] ?? syntax[1]}`];
    expect(named, rubyVersion).toEqual(expected);
  }
});

test.each(rubies)("Ruby $version agrees", ({ executable, version }) => {
  const script = `$stdin.read.split("\\0").each do |text|
    eval(text, TOPLEVEL_BINDING.dup)
    p true
  rescue ScriptError, StandardError
    p false
  end`;
  const input = SYNTAX.map(([text]) => text).join("\0");
  const verdicts = runProgram(executable, ["-W0", "-e", script], { input }).stdout.trimEnd().split("\n");
  expect(SYNTAX.map(([text], index) => `${verdicts[index]} ${text}`)).toEqual(
    SYNTAX.map((each) => `${has(version.slice(0, 3), each)} ${each[0]}`),
  );
});

test("`ruby_version` makes newer syntax an error that names the version, and without it all builds", () => {
  const files = {
    "src/a.gl": `def small?(n : Integer?) : bool
  !n.nil?
    && n < 3 # error: ruby-version
end

def pass(* : Integer) : void = p(*)
`,
  };
  expect(expectMarked(files, "ruby_version: 3.4")).toEqual([
    "`&&` at the start of a line needs Ruby 4.0, but `ruby_version` is 3.4. Put it at the end of the line before",
  ]);
  expect(findingsOf(projectOf(files), "build")).toEqual([]);
});
