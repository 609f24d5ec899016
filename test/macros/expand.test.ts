import { describe, expect, test } from "vitest";
import { expand, expansionOf, failuresOf, lines } from "./support.js";

describe("layout", () => {
  const template = lines(
    "class Client",
    "  {% for verb in %w[get post put] %}",
    "    # Sends {{verb.upcase}}.",
    "    def {{verb}}(path : String) : String",
    '      {% if verb == "get" %}',
    "        read(:{{verb}})",
    "      {% elsif %w[post].include? verb %}",
    '        write("{{verb}} #{path}")',
    "      {% else %}",
    "        @{{verb}}_count",
    "      {% end %}",
    "    end",
    "  {% end %}",
    "end",
  );
  const method = (verb: string, body: string) => [
    `  # Sends ${verb.toUpperCase()}.`,
    `  def ${verb}(path : String) : String`,
    `    ${body}`,
    "  end",
  ];
  const expected = lines(
    "class Client",
    ...method("get", "read(:get)"),
    ...method("post", 'write("post #{path}")'),
    ...method("put", "@put_count"),
    "end",
  );

  test.each([
    ["spaces", (text: string) => text],
    ["CRLF", (text: string) => text.replaceAll("\n", "\r\n")],
    ["tabs", (text: string) => text.replaceAll("  ", "\t")],
    ["non-ASCII text", (text: string) => `# größe 🎉\n${text.replaceAll("path", "pfäd")}`],
  ])("tag lines vanish and bodies are dedented, with %s", (_, vary) => {
    expect(expand(vary(template))).toBe(vary(expected));
  });

  test.each([
    ["{% for i in 1..2 %}\n{% for j in i...3 %}\np {{i}}{{j}}\n{% end %}\n{% end %}", "p 11\np 12\np 22\n"],
    ["{% for k, v in { a: 1, b: 2 } %}\n  {{k}} = {{v}}\n{% end %}\n", "a = 1\nb = 2\n"],
    ["{% for (k, v), i in { a: 5 }.each_with_index %}\n{{k}}{{v}}{{i}}\n{% end %}\n", "a50\n"],
    ["{% for i in 1..4 %} {% if i.even? %}\n  p {{i}}\n{% end %}{% end %}\nx\n", "p 2\np 4\nx\n"],
    ["{% unless false %}\n  a\n{% else %}\n  b\n{% end %}\n", "a\n"],
    ["a\n  {% for i in [] %}\n  b\n  {% end %}\nc\n", "a\nc\n"],
    ["x = [{% for i in 1..3 %}{{i}}, {% end %}]\n", "x = [1, 2, 3, ]\n"],
    ["  {% for n in %w[a b] %} def {{n}} = 1 {% end %}\n", "  def a = 1\n  def b = 1\n"],
    ["{% for i in 1..2 %}p {{i}}{% end %}", "p 1\np 2\n"],
    ["{% if false %} a {% elsif true %} b {% end %}\n{% if false %} c {% end %}\nd\n", "b\nd\n"],
    ["{% for i in 1..3 %}{% if i != 2 %}p {{i}}{% end %}{% end %}\n", "p 1\np 3\n"],
    ["{% for x in [\n  1, # one\n  2,\n] %}\n  p {{x}}\n{% end %}\n", "p 1\np 2\n"],
    ['{%for x in %w[a]%}\n"#{{{x}}}" "{{ "}}" }}" {{ {a: {b: 1}}[:a][:b] }}\n{%end%}\n', '"#{a}" "}}" 1\n'],
    ['{% if "%}" == "%}" %}\n  x.map {%w[a]}\n{% end %}\n', "x.map {%w[a]}\n"],
    ["{% for n in [5] %}\n{{n -1}} {{n /1}}\n{% end %}\n", "4 5\n"],
    ["{% for x in [1] %}\n{% for x in [2] %}\n{{x}}\n{% end %}\n{{x}}\n{% end %}\n", "2\n1\n"],
  ])("%j", (source, result) => {
    expect(expand(source)).toBe(result);
  });

  test("dedenting never changes the value of a literal", () => {
    const body = ["  a = <<~A", "    {{x}}", "  A", "  b = <<-B", "    {{x}}", "  B", '  c = "', '    {{x}}"'];
    expect(expand(lines("{% for x in [1] %}", ...body, "{% end %}"))).toBe(
      lines("a = <<~A", "  1", "A", "b = <<-B", "    1", "  B", 'c = "', '    1"'),
    );
  });
});

describe("outside a macro", () => {
  const liquid = "{% for a in b %}{{ a }}{% endfor %}";
  const texts = [
    `x = "${liquid}"`,
    `x = '${liquid}'`,
    `x = %q{${liquid}}`,
    `x = /${liquid}/`,
    `x = :"${liquid}"`,
    `# ${liquid}`,
    `=begin\n${liquid}\n=end`,
    `x = <<~A\n  #{<<~B}\n    ${liquid}\n  B\n  {% if x %}\nA`,
    `def f(x : Array[String]?, &b : (String) -> void) : String = "é🎉 ${liquid}"`,
    "x.map {%w[a]}",
    "x.map {% end }",
    "x.map {{ a: 1 }}",
  ];

  test.each([...texts, `1\n__END__\n${liquid}`])("%j is left alone", (text) => {
    expect(expansionOf(`${text}\n`)).toBeUndefined();
  });

  test("macros are found between such texts", () => {
    const join = (macro: string) => texts.map((text) => `${text}\n${macro}`).join("");
    expect(expand(join('{% for x in [1] %}\n  p "{{x}}"\n{% end %}\n'))).toBe(join('p "1"\n'));
  });

  test("a macro is found after thousands of annotations and templates", () => {
    const before = `def f(x : Integer, y: : String = "a") : String\n  z : String? = "${liquid}"\nend\n`.repeat(3000);
    expect(expand(`${before}{% if true %}\n  1\n{% end %}\n`)).toBe(`${before}1\n`);
  });
});

describe("positions", () => {
  const text = lines("é = 1", "{% for k, v in { a: 'x', long: 2 } %}", "  def get_{{k}} = oops", "{% end %}", "tail");
  const expansion = expansionOf(text)!;
  const templateOf = (word: string) => {
    const start = expansion.text.lastIndexOf(word);
    const span = expansion.templateSpan({ start, end: start + word.length });
    return text.slice(span.start, span.end);
  };

  test("expanded text maps to its template", () => {
    expect(["é", "oops", "get_long", "on", "tail"].map(templateOf)).toEqual([
      "é",
      "oops",
      "get_{{k}}",
      "{{k}}",
      "tail",
    ]);
  });

  test("a template offset maps to its first copy", () => {
    for (const word of ["é", "oops", "tail"]) {
      expect(expansion.expandedOffset(text.indexOf(word))).toBe(expansion.text.indexOf(word));
    }
  });

  test("notes name the loop values", () => {
    const noteAt = (word: string) => expansion.noteAt(expansion.text.indexOf(word))?.message;
    expect(noteAt("get_a")).toBe('in the macro expansion where k = :a, v = "x"');
    expect(noteAt("get_long")).toBe("in the macro expansion where k = :long, v = 2");
    expect(noteAt("tail")).toBeUndefined();
  });
});

describe("errors", () => {
  test.each([
    ["{% for x in [1] %}\n  a\n", 1, "{% for", "has no `{% end %}`"],
    ["a\n{% end %}\n", 2, "{% end", "belongs to no macro"],
    ["{% for x in [1] %}\n{% endfor %}\n", 2, "{% endfor", "Write `end`"],
    ["{% for x in [1] %}\n{% else %}\n{% end %}\n", 2, "{% else", "has no `{% else %}` part"],
    ["{% if 1 %}\n{% else %}\n{% elsif 2 %}\n{% end %}\n", 3, "{% elsif", "cannot follow"],
    ["{% if 1 %}\n{% else if 2 %}\n{% end %}\n", 2, "{% else", "Expected `%}`"],
    ["{% if true\n  a\n{% end %}\n", 1, "{% if", "has no `%}`"],
    ["{% if true %}\n  {{ a\n{% end %}\n", 2, "{{", "has no `}}`"],
    ["{% if 1 + %}\n{% end %}\n", 1, "1 +", "not valid Ruby"],
    ["{% if true %}\n{{}}\n{% end %}\n", 2, "", "Expected one expression"],
    ["{% for X in [1] %}\n{% end %}\n", 1, "{% for X in [1] %}", "lower-case names"],
    ["{% for x in 5 %}\n{% end %}\n", 1, "5", "Array, Range or Hash"],
    ["{% for x in (1..) %}\n{% end %}\n", 1, "(1..)", "range of integers"],
    ["{% for x, i in %w[a] %}\n{% end %}\n", 1, "%w[a]", "each_with_index"],
    ["{% for x in NAMES %}\n{% end %}\n", 1, "NAMES", "a build runs no code"],
    ["{% for name in [1] %}\n\n{{ 'é' + nmae }}\n{% end %}\n", 3, "nmae", "in reach are `name`"],
    ["{% if system('ls') %}\n{% end %}\n", 1, "system('ls')", "cannot call `system`"],
    ["{% if `ls` %}\n{% end %}\n", 1, "`ls`", "only literals"],
    ["{% if 'a'.constructor %}\n{% end %}\n", 1, "'a'.constructor", "cannot call `constructor` on String"],
    ["{% if 1 / 0 %}\n{% end %}\n", 1, "1 / 0", "Division by zero"],
    ["{% if 'a' + 1 %}\n{% end %}\n", 1, "'a' + 1", "expects a String here, but got Integer"],
    ["{% if 1.5.round(1) %}\n{% end %}\n", 1, "1.5.round(1)", "Too many arguments"],
    ["{% if [1].sort { 1 } %}\n{% end %}\n", 1, "[1].sort { 1 }", "takes no block"],
  ])("%j", (text, line, at, message) => {
    expect(failuresOf(text)).toMatchObject([{ code: "macro", line, at, message: expect.stringContaining(message) }]);
  });

  test("an error names the loop values, and the rest of the file is kept", () => {
    const text = "a\n{% for n in [1, 0] %}\n{{ 1 / n }}\n{% end %}\n{% if true %}\nb\n{% end %}\n";
    expect(failuresOf(text)).toMatchObject([{ line: 3, note: "in the macro expansion where n = 0" }]);
    expect(expansionOf(text)?.text).toBe("a\nb\n");
  });

  test("the code after an unclosed macro is kept", () => {
    const text = lines("class A", "  {% for x in [1] %}", "    def {{x}}; end", "  def b; end", "end");
    expect(expansionOf(text)?.text).toBe(lines("class A", "  ", "  def b; end", "end"));
  });

  const substituting = (expression: string) => `{% if true %}{{ ${expression} }}{% end %}`;
  test.each([
    ["a long range", "{% for i in 1..10**12 %}{% end %}"],
    ["nested loops", `${"{% for i in 1..1000 %}".repeat(4)}${"{% end %}".repeat(4)}`],
    ["much output", `{% for i in 1..10000 %}${"x".repeat(1000)}{% end %}`],
    ["deep tags", `${"{% if true %}".repeat(5000)}${"{% end %}".repeat(5000)}`],
    ["a deep expression", substituting(`${"[".repeat(3000)}${"]".repeat(3000)}`)],
    ["a long string", substituting('"a" * 10**10')],
    ["padding", substituting('"a".ljust(10**10)')],
    ["replacing", substituting('("a" * 90000).gsub("a", "b" * 90000)')],
    ["joining", substituting('(1..90000).to_a.join("b" * 90000)')],
    ["a power", substituting("9 ** 9 ** 9")],
    ["doubling", substituting(`[1]${".map { |x| [x, x] }".repeat(40)}`)],
    ["nested blocks", substituting("(1..9000).count { (1..9000).count { (1..9000).count { 1 } } }")],
    ["repeated sorting", "{% for i in 1..9000 %}{% if (1..9000).map(&:to_s).sort.uniq %}{% end %}{% end %}"],
  ])("%s is refused", (_, text) => {
    expect(failuresOf(text)).toMatchObject([{ code: "limit", line: 1 }]);
  });
});
