runtime! indent/ruby.vim
