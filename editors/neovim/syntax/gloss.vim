if exists("b:current_syntax")
  finish
endif

" Ruby's syntax pairs each `def` with an `end`, which `abstract def` and `enum` would upset.
let b:ruby_no_expensive = 1
runtime! syntax/ruby.vim

syntax match glossKeyword "\<abstract\ze\s\+class\>\|\<\%(abstract\|override\|overload\)\ze\s\+def\>"
syntax match glossKeyword "^\s*\zs\%(enum\|interface\|type\)\ze\s\+\u"
syntax match glossType "\%(\s:\s.*\|->\s*\)\@80<=\<\%(untyped\|void\|bool\|top\|bot\)\>"
syntax region glossMacro start="{%\s*\%(for\|if\|unless\|elsif\|else\|end\)\>" end="%}"

highlight default link glossKeyword Keyword
highlight default link glossType Type
highlight default link glossMacro PreProc

let b:current_syntax = "gloss"
