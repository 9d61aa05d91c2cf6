/** Builds the playground as a folder of static files. */

import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";

import { build, type BuildOptions } from "esbuild";

import { CHECKOUT, CLIENT } from "../../vscode-client/scripts/folders";
import { licences, NOTICES } from "../../vscode-client/scripts/licences";
import { buildRuntime } from "../../vscode-client/scripts/runtime";
import { SCRIPTS, STYLES } from "../../vscode-client/src/workbenchMessages";
import { readCatalog } from "./catalog";
import { PLAYGROUND, SITE } from "./folders";

const ASSETS = path.join(CHECKOUT, "grammar_ls", "views", "assets");
const read = (...parts: string[]) => readFileSync(path.join(...parts), "utf8");

/** Gives the licences of the packages in the bundle. */
async function bundle(options: BuildOptions): Promise<string> {
  const { metafile } = await build({
    absWorkingDir: PLAYGROUND,
    outdir: SITE,
    bundle: true,
    minify: true,
    target: "es2022",
    logLevel: "error",
    ...options,
    metafile: true,
  });
  return licences(metafile, PLAYGROUND);
}

function writeWorkbench(): void {
  for (const name of [...STYLES, ...SCRIPTS]) {
    cpSync(path.join(ASSETS, name), path.join(SITE, "views", name));
  }
  // Graphviz is WebAssembly. Nothing may be fetched, and no inline script or style runs.
  const policy = "default-src 'none'; style-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
  const scripts = [...SCRIPTS.map((name) => `views/${name}`), "workbenchPage.js"];
  const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}; base-uri 'none'; form-action 'none'">
<title>Workbench</title>
${STYLES.map((name) => `<link rel="stylesheet" href="views/${name}">`).join("\n")}
${scripts.map((file) => `<script defer src="${file}"></script>`).join("\n")}
<body></body>
</html>
`;
  writeFileSync(path.join(SITE, "workbench.html"), page);
}

async function main(): Promise<void> {
  rmSync(SITE, { recursive: true, force: true });
  await buildRuntime(path.join(SITE, "runtime"), "browser");
  const notices = [
    `======== grammar-ls\n\n${read(CHECKOUT, "LICENSE")}\n\n`,
    await bundle({
      entryPoints: { main: "src/main.ts", editorWorker: "monaco-editor/editor/editor.worker" },
      format: "esm",
      loader: { ".ttf": "file", ".wasm": "file" },
      define: { CATALOG: JSON.stringify(readCatalog()) },
    }),
    await bundle({
      entryPoints: {
        boot: "src/boot.ts",
        workbenchPage: path.join(CLIENT, "src", "workbenchPage.ts"),
      },
    }),
    read(SITE, "runtime", NOTICES),
  ];
  rmSync(path.join(SITE, "runtime", NOTICES));
  // Hosts seldom name the encoding of a text file.
  writeFileSync(path.join(SITE, NOTICES), `\ufeff${notices.join("")}`);
  writeWorkbench();
  for (const name of ["index.html", "page.css"]) {
    cpSync(path.join(PLAYGROUND, "src", name), path.join(SITE, name));
  }
  cpSync(path.join(CLIENT, "icon.svg"), path.join(SITE, "icon.svg"));
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
