declare module "pyodide/pyodide.asm.mjs" {
  import type { PyodideConfigWithDefaults } from "pyodide";

  const createPyodideModule: PyodideConfigWithDefaults["createPyodideModule"];
  export default createPyodideModule;
}
