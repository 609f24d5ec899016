return {
  cmd = { "gloss", "lsp" },
  filetypes = { "gloss" },
  root_markers = { ".gloss.yml", ".git" },
}
