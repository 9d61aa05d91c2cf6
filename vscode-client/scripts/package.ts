/**
 * Builds the .vsix, with the server and its dependencies inside.
 * With --debug it only fills dist/, and adds source maps for the launch configuration.
 */

import { cpSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

import { readExamples } from "./examples";
import { CHECKOUT, CLIENT, DIST, SYNTAXES, VSIX } from "./folders";
import { licences, NOTICES } from "./licences";
import { buildRuntime, copyServer } from "./runtime";

const DEBUG = process.argv.includes("--debug");
const MOST_MEGABYTES = 20;

async function bundle(): Promise<void> {
  const extension = await build({
    absWorkingDir: CLIENT,
    entryPoints: ["src/extension.ts"],
    outdir: DIST,
    bundle: true,
    sourcemap: DEBUG,
    platform: "node",
    // The Node of VS Code 1.91, the oldest that `engines` allows.
    target: "node20.9",
    external: ["vscode"],
    metafile: true,
  });
  const page = await build({
    absWorkingDir: CLIENT,
    entryPoints: ["src/workbenchPage.ts"],
    outdir: DIST,
    bundle: true,
    sourcemap: DEBUG,
    target: "es2022",
    logOverride: { "empty-import-meta": "silent" },
    metafile: true,
  });
  const notices = [extension, page].map(({ metafile }) => licences(metafile, CLIENT));
  writeFileSync(path.join(DIST, NOTICES), notices.join(""));
}

/**
 * VS Code shows a picture on an extension's page only from an https address. $PICTURES_URL says
 * where docs/images is published. Without it the page has no pictures, rather than broken ones.
 */
function extensionPage(): string {
  const folder = process.env.PICTURES_URL?.replace(/\/$/, "");
  return readFileSync(path.join(CLIENT, "README.md"), "utf8").replace(
    /^(!\[.*\])\(\.\.\/docs\/images\/(.*)\)\n\n/gm,
    (_, label: string, name: string) => (folder ? `${label}(${folder}/${name})\n\n` : ""),
  );
}

async function main(): Promise<void> {
  rmSync(DIST, { recursive: true, force: true });
  await bundle();
  await buildRuntime(path.join(DIST, "runtime"), "node");
  await copyServer(path.join(DIST, "python"));
  cpSync(SYNTAXES, path.join(DIST, "syntaxes"), { recursive: true });
  // The manual links to the README.
  for (const name of ["docs", "README.md", "LICENSE"]) {
    cpSync(path.join(CHECKOUT, name), path.join(DIST, name), { recursive: true });
  }
  writeFileSync(path.join(DIST, "examples.json"), JSON.stringify(readExamples()));
  if (DEBUG) return;
  writeFileSync(path.join(DIST, "page.md"), extensionPage());
  await createVSIX({
    cwd: CLIENT,
    packagePath: VSIX,
    readmePath: "dist/page.md",
    dependencies: false,
    skipLicense: true,
    allowMissingRepository: true,
  });
  const megabytes = statSync(VSIX).size / 1e6;
  if (megabytes >= MOST_MEGABYTES) {
    rmSync(VSIX);
    throw new Error(`The .vsix has ${megabytes.toFixed(1)} MB. The limit is ${MOST_MEGABYTES} MB.`);
  }
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
