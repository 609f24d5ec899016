src_dir: src
out_dir: build
entrypoint: src/main.gl
type_checking_strictness: strict
frameworks: [rails]
