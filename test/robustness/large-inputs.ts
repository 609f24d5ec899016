/** Correct programs that are large in one dimension. Tests see that each is checked; the bench sees how time grows. */
export interface LargeInput {
  readonly name: string;
  /** The size that must work. */
  readonly size: number;
  files(size: number): Record<string, string>;
}

function each(count: number, make: (index: number) => string, separator = "\n"): string {
  return Array.from({ length: count }, (_, index) => make(index)).join(separator);
}

function single(name: string, size: number, text: (size: number) => string): LargeInput {
  return { name, size, files: (count) => ({ "src/a.gl": `${text(count)}\n` }) };
}

function nested(count: number, open: (index: number) => string, inside: string): string {
  return `${each(count, open)}\n${inside}\n${each(count, () => "end")}`;
}

export const LARGE_INPUTS: readonly LargeInput[] = [
  single(
    "case branches",
    2000,
    (n) => `def f(x : Integer)\ncase x\n${each(n, (i) => `when ${i} then y = :s${i}`)}\nend\ny\nend\nf(1)`,
  ),
  single(
    "case/in branches",
    2000,
    (n) => `def f(x : Array[Integer])\ncase x\n${each(n, (i) => `in [${i}, y] then y`)}\nelse 0\nend\nend\nf([1])`,
  ),
  single(
    "elsif branches",
    2000,
    (n) => `def f(x : Integer?)\nif x.nil? then 0\n${each(n, (i) => `elsif x == ${i} then "s${i}"`)}\nend\nend\nf(1)`,
  ),
  single("|| terms", 1000, (n) => `def f(x : Integer | String) = ${each(n, (i) => `x == ${i}`, " ||\n")}\nf(1)`),
  single(
    "&& terms on different locals",
    1000,
    (n) => `def f(x : Integer?)\n${each(n, (i) => `v${i} = x`)}\n${each(n, (i) => `v${i}`, " &&\n")}\nend\nf(1)`,
  ),
  single(
    "calls in a chain",
    500,
    (n) => `[1]${each(n, (i) => (i % 2 ? ".map { |s| s.size }" : ".map { |i| i.to_s }"))}`,
  ),
  single(
    "hash entries",
    20_000,
    (n) => `T = {\n${each(n, (i) => `k${i}: [${i}, "v${i}"],`)}\n}\nT.each { |key, value| p key, value }`,
  ),
  single(
    "array elements",
    20_000,
    (n) => `t : Array[Integer | String] = [\n${each(n, (i) => `${i % 2 ? i : `"s${i}"`},`)}\n]\nt.first`,
  ),
  single(
    "union-typed tuple members",
    30,
    (n) =>
      `def g(t : [${each(n, () => "Integer | String", ", ")}]) = t\ndef f(x : Integer | String) = g([${each(n, () => "x", ", ")}])`,
  ),
  single("nested blocks", 120, (n) => `x = 0\n${nested(n, (i) => `[1].each do |v${i}|\nx += v${i}`, "x = x.to_f")}`),
  single(
    "nested loops",
    120,
    (n) => `x = nil\n${nested(n, (i) => `while rand > 0.5\nx = ${i % 2 ? '"s"' : "1"}`, "x = [x]")}`,
  ),
  single(
    "nested rescues",
    120,
    (n) => `x = 0\n${each(n, () => "begin")}\nx = rand\n${each(n, () => "rescue\nretry if x\nensure\nx = 1\nend")}`,
  ),
  single("calls between private methods", 400, (n) => {
    const method = (name: string, line: string) => `def ${name}\n${each(n, () => line)}\nend`;
    const chain = [method("a", "b"), method("b", "c"), method("c", "note.size")].join("\n");
    return `class A\nattr_reader note : String?\n${method("run", "note && a")}\nprivate\n${chain}\nend`;
  }),
  single("nested literals", 120, (n) => `x = ${"[{ a: ".repeat(n / 2)}1${" }]".repeat(n / 2)}\nx.first`),
  single(
    "types that double",
    200,
    (n) => `def m0 = 1\n${each(n, (i) => `def m${i + 1} = [m${i}, { a: m${i} }]`)}\nm${n}.size`,
  ),
  single(
    "locals that double",
    200,
    (n) => `v0 = 1\n${each(n, (i) => `v${i + 1} = [v${i}, { a: v${i} }]`)}\nv${n}.size`,
  ),
  single("conditional locals", 2000, (n) => `def f\n${each(n, (i) => `v${i} = ${i} if rand > 0.5`)}\nend\nf`),
  single(
    "recursive aliases",
    200,
    (n) =>
      `${each(n, (i) => `type A${i} = Integer | Array[A${(i + 1) % n}]\ntype B${i} = Integer | Array[B${(i + 1) % n}]`)}\ndef f(x : A0) : B0 = x`,
  ),
  single(
    "methods that infer from the next",
    5000,
    (n) => `m0.succ\n${each(n, (i) => `def m${i} = m${i + 1}`)}\ndef m${n} = 1`,
  ),
  single(
    "methods in one cycle",
    5000,
    (n) => `m0.succ\n${each(n, (i) => `def m${i} = rand > 0.5 ? ${i} : m${(i + 1) % n}`)}`,
  ),
  single(
    "writers of one variable",
    2000,
    (n) => `class A\n${each(n, (i) => `def m${i} = (@x = @x.to_s + "${i}")`)}\nend`,
  ),
  single(
    "superclasses in a chain",
    180,
    (n) => `class C0\ndef f = 1\nend\n${each(n, (i) => `class C${i + 1} < C${i}; end`)}\nC${n}.new.f`,
  ),
  {
    name: "files that require each other in a ring",
    size: 1000,
    files: (n) =>
      Object.fromEntries(
        Array.from({ length: n }, (_, i) => [
          `src/f${i}.gl`,
          `require_relative "f${(i + 1) % n}"\nclass F${i}\ndef other = F${(i + 1) % n}.new\nend\n`,
        ]),
      ),
  },
];
