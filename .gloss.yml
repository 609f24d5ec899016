# Builds the Roman numeral example, so that `bin/gloss run` has something to run in a fresh checkout.
src_dir: examples/roman/src
out_dir: examples/roman/build
entrypoint: examples/roman/src/main.gl
type_checking_strictness: strict
