vim.filetype.add({ extension = { gl = "gloss" } })
