import type { SyntaxNode } from "../syntax/gloss-grammar.js";
import { spanOfNode } from "../syntax/nodes.js";
import { checkUnionBeforeBar } from "./block-bars.js";
import {
  eraseEnum,
  eraseGenericReference,
  eraseInterface,
  eraseModuleParameters,
  eraseTypeAlias,
  INTERFACE_HOLDS,
} from "./declarations.js";
import type { Erasure } from "./erasure.js";
import {
  eraseAssertion,
  eraseCheckMark,
  eraseIndexTarget,
  eraseSubjectCall,
  eraseTuple,
  unusedName,
} from "./expressions.js";
import { MethodEraser } from "./methods.js";
import { definesSealed, eraseAbstractClass, eraseConformance, eraseSealed } from "./module-headers.js";
import { eraseBlockParameterType } from "./signatures.js";
import { eraseStray, eraseTypedVariable } from "./variables.js";

const KEYWORDS = [
  "abstract_keyword",
  "override_keyword",
  "overload_keyword",
  "enum_keyword",
  "interface_keyword",
  "type_keyword",
];
const IN_HEADERS = ["type_annotation", "return_type", "type_parameters", "assigning_parameter"];
/** Tokens and small nodes, because those outlive a syntax error around them. Walking every node would be slow. */
const FORMS = [
  ...KEYWORDS,
  ...IN_HEADERS,
  "def",
  "generic_reference",
  "tuple",
  "subject_dot",
  "call_target",
  "sealed_keyword",
  "conformance",
  "check_mark",
];

/** Erases all that the grammar found, which is all of Gloss that Ruby could not read or would read differently. */
export function eraseGlossForms(erasure: Erasure, root: SyntaxNode): void {
  const forms = root.descendantsOfType(FORMS);
  const methods = new MethodEraser(erasure);
  let subjectName: string | undefined;
  let isSealedACall: boolean | undefined;
  let erasedUntil = 0;
  for (const [index, node] of forms.entries()) {
    if (node.startIndex < erasedUntil) continue;
    const { type } = node;
    if (type === "def") {
      if (methods.expectsMethod || (forms[index + 1]?.type ?? "def") !== "def") methods.method(node);
    } else if (IN_HEADERS.includes(type)) {
      if (!erasure.isClaimed(node)) eraseOutsideHeader(erasure, node);
    } else if (KEYWORDS.includes(type)) {
      erasure.usesKeywords = true;
      erasedUntil = eraseKeywordForm(erasure, node, methods)?.endIndex ?? 0;
    } else if (type === "generic_reference") {
      if (eraseGenericReference(erasure, node)) erasedUntil = node.endIndex;
    } else if (type === "sealed_keyword") {
      if (!(isSealedACall ??= definesSealed(erasure, root))) eraseSealed(erasure, node);
    } else if (type === "conformance") {
      eraseConformance(erasure, node);
      erasedUntil = node.endIndex;
    } else if (type === "check_mark") {
      eraseCheckMark(erasure, node);
    } else if (type === "tuple") {
      eraseTuple(erasure, node);
    } else if (type === "subject_dot") {
      eraseSubjectCall(erasure, node, (subjectName ??= unusedName(erasure.text)));
    } else {
      eraseIndexTarget(erasure, node);
    }
  }
  methods.finish();
}

function eraseOutsideHeader(erasure: Erasure, node: SyntaxNode): void {
  if (node.type === "assigning_parameter") return;
  if (node.type === "type_parameters") return eraseModuleParameters(erasure, node);
  const { parent } = node;
  if (parent?.type === "typed_variable" || parent?.type === "typed_member")
    return eraseTypedVariable(erasure, parent, node);
  if (parent?.type === "type_assertion") return eraseAssertion(erasure, parent, node);
  if (
    parent?.type !== "typed_parameter" ||
    !/^(?:block|lambda)_parameters|destructured/.test(parent.parent?.type ?? "")
  ) {
    return eraseStray(erasure, node);
  }
  const type = eraseBlockParameterType(erasure, parent, node);
  if (!type) return;
  erasure.annotations.blockParameters.set(parent.startIndex, type);
  if (parent.parent?.type === "block_parameters") checkUnionBeforeBar(erasure, node, type);
}

/** Gives the node that was removed whole, if one was. */
function eraseKeywordForm(erasure: Erasure, keyword: SyntaxNode, methods: MethodEraser): SyntaxNode | undefined {
  if (keyword.type === "enum_keyword") {
    eraseEnum(erasure, keyword);
  } else if (keyword.type === "override_keyword") {
    erasure.removeKeyword(keyword);
    methods.modify("override");
  } else if (keyword.type === "abstract_keyword") {
    const next = erasure.removeKeyword(keyword);
    if (erasure.text.startsWith("def", next)) methods.modify("abstract");
    else eraseAbstractClass(erasure, keyword);
  } else {
    return eraseDeclaration(erasure, keyword, methods);
  }
  return undefined;
}

function eraseDeclaration(erasure: Erasure, keyword: SyntaxNode, methods: MethodEraser): SyntaxNode | undefined {
  const node = keyword.parent;
  if (node?.type === "overload") return methods.overload(node);
  if (node?.type === "interface") eraseInterface(erasure, node);
  else if (node?.type === "type_alias") eraseTypeAlias(erasure, node);
  else {
    const word = erasure.textOf(keyword);
    const message = word === "interface" ? INTERFACE_HOLDS : `This \`${word}\` declaration is not complete`;
    erasure.problems.push({ span: spanOfNode(keyword), message, isUnerased: true });
    return undefined;
  }
  return node;
}
