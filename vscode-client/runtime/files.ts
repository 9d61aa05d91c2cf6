/** The files that `scripts/runtime.ts` puts beside the entry point. */

export const WASM = "pyodide.asm.wasm";
export const STANDARD_LIBRARY = "python_stdlib.zip";
/** These go on Python's import path as they are. */
export const ARCHIVES = { server: "grammar_ls.zip", dependencies: "dependencies.zip" };

/** The entry point, for each host. Node takes a file for a module by its suffix. */
export const ENTRIES = { node: "server.mjs", browser: "server.js" };

/** In a browser, the notification that counts the bytes of these files as they come. */
export const LOADING = "grammar-ls/loading";
export interface Loading {
  loaded: number;
  total: number;
}
