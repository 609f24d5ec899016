import { matchAt } from "../../source/match-at.js";
import type { SyntaxNode } from "../syntax/gloss-grammar.js";
import type { MethodHeader, Parameter } from "../syntax/method-header.js";
import { spanOfNode } from "../syntax/nodes.js";
import type { Erasure } from "./erasure.js";
import { mayChangeVariable } from "./variable-writes.js";

const RESERVED_WORDS: ReadonlySet<string> = new Set(
  `alias and begin break case class def do else elsif end ensure false for if in module next nil not or redo rescue
   retry return self super then true undef unless until when while yield __ENCODING__ __FILE__ __LINE__`.split(/\s+/),
);
/** A default may have to assign all those before it, so the output can grow with the square of their number. */
const MAX_ASSIGNING = 100;
const STATEMENT_END = /[ \t]*(?:[;#\r\n]|$)/y;

/** The local that a parameter is in Ruby: `name` for `@name`, and `end_` for `@end`. A keyword keeps its name. */
export function localNameOf({ sigil, name, isKeyword }: Parameter): string {
  if (sigil === "" || isKeyword) return name;
  if (/^\p{Lu}/u.test(name)) return `_${name}`;
  return RESERVED_WORDS.has(name) ? `${name}_` : name;
}

/** The class may have a `binding` of its own, or none. */
const BINDING = "::Kernel.binding";

function readOf(parameter: Parameter): string {
  const local = localNameOf(parameter);
  return RESERVED_WORDS.has(local) ? `${BINDING}.local_variable_get(:${local})` : local;
}

/** Gives the parameter what its variable holds now. */
function readBackOf(parameter: Parameter): string {
  const [local, variable] = [localNameOf(parameter), parameter.sigil + parameter.name];
  return RESERVED_WORDS.has(local) ? `${BINDING}.local_variable_set(:${local}, ${variable})` : `${local} = ${variable}`;
}

/** Turns `@name` parameters into plain ones. Gives the variable that each local assigns. */
export function renameParameters(erasure: Erasure, { parameters }: MethodHeader): Map<string, string> {
  const assigns = new Map<string, string>();
  for (const parameter of parameters.filter(({ sigil }) => sigil !== "")) {
    erasure.replace(parameter.nameSpan, localNameOf(parameter));
    assigns.set(localNameOf(parameter), parameter.sigil + parameter.name);
  }
  return assigns;
}

/** Assigns the variables on the header's own line, so that the body keeps its line numbers. */
export function assignParameters(erasure: Erasure, header: MethodHeader): void {
  const excess = header.parameters.filter(({ sigil }) => sigil !== "")[MAX_ASSIGNING];
  if (excess) {
    const message = `A method may have ${MAX_ASSIGNING} parameters that assign a variable. Assign the others in its body`;
    erasure.problems.push({ span: excess.nameSpan, message, code: "limit" });
    return;
  }
  const assigning: Parameter[] = [];
  const locals = new Set<string>();
  for (const parameter of header.parameters) {
    if (parameter.value && parameter.sigil !== "") keepCallOfOwnName(erasure, parameter.value, localNameOf(parameter));
    if (parameter.value && assigning.length > 0) prepareDefault(erasure, parameter.value, assigning, locals);
    if (parameter.sigil !== "") assigning.push(parameter);
    locals.add(localNameOf(parameter));
  }
  const last = assigning.at(-1);
  if (!last) return;
  if (header.equals) {
    const body = header.owner.childForFieldName("body");
    if (body) assignBefore(erasure, body, assigning);
    return;
  }
  for (const parameter of assigning) {
    erasure.insert(header.parametersEnd, `; ${assignmentOf(parameter)}`, parameter.nameSpan);
  }
  if (!matchAt(STATEMENT_END, erasure.text, header.returnType?.endIndex ?? header.parametersEnd)) {
    erasure.insert(header.parametersEnd, ";", last.nameSpan);
  }
}

/** In `@logger = logger` the default calls a method, which the new local of that name would hide. */
function keepCallOfOwnName(erasure: Erasure, value: SyntaxNode, name: string): void {
  if (value.descendantsOfType(["block", "do_block"]).length > 0) return;
  for (const node of value.descendantsOfType("identifier")) {
    if (erasure.textOf(node) !== name || node.parent?.childForFieldName("method")?.equals(node)) continue;
    erasure.insert(node.endIndex, "()", spanOfNode(node));
  }
}

function assignmentOf(parameter: Parameter): string {
  return `${parameter.sigil}${parameter.name} = ${readOf(parameter)}`;
}

/**
 * `value` becomes `(@name = name; value)`. The variables in `changed` are read back afterwards, or the next assignment
 * from the parameter would undo the change: `begin @name = name; value; ensure name = @name; end`.
 */
function assignBefore(
  erasure: Erasure,
  value: SyntaxNode,
  parameters: readonly Parameter[],
  changed: readonly Parameter[] = [],
): void {
  const span = spanOfNode(value);
  erasure.insert(span.start, changed.length > 0 ? "begin " : "(", span);
  for (const parameter of parameters) erasure.insert(span.start, `${assignmentOf(parameter)}; `, parameter.nameSpan);
  erasure.insert(span.end, changed.length > 0 ? `; ensure ${changed.map(readBackOf).join("; ")}; end` : ")", span);
}

/**
 * Ruby works out defaults before the body runs. One that only reads `@name` can read the parameter instead; one that
 * could reach the variable in any other way has it assigned first.
 */
function prepareDefault(erasure: Erasure, value: SyntaxNode, earlier: Parameter[], locals: ReadonlySet<string>): void {
  const reads = value.descendantsOfType(["instance_variable", "class_variable"]).flatMap((node) => {
    const parameter = earlier.find(({ sigil, name }) => sigil + name === erasure.textOf(node));
    return parameter ? [{ node, parameter }] : [];
  });
  const isOwnCall = (node: SyntaxNode): boolean =>
    node.type !== "identifier" || !(locals.has(erasure.textOf(node)) || erasure.text[node.startIndex - 1] === ".");
  const callsSelf = value.descendantsOfType(["identifier", "self", "super", "yield"]).some(isOwnCall);
  const doesMoreThanRead =
    value.descendantsOfType(["block", "do_block", "assignment", "operator_assignment", "for", "rescue"]).length > 0 ||
    reads.some(({ node }) => erasure.text[node.startIndex - 1] === "#");
  const mayChange = (parameter: Parameter): boolean => mayChangeVariable(erasure, value, parameter, callsSelf);
  if (callsSelf || (reads.length > 0 && doesMoreThanRead))
    assignBefore(erasure, value, earlier, earlier.filter(mayChange));
  else for (const { node, parameter } of reads) erasure.replace(spanOfNode(node), readOf(parameter));
}
