/** The build copies the file, and gives its address. */
declare module "*.wasm" {
  const address: string;
  export default address;
}

/** These have no types, and are imported only for what they register. */
declare module "monaco-editor/editor/*";
