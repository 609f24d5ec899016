src_dir: .
type_checking_strictness: strict
frameworks: [rails]
