if exists("b:current_syntax")
  finish
endif

" Ruby's syntax pairs each `def` with an `end`, which `abstract def` and `enum` would upset.
let b:ruby_no_expensive = 1
runtime! syntax/ruby.vim

syntax match glossKeyword "\<abstract\ze\s\+class\>\|\<\%(abstract\|override\|overload\)\ze\s\+def\>"
syntax match glossKeyword "\<sealed\ze\s\+\%(abstract\s\+\)\=\%(class\|module\)\>\|\<abstract\ze\s\+sealed\s\+class\>"
syntax match glossKeyword "\%(\s:\s\+\)\@20<=asserts\ze\s\+@\=\w"
syntax match glossKeyword "\%(\s:\s\+\%(asserts\s\+\)\=@\=\w\+\s\+\)\@80<=is\>"
syntax match glossCheck ")\@1<=!\ze\%([^=~]\|$\)"
syntax match glossKeyword "^\s*\zs\%(enum\|interface\|type\)\ze\s\+\u"
syntax match glossType "\%(\s:\s.*\|->\s*\)\@80<=\<\%(untyped\|void\|bool\|top\|bot\)\>"
syntax region glossMacro start="{%\s*\%(for\|if\|unless\|elsif\|else\|end\)\>" end="%}"

highlight default link glossKeyword Keyword
highlight default link glossCheck Operator
highlight default link glossType Type
highlight default link glossMacro PreProc

let b:current_syntax = "gloss"
