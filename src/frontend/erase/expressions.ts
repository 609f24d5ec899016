import type { SyntaxNode } from "../syntax/gloss-grammar.js";
import { spanOfNode } from "../syntax/nodes.js";
import type { Erasure } from "./erasure.js";
import { eraseAnnotation } from "./types.js";

const SUBSTITUTION = /^\{\{ *[a-z_][\w.]* *\}\}$/;

/** `{a, b}` becomes `[a, b].freeze`. */
export function eraseTuple(erasure: Erasure, node: SyntaxNode): void {
  const { start, end } = spanOfNode(node);
  // A broken hash can look like a tuple. Ruby's parser has the better message for it.
  if (node.hasError) return;
  if (erasure.text[start + 1] === "{" && node.namedChildCount === 1 && SUBSTITUTION.test(erasure.textOf(node))) {
    erasure.report({ start, end }, "`{{ }}` puts a value in only between `{% for %}` or `{% if %}` and `{% end %}`");
  }
  erasure.replace({ start, end: start + 1 }, "[");
  erasure.replace({ start: end - 1, end }, "].freeze");
}

export function eraseAssertion(erasure: Erasure, node: SyntaxNode, annotation: SyntaxNode): void {
  const type = eraseAnnotation(erasure, annotation);
  if (type) erasure.annotations.assertions.set(node.endIndex, { start: node.startIndex, type });
}

/** The `!` of `(value : Type)!` or `(value)!`. The test is written once types are resolved, by `src/complete`. */
export function eraseCheckMark(erasure: Erasure, mark: SyntaxNode): void {
  const { assertions } = erasure.annotations;
  const group = mark.previousSibling;
  if (group?.type !== "type_assertion" && group?.type !== "parenthesized_statements") return;
  erasure.replace(spanOfNode(mark), "");
  assertions.set(group.endIndex, { start: group.startIndex, ...assertions.get(group.endIndex), checked: true });
}

/** A name for the parameter of a `when` lambda that appears nowhere in the text, so that it hides nothing. */
export function unusedName(text: string): string {
  const words = new Set(text.match(/\b(?:value|subject)\d*\b/g));
  let name = words.has("value") ? "subject" : "value";
  for (let number = 2; words.has(name); number++) name = `subject${number}`;
  return name;
}

/** `when .odd?` becomes `when ->(value) { value.odd? }`. */
export function eraseSubjectCall(erasure: Erasure, dot: SyntaxNode, name: string): void {
  let pattern = dot.tree.rootNode;
  // One descent; asking each node of a long chain for its parent would start from the root every time.
  let clause = pattern;
  let owner = pattern;
  while (pattern.type !== "pattern" || pattern.startIndex !== dot.startIndex) {
    const child = pattern.childWithDescendant(dot);
    if (!child || child.equals(dot)) return;
    [owner, clause, pattern] = [clause, pattern, child];
  }
  const span = spanOfNode(pattern);
  if (owner.type === "case" && !owner.childForFieldName("value")) {
    erasure.report(
      span,
      `\`when ${erasure.slice(span)}\` calls a method on the subject of \`case\`, and this \`case\` has none`,
    );
  }
  erasure.replace(spanOfNode(dot), `->(${name}) { ${name}.`);
  erasure.insert(span.end, " }", span);
  erasure.annotations.subjectCalls.add(span.start);
}

/** `table.[](key) = value` becomes `table[key] = value`. Any other call before `=` is left for Ruby to refuse. */
export function eraseIndexTarget(erasure: Erasure, target: SyntaxNode): void {
  const [dot, method, list] = ["operator", "method", "arguments"].map((name) =>
    target.firstChild?.childForFieldName(name),
  );
  if (!dot || !method || list?.endIndex !== target.endIndex) return;
  const opening = { start: dot.startIndex, end: list.startIndex + 1 };
  if (erasure.slice(opening) !== ".[](") return;
  erasure.replace(opening, "[");
  erasure.replace({ start: list.endIndex - 1, end: list.endIndex }, "]");
}
