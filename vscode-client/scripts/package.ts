/**
 * Builds the .vsix, with the server and its dependencies inside.
 * With --debug it only fills dist/, and adds source maps for the launch configuration.
 */

import { cpSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

import { CHECKOUT, CLIENT, DIST, SYNTAXES, VSIX } from "./folders";
import { licences, NOTICES, VIZ_NOTICE } from "./licences";
import { buildRuntime, copyServer } from "./runtime";

const DEBUG = process.argv.includes("--debug");

async function bundle(): Promise<void> {
  const { metafile } = await build({
    absWorkingDir: CLIENT,
    entryPoints: ["src/extension.ts"],
    outdir: DIST,
    bundle: true,
    sourcemap: DEBUG,
    platform: "node",
    target: "node20",
    external: ["vscode"],
    metafile: true,
  });
  await build({
    absWorkingDir: CLIENT,
    entryPoints: ["src/workbenchPage.ts"],
    outdir: DIST,
    bundle: true,
    sourcemap: DEBUG,
    target: "es2022",
    logOverride: { "empty-import-meta": "silent" },
  });
  writeFileSync(path.join(DIST, NOTICES), licences(metafile, CLIENT) + VIZ_NOTICE);
}

async function main(): Promise<void> {
  rmSync(DIST, { recursive: true, force: true });
  await bundle();
  await buildRuntime(path.join(DIST, "runtime"), "node");
  await copyServer(path.join(DIST, "python"));
  cpSync(SYNTAXES, path.join(DIST, "syntaxes"), { recursive: true });
  cpSync(path.join(CHECKOUT, "docs"), path.join(DIST, "docs"), { recursive: true });
  cpSync(path.join(CHECKOUT, "LICENSE"), path.join(DIST, "LICENSE"));
  if (DEBUG) return;
  await createVSIX({
    cwd: CLIENT,
    packagePath: VSIX,
    dependencies: false,
    skipLicense: true,
    allowMissingRepository: true,
  });
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
