// The little of WebAssembly that Gloss uses. TypeScript declares it only together with the DOM.
declare namespace WebAssembly {
  type Exports = Record<string, unknown>;
  type Module = object;
  const Module: new (bytes: Uint8Array) => Module;
  const Instance: new (module: Module, imports: object) => { readonly exports: Exports };
  const RuntimeError: new () => Error;
}
