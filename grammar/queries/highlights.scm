; Where several patterns capture one node, the later wins, as in Neovim, Helix and the tree-sitter CLI.

; Names

(identifier) @variable
(constant) @type
((constant) @constant (#match? @constant "^[A-Z][A-Z0-9_]+$"))
[(instance_variable) (class_variable)] @variable.member
(global_variable) @variable
[(self) (super)] @variable.builtin

(call method: [(identifier) (constant)] @function.call)
(interface_call method: (identifier) @function.call)
(method name: (_) @function.method)
(singleton_method name: (_) @function.method)
(method_signature name: (_) @function.method)
(setter name: (identifier) @function.method)

(method_parameters (identifier) @variable.parameter)
(block_parameters (identifier) @variable.parameter)
(lambda_parameters (identifier) @variable.parameter)
(destructured_parameter (identifier) @variable.parameter)
(optional_parameter name: (identifier) @variable.parameter)
(keyword_parameter name: (identifier) @variable.parameter)
(splat_parameter name: (identifier) @variable.parameter)
(hash_splat_parameter name: (identifier) @variable.parameter)
(block_parameter name: (identifier) @variable.parameter)
(typed_parameter name: (identifier) @variable.parameter)

; Literals

[(string) (bare_string) (character) (subshell) (heredoc_beginning) (heredoc_body)] @string
[(simple_symbol) (delimited_symbol) (bare_symbol) (hash_key_symbol)] @string.special.symbol
(regex) @string.regexp
(escape_sequence) @string.escape
[(integer) (float) (rational) (complex)] @number
[(nil) (true) (false) (file) (line) (encoding)] @constant.builtin
[(comment) (uninterpreted)] @comment

; Punctuation

["(" ")" "[" "]" "{" "}" "%w(" "%i("] @punctuation.bracket
["," ";" "." "&." "::" (subject_dot)] @punctuation.delimiter
(interpolation ["#{" "}"] @punctuation.special)
(binary operator: _ @operator)
(unary operator: _ @operator)
(operator_assignment operator: _ @operator)
(conditional ["?" ":"] @operator)
["=" "=>" "->" ".." "..."] @operator

; Keywords

[
  "BEGIN" "END" "alias" "and" "begin" "break" "case" "class" "def" "defined?" "do" "else" "elsif" "end" "ensure" "for"
  "if" "in" "module" "next" "not" "or" "redo" "rescue" "retry" "return" "then" "undef" "unless" "until" "when" "while"
  "yield"
] @keyword

((identifier) @keyword (#match? @keyword "^(private|protected|public|module_function)$"))

; Gloss

[(enum_keyword) (interface_keyword) (type_keyword)] @keyword
[(abstract_keyword) (override_keyword) (overload_keyword) (sealed_keyword) (variance)] @keyword.modifier
[(asserts_keyword) (is_keyword)] @keyword.operator
(check_mark) @operator

(type_annotation ":" @punctuation.delimiter)
(return_type ":" @punctuation.delimiter)
(conformance ":" @punctuation.delimiter)
(keywords_type "**" @operator)
(union_type "|" @operator)
(intersection_type "&" @operator)
(optional_type "?" @operator)
(proc_type "^" @operator)

(type_identifier) @type
((type_identifier) @type.builtin
  (#match? @type.builtin "^(untyped|void|bool|nil|true|false|self|instance|class|singleton|top|bot)$"))
((type_guard subject: (type_identifier) @variable.parameter) (#not-eq? @variable.parameter "self"))
(record_field key: (type_identifier) @variable.member)
(parameter_type key: (type_identifier) @variable.parameter)

(macro_tag) @keyword.directive
