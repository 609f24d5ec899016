; inherits: ruby

; To Ruby's grammar, Gloss's modifiers are calls.
((call
  !receiver
  method: (identifier) @keyword.storage.modifier
  arguments: (argument_list . [(class) (module) (method) (singleton_method)]))
  (#match? @keyword.storage.modifier "^(abstract|sealed|override)$"))
