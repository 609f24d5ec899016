const ruby = require("tree-sitter-ruby/grammar.js");

// Precedences of tree-sitter-ruby that these rules must match or beat.
const PREC = { COMMENT: -2, CALL: 56, DEFAULT_VALUE: 51 };

// Where Gloss and Ruby can both read a text, Ruby's reading holds.
const UNLESS_RUBY = -1;

const commaSep1 = (rule) => seq(rule, repeat(seq(",", rule)));
const list = (rule) => seq(commaSep1(rule), optional(","));

/** An inherited rule, with `change` applied to each part that `matches`. */
function extend(rule, matches, change) {
  if (matches(rule)) return change(rule);
  if (rule.members) return { ...rule, members: rule.members.map((member) => extend(member, matches, change)) };
  return rule.content ? { ...rule, content: extend(rule.content, matches, change) } : rule;
}
const isText = (value) => (rule) => rule.type === "STRING" && rule.value === value;
const isPattern = (part) => (rule) => rule.type === "PATTERN" && rule.value.includes(part);
const isField = (name) => (rule) => rule.type === "FIELD" && rule.name === name;

const typedTarget = ($, original) =>
  extend(original, isField("left"), (left) => field("left", choice(left.content, $.typed_variable, $.call_target)));

const genericName = ($, original) =>
  extend(original, isField("name"), (name) => choice(name, prec(1, seq(name, $.type_parameters))));

/** A class or module is its keyword, its name, the rest of its first line, its body and `end`. */
const conforming = ($, { members: [keyword, name, restOfLine, ...body] }, ...superclass) =>
  seq(keyword, name, choice(restOfLine, seq(...superclass, $.conformance, $._terminator)), ...body);

const takesValue = (keyword) => ($, original) => choice(original, seq(keyword, $._value_may_follow));

const takesAssertion = (keyword) => ($, original) =>
  choice(original, seq(keyword, alias($.attached_assertion, $.type_assertion), optional($.check_mark)));

const methodName = ($) => seq(field("name", $._method_name), optional($.type_parameters));
const parameters = ($) => field("parameters", alias($.parameters, $.method_parameters));
const bareParameters = ($) => field("parameters", alias($.bare_parameters, $.method_parameters));
const returnType = ($) => optional(alias($.type_annotation, $.return_type));
const methodOwner = ($) => seq(field("object", $._variable), choice(".", "::"));
const storedName = ($) => field("name", choice($.instance_variable, $.class_variable));

module.exports = grammar(ruby, {
  name: "gloss",

  // In the order of `GlossToken` in src/scanner.c.
  externals: ($, original) => [
    ...original,
    $._recovering,
    $._value_may_follow,
    $._parameters_may_end,
    $._literal_brace,
    $._type_bar,
    $.subject_dot,
    $._reserved_member,
    $.abstract_keyword,
    $.override_keyword,
    $.overload_keyword,
    $.enum_keyword,
    $.interface_keyword,
    $.type_keyword,
    $.sealed_keyword,
    $.asserts_keyword,
    $.is_keyword,
  ],

  extras: ($, original) => [...original, $.macro_tag],

  conflicts: ($) => [
    [$._primary, $.typed_variable],
    [$._variable, $._generic_name],
    [$._lhs, $._generic_name],
    [$._literal, $.typed_member],
  ],

  rules: {
    // Annotations

    type_annotation: ($) => prec.right(seq(":", choice($._type, $.type_guard, $.keywords_type))),

    // `value is String` and `**Limits`. The compiler says where each may stand.
    type_guard: ($) => {
      const subject = field("subject", choice($._type_identifier, $.instance_variable));
      const test = seq($.is_keyword, field("type", $._type));
      return prec.right(choice(seq(subject, test), seq($.asserts_keyword, subject, optional(test))));
    },
    keywords_type: ($) => prec.right(seq("**", $._type)),

    typed_variable: ($) => prec.dynamic(UNLESS_RUBY, seq(field("name", $._lhs), $.type_annotation)),
    typed_member: ($) =>
      prec.dynamic(
        UNLESS_RUBY,
        seq(field("name", choice($.simple_symbol, alias($._reserved_member, $.identifier))), $.type_annotation),
      ),
    type_assertion: ($) => seq("(", $._expression, $.type_annotation, optional($._line_break), ")"),

    assignment: typedTarget,
    command_assignment: typedTarget,
    operator_assignment: typedTarget,
    command_operator_assignment: typedTarget,

    _simple_formal_parameter: ($, original) => choice(original, $.typed_parameter, $.assigning_parameter),

    typed_parameter: ($) => {
      const name = choice(field("name", $.identifier), storedName($));
      return prec.right(
        PREC.DEFAULT_VALUE,
        choice(
          seq(choice("*", "**", "&"), optional(name), $.type_annotation),
          seq(name, optional(token.immediate(":")), $.type_annotation, optional(seq("=", field("value", $._arg)))),
        ),
      );
    },

    assigning_parameter: ($) =>
      prec.right(
        PREC.DEFAULT_VALUE,
        choice(
          seq(choice("*", "**", "&"), storedName($)),
          seq(storedName($), optional(seq("=", field("value", $._arg)))),
          seq(storedName($), token.immediate(":"), optional(field("value", $._arg))),
        ),
      ),

    block_parameters: ($, original) =>
      seq(...original.members.slice(0, -1), choice(original.members.at(-1), $._parameters_may_end)),

    _method_rest: ($) =>
      seq(
        methodName($),
        choice(
          seq(optional(parameters($)), returnType($), $._body_expr),
          seq(
            choice(
              seq(parameters($), returnType($), optional($._terminator)),
              seq(optional(bareParameters($)), returnType($), $._terminator),
            ),
            optional(field("body", $.body_statement)),
            "end",
          ),
        ),
      ),

    // Ruby that tree-sitter-ruby lacks or misreads

    // `def show(text) = puts text`
    command_method: ($) => seq("def", $._command_method_rest),
    command_singleton_method: ($) => seq("def", methodOwner($), $._command_method_rest),
    _command_method_rest: ($) =>
      seq(methodName($), optional(parameters($)), returnType($), "=", field("body", alias($.command_call, $.call))),

    // `->(item; local) {}`, and the comma that Ruby 4.1 allows after the last parameter
    parameters: ($, original) =>
      extend(original, isText(")"), (closing) =>
        seq(optional(","), optional(seq(";", commaSep1(field("locals", $.identifier)))), closing),
      ),

    _pattern_literal: ($, original) => choice(original, prec.right(-1, $.character)),

    global_variable: (_, original) => token(choice(original, /\$[\w\u0080-\u{10ffff}]+/u)),

    // Any capital starts a constant, not only those of ASCII.
    constant: (_, original) => extend(original, isPattern("[A-Z]"), () => ({ type: "PATTERN", value: "\\p{Lu}" })),
    identifier: (_, original) =>
      extend(original, isPattern("A-Z0-9"), (first) => ({ ...first, value: first.value.replace("A-Z", "\\p{Lu}") })),

    // Only an `=end` that starts a line closes a comment.
    comment: () =>
      token(
        prec(
          PREC.COMMENT,
          choice(/#.*/, /=begin([ \t\r].*)?\n(((=|=e|=en|=end\S.*)|([^=\n]|=[^e\n]|=e[^n\n]|=en[^d\n]).*)?\n)*=end.*/),
        ),
      ),

    // Declarations

    _statement: ($, original) => choice(original, $.typed_variable, $.enum, $.interface, $.type_alias),

    _expression: ($, original) =>
      choice(
        original,
        alias($.command_method, $.method),
        alias($.command_singleton_method, $.singleton_method),
        $.abstract_class,
        $.sealed_declaration,
        $.abstract_method,
        $.override_method,
        $.overload,
      ),

    _argument: ($, original) =>
      choice(original, prec.left(choice($.typed_variable, $.typed_member, $.generic_reference))),

    class: ($, original) => conforming($, genericName($, original), optional(field("superclass", $.superclass))),
    module: ($, original) => conforming($, genericName($, original)),
    conformance: ($) => seq(":", commaSep1($._type)),
    superclass: ($, original) => choice(original, seq("<", $.generic_reference)),

    // Only for type arguments that are not also Ruby; the compiler decides about the others.
    generic_reference: ($) => prec.dynamic(UNLESS_RUBY, seq(field("name", $._generic_name), $.type_arguments)),
    _generic_name: ($) => choice($.constant, $.scope_resolution),

    abstract_class: ($) => seq($.abstract_keyword, optional($.sealed_keyword), $.class),
    sealed_declaration: ($) => seq($.sealed_keyword, choice($.class, $.module, $.abstract_class)),
    abstract_method: ($) => seq($.abstract_keyword, $.method_signature),
    overload: ($) => seq($.overload_keyword, $.method_signature),
    override_method: ($) =>
      seq(
        $.override_keyword,
        choice(
          $.method,
          $.singleton_method,
          alias($.command_method, $.method),
          alias($.command_singleton_method, $.singleton_method),
        ),
      ),

    method_signature: ($) =>
      prec.right(
        seq("def", optional(seq(field("object", $.self), ".")), methodName($), optional(parameters($)), returnType($)),
      ),

    enum: ($) =>
      seq(
        $.enum_keyword,
        field("name", $._declared_name),
        $._terminator,
        optional(field("body", $.body_statement)),
        "end",
      ),

    interface: ($) =>
      seq(
        $.interface_keyword,
        field("name", $._declared_name),
        optional($.type_parameters),
        $._terminator,
        repeat(seq(choice($.method_signature, $.overload, $.interface_call), $._terminator)),
        "end",
      ),

    // `include Other[T]` and `attr_reader name : String`.
    interface_call: ($) =>
      seq(field("method", $.identifier), commaSep1(seq(field("argument", $._type), optional($.type_annotation)))),

    type_alias: ($) =>
      seq($.type_keyword, field("name", $.constant), optional($.type_parameters), "=", field("type", $._type)),

    _declared_name: ($) => choice($.constant, alias($.declared_path, $.scope_resolution)),
    declared_path: ($) => seq(field("scope", $._declared_name), token.immediate("::"), field("name", $.constant)),

    // Expressions

    _primary: ($, original) => choice(original, $.tuple, $.type_assertion, $.checked_assertion),

    checked_assertion: ($) => seq(choice($.type_assertion, $.parenthesized_statements), $.check_mark),
    check_mark: () => token.immediate("!"),

    tuple: ($) => seq(alias($._literal_brace, "{"), list(choice($._arg, $.splat_argument)), "}"),
    hash: ($, original) => extend(original, isText("{"), (brace) => choice(brace, alias($._literal_brace, "{"))),
    return_command: takesValue("return"),
    break_command: takesValue("break"),
    next_command: takesValue("next"),

    // tree-sitter-ruby reads the parenthesis of `return(value)` as that of an argument list.
    return: takesAssertion("return"),
    break: takesAssertion("break"),
    next: takesAssertion("next"),
    attached_assertion: ($) => seq(token.immediate("("), $._expression, $.type_annotation, ")"),

    // `when .odd?`
    _call: ($, original) =>
      choice(
        original,
        prec.left(
          PREC.CALL,
          seq($.subject_dot, field("method", choice($.identifier, $.operator, $.constant, $._function_identifier))),
        ),
      ),

    // `table.[](key) = value`
    call_target: ($) => $.call,

    // Types. These rules find where a type ends and are lenient; the RBS parser judges what is inside.

    _type: ($) =>
      choice(
        $._type_name,
        $.generic_type,
        $.singleton_type,
        $.literal_type,
        $.optional_type,
        $.union_type,
        $.intersection_type,
        $.tuple_type,
        $.record_type,
        $.parenthesized_type,
        $.function_type,
        $.proc_type,
      ),

    _type_name: ($) => choice($._type_identifier, $.scoped_type),
    _type_identifier: ($) => alias(choice($.constant, $.identifier), $.type_identifier),
    scoped_type: ($) => prec(5, seq(choice("::", seq($._type_name, token.immediate("::"))), $._type_identifier)),

    // Angle brackets are read only so that the compiler can say what to write instead.
    generic_type: ($) =>
      prec(5, seq($._type_name, choice($.type_arguments, seq(token.immediate(prec(1, "<")), list($._type), ">")))),
    type_arguments: ($) => seq(alias($._element_reference_bracket, "["), list($._type), "]"),
    singleton_type: ($) => prec(5, seq($._type_name, token.immediate("("), list($._type), ")")),

    literal_type: ($) =>
      choice(seq(optional(choice("-", "+")), $.integer), $.string, $.simple_symbol, $.delimited_symbol),
    optional_type: ($) => prec(4, seq($._type, token.immediate(prec(1, "?")))),
    intersection_type: ($) => prec.left(3, seq($._type, "&", $._type)),
    union_type: ($) => prec.left(2, seq($._type, alias($._type_bar, "|"), $._type)),
    tuple_type: ($) => seq("[", optional(list($._type)), "]"),

    // Also `{A, B}`, whose fields have no keys.
    record_type: ($) => seq("{", optional(list($.record_field)), "}"),
    record_field: ($) => seq(optional("?"), optional(seq(field("key", $._type), choice(":", "=>"))), $._type),

    // Also the parameters of a function.
    parenthesized_type: ($) => seq("(", optional(choice("?", list($.parameter_type))), ")"),
    parameter_type: ($) =>
      seq(
        optional(choice("?", "*", "**")),
        optional(seq(field("key", $._type), ":")),
        $._type,
        optional(field("name", $.identifier)),
      ),

    function_type: ($) =>
      choice(
        prec.right(1, seq("->", $._type)),
        seq(prec(5, seq($.parenthesized_type, optional($.self_binding), "->")), prec.right(1, $._type)),
      ),
    proc_type: ($) =>
      prec.right(
        1,
        seq("^", optional($.parenthesized_type), optional($.self_binding), optional($.block_type), "->", $._type),
      ),
    self_binding: ($) => seq("[", "self", ":", $._type, "]"),
    block_type: ($) => seq(optional("?"), "{", $._type, "}"),

    type_parameters: ($) => seq(alias($._element_reference_bracket, "["), list($.type_parameter), "]"),
    type_parameter: ($) =>
      seq(
        repeat(alias($.identifier, $.variance)),
        field("name", alias($.constant, $.type_identifier)),
        optional(seq("<", field("bound", $._type))),
        optional(seq("=", field("default", $._type))),
      ),

    // Macros expand before the compiler parses. These are for editors.

    macro_tag: () => /\{%[ \t]+(for|if|unless|elsif|else|end)([^%\n]|%+[^%}\n])*%+\}/,
    macro_name: () => /(\w*\{\{[^{}\n]*\}\})+\w*[?!=]?/,
    _method_name: ($, original) => choice(original, $.macro_name),
  },
});
