import fc from "fast-check";
import { expect, test } from "vitest";
import { findRuby, runProgram, runRubyWasm } from "../support/rubies.js";
import { expansionOf, failuresOf } from "./support.js";

/** What each expression inspects as in Ruby 3.4, whose `inspect` macros follow. */
function inRuby(expressions: string[]) {
  const script = `$VERBOSE = nil
    $stdin.read.force_encoding("UTF-8").each_line { |line| puts((eval(line).inspect rescue "raises")) }`;
  const args = ["-Eutf-8:utf-8", "-e", script];
  const options = { input: expressions.join("\n") };
  const ruby = findRuby("3.4");
  const { stdout, stderr } = ruby ? runProgram(ruby.executable, args, options) : runRubyWasm(args, options);
  expect(stderr).toBe("");
  return stdout.split("\n");
}

function inMacro(expression: string) {
  const expansion = expansionOf(`{% if true %}\n{{ (${expression}).inspect }}{% end %}`)!;
  return expansion.diagnostics.length > 0 ? undefined : expansion.text;
}

const SUPPORTED = String.raw`
  nil; true && 1; nil || :a; !1; 1 > 2 ? "a" : "b"; (1 unless false); nil&.size; nil.to_s; nil.nil?; [1].freeze
  0xff + 0b11 + 0o17 + 017 + 1_000 + 0d19; -5; 0; 2**100; 12345678901234567890 + 1; -7 / 2; -7 % 3; 7 % -3; 1 << 70; -9 >> 1
  7.0 / 2; 1e20; 1e15; 0.00001; -0.0; 1.5 % -1; 2.5.round; -2.5.round; 1.5.floor; 1.5.ceil; 1.9.to_i; 3.to_f; 1 == 1.0; 1.0 / 0
  255.to_s(16); 97.chr; 3.times.to_a; 1.upto(3).to_a; 3.downto(1).to_a; 5 & 3 | 8 ^ 1; -3.abs; 0.zero?; 2.succ.pred.even?
  "a\n\t\e\0\x7f\"\\ é 🎉 \#{ # #1"; ?a; "a" "b"; "a#{1 + 1}#{:b}#{nil}"; :"a#{1}"; :"a b"; :a?; :[]=; :<=>; :@a; :"1"; :""
  "é🎉".size; "éA b".upcase; "ÉA".downcase; "éA B".capitalize; :ab.capitalize; :ab.size; :ab[0]; :ab.to_s; "a".to_sym; "a" * 3
  " a ".strip; " a ".lstrip; " a ".rstrip; "a\n".chomp; "ab".chomp("b"); "ab".chop; "ab".reverse; "a".ord; " -1_2x".to_i; "x".to_i
  "a_b".split("_").map(&:capitalize).join; " a  b ".split; ",a,,".split(","); "ab".split(""); "ab".chars; "ab".include?("b")
  "aXa".sub("a", "$&"); "aXa".gsub("a", "b"); "a-b".tr("-", "_"); "hello".tr("a-y", "b-z"); "hello".delete("l")
  "ab".delete_prefix("a"); "ab".delete_suffix("b"); "ab".start_with?("x", "a"); :ab.end_with?("b"); "a".ljust(4, "xy"); "a".rjust(3)
  "hello"[1]; "hello"[1..]; "hello"[..-2]; "hello"[1, 2]; "hello"[5..]; "hello"[6..]; "a" < "b"; :b <=> :a; [1, 2] <=> [1, 3]
  %i[a b]; [*1..3, *[4]]; [1, 2][-1]; [1, 2, 3][1...-1]; [1, 2] + [3]; [1, 2, 1] - [1]; [1, 2] & [2]; [1] | [1, 2]; [].empty?
  [1, 2].first; [1, 2].last(5); [1, 2].take(1); [1, 2].drop(1); [1, nil].compact; [1, [2, [3]]].flatten; [1, [2]].join("-")
  [2, 1].sort; %w[bb a].sort_by(&:size); [2, 1].min; [2, 1].max; [1, 2.5].sum; [1, 1.0, 1].uniq; [1, 2].reverse; [:a].index(:a)
  [1, 2].map { |x| x * 2 }; [1, 2].map { it + 1 }; [[1, 2]].map { _1 + _2 }; [[1, [2, 3]]].map { |a, (b, c)| a + b + c }
  [1, 2].select(&:odd?); [1, 2].reject(&:odd?); [1, 2].find(&:even?); [1, 2].count(&:odd?); [[1], 2].flat_map { _1 }
  [nil].any?; [1].all?(&:odd?); [1].none?; [1, 2].zip([3]); [1, 2].product([3, 4]); %w[a].each_with_index.to_a; [[1, 2]].to_h
  { a: 1, "b" => 2, "c d": 3, a?: 4, "a=": 5 }; { a: 1 }[:a]; { a: nil }.fetch(:a, 2); { a: 1 }.key?(:b); { a: 1 }.keys; { a: 1 }.values
  { a: 1 }.map { |k, v| [k, v] }; { a: 1, b: 2 }.select { |k, v| v > 1 }; { a: 1 }.reject { |k, v| v }; { a: 1 }.invert
  { a: 1 }.merge(a: 2, b: 3); { a: 1, b: 2 } == { b: 2, a: 1 }; { a: 1 }.size; { a: 1 }.to_a; {}.empty?
  [0.1, 0.2, 0.3].sum; [3, 1e100, -1e100].sum; (1..10).sum { _1 * 0.1 }; [1e308, 1e308, -1e308].sum; [1, 1.0].max; -0.0.abs
  { a: 1 }.select { |key| key == :a }; { a: 1 }.to_h { [it, 2] }; %w[a].each_with_index.map { |x| x }; %w[a].each_with_index.to_a.map { _1 }
  [0.0, -0.0].uniq; [{ a: 1, b: 2 }, { b: 2, a: 1 }].uniq; "ΑΣ".downcase; "0d12".to_i; "\u00a01".to_i; "\uffff" < "🎉"; nil..nil
  1..3; (1...3).to_a; ("a".."c").to_a; (0..10).step(5).to_a; (1..).cover?(9); (1...3).include?(3); (1...3).last; (1..3).sum`
  .trim()
  .split(/; |\n +/);

test("the supported subset gives Ruby's results", () => {
  const expected = inRuby(SUPPORTED);
  expect(SUPPORTED.map((each) => `${each} => ${inMacro(each)}`)).toEqual(
    SUPPORTED.map((each, index) => `${each} => ${expected[index]}`),
  );
});

test("a random call gives Ruby's result or an error, never another value", () => {
  const values =
    String.raw`nil true 0 1 2 -1 -3 7 2.5 -0.5 "" "a" "b-a" "Hé_l" "\sa\sb\n" "a-c" :a :Bc [] [1,2,3] ["b","a"] [nil,[1]]
      [[1,2],[3,4]] {} {a:1,b:2} (1..3) (1...-1) (0..) (..1) (3..1) ("a".."c")`.split(/\s+/);
  const names =
    `+ - * / % ** << >> & | ^ == != < <= > >= <=> [] -@ abs round floor to_i to_f to_s to_a to_h to_sym size length count first
      last take drop min max sum sort uniq reverse flatten compact join zip product index include? cover? empty? any? all? none?
      split chars chomp chop strip sub gsub tr delete delete_prefix delete_suffix ljust rjust start_with? end_with? capitalize
      fetch key? merge invert keys begin end ord chr`.split(/\s+/);
  const exists = (call: string) => !failuresOf(`{% if ${call} %}{% end %}`)[0]?.message.includes("cannot call");
  const calls = values.flatMap((receiver) => names.map((name) => `(${receiver}).${name}`)).filter(exists);
  const call = fc
    .tuple(fc.constantFrom(...calls), fc.array(fc.constantFrom(...values), { minLength: 1, maxLength: 2 }))
    .map(([start, args]) => `${start}(${args.join(", ")})`);
  const answered = [...calls, ...fc.sample(call, { seed: 1, numRuns: 8000 })].flatMap((expression) => {
    const result = inMacro(expression);
    return result === undefined ? [] : [{ expression, result }];
  });
  const expected = inRuby(answered.map(({ expression }) => expression));
  expect(answered.length).toBeGreaterThan(1000);
  expect(
    answered.flatMap(({ expression, result }, at) =>
      result === expected[at] ? [] : `${expression} gave ${result}, not ${expected[at]}`,
    ),
  ).toEqual([]);
});
