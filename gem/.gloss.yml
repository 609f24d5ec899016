# The Ruby half of Gloss. `npm run build` puts its output in dist/gem.
src_dir: src
out_dir: ../dist/gem
type_checking_strictness: strict
ruby_version: "3.1"
