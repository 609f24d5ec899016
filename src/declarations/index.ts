export { collectDeclarations } from "./collect/index.js";
export type { FileDeclarations, FileSymbol, Require, SymbolKind } from "./file-declarations.js";
export { declareTheSame } from "./compare.js";
export { regionFinder } from "./regions.js";
export type { EnvironmentInput } from "./resolve/catalog.js";
export { createEnvironment, type EditableEnvironment } from "./resolve/create.js";
export { lastSegment, ownerOf, qualify, ROOT_MODULES, SHARED_MODULES } from "./resolve/names.js";
