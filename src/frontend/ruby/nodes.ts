// The package's entry point imports WASI, which prints a warning; the node classes do not need it.
export * from "@ruby/prism/src/nodes.js";
export type { Location } from "@ruby/prism/src/location.js";
