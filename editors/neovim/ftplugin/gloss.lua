vim.bo.commentstring = "# %s"
vim.bo.comments = ":#"

-- Without the tree-sitter parser, syntax/gloss.vim does the highlighting.
if vim.treesitter.language.add("gloss") then
  vim.treesitter.start()
end
