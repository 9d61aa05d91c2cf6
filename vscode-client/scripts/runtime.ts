/**
 * Builds the server for Pyodide, for the extension and the playground alike. What is slow to make
 * is kept in .cache/runtime, under a hash of what it was made from.
 */

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import path from "node:path";

import { build } from "esbuild";
import { loadPyodide, type PyodideAPI, version } from "pyodide";

import { ARCHIVES, ENTRIES, STANDARD_LIBRARY, WASM } from "../runtime/files";
import { findPython, thisMachine } from "../src/python";
import { CACHE, CHECKOUT, CLIENT } from "./folders";
import { licences, NOTICES, pythonLicences } from "./licences";

const KEPT = path.join(CACHE, "runtime");
const KEPT_MS = 7 * 24 * 60 * 60 * 1000;
const PYODIDE = path.join(CLIENT, "node_modules", "pyodide");
const VENDOR = path.join(CLIENT, "scripts", "vendor.py");
const PRECOMPILE = path.join(CLIENT, "scripts", "precompile.py");
const NOT_THE_SERVERS = ["__pycache__", "cli", "__main__.py"];
// An ES module has no `require`, and Pyodide looks for one.
const REQUIRE = `const require = (await import("node:module")).createRequire(import.meta.url);`;

/** Fills a folder with all that the host needs. `ENTRIES` names the file to start. */
export async function buildRuntime(folder: string, host: keyof typeof ENTRIES): Promise<void> {
  const installed = await dependencies();
  const sources = await server();
  const files = {
    [WASM]: path.join(PYODIDE, WASM),
    [STANDARD_LIBRARY]: await precompiled(path.join(PYODIDE, STANDARD_LIBRARY)),
    [ARCHIVES.dependencies]: await precompiled(installed),
    [ARCHIVES.server]: await precompiled(sources),
  };
  const sizes: Record<string, number> = {};
  for (const [name, file] of Object.entries(files)) {
    fs.cpSync(file, path.join(folder, name));
    sizes[name] = fs.statSync(file).size;
  }
  const { metafile } = await build({
    absWorkingDir: CLIENT,
    entryPoints: [`runtime/${host}.ts`],
    outfile: path.join(folder, ENTRIES[host]),
    bundle: true,
    format: "esm",
    platform: host,
    target: "es2022",
    // Pyodide loads these only in Node, and `ws` only for sockets.
    external: ["node:*", "ws"],
    banner: { js: host === "node" ? REQUIRE : "" },
    define: { FILE_SIZES: JSON.stringify(sizes) },
    minifyWhitespace: true,
    metafile: true,
    logLevel: "error",
  });
  const notices = licences(metafile, CLIENT) + pythonLicences(installed);
  fs.writeFileSync(path.join(folder, NOTICES), notices);
}

/** Fills a folder with the server and what it imports, as source for a native Python. */
export async function copyServer(folder: string): Promise<void> {
  for (const source of [await dependencies(), await server()]) {
    fs.cpSync(source, folder, { recursive: true });
  }
}

function dependencies(): Promise<string> {
  const project = fs.readFileSync(path.join(CHECKOUT, "pyproject.toml"), "utf8");
  const wanted = project.match(/^requires-python.*|^dependencies = \[[^]*?^\]/gm) ?? [];
  return cached("dependencies", [...wanted, fs.readFileSync(VENDOR)], async (target) => {
    const wishes = { setting: process.env.PYTHON ?? "", workspaceFolders: [CLIENT], trusted: true };
    const { python, settingFault } = await findPython(wishes, thisMachine(CLIENT));
    if (settingFault) throw new Error(`Cannot use $PYTHON: ${settingFault}.`);
    if (!python) throw new Error("The build needs Python 3.14 or later, with pip.");
    execFileSync(python, [VENDOR, target], { stdio: "inherit" });
  });
}

function server(): Promise<string> {
  const source = path.join(CHECKOUT, "grammar_ls");
  const isWanted = (file: string) =>
    !path
      .relative(source, file)
      .split(path.sep)
      .some((name) => NOT_THE_SERVERS.includes(name));
  return cached("server", contents(source, isWanted), (target) => {
    fs.cpSync(source, path.join(target, "grammar_ls"), { recursive: true, filter: isWanted });
  });
}

let compiler: Promise<PyodideAPI> | undefined;

/** Bytecode suits only the Python that made it, so Pyodide compiles its own. */
function precompiled(source: string): Promise<string> {
  const script = fs.readFileSync(PRECOMPILE, "utf8");
  return cached("archive", [version, script, ...contents(source)], async (target) => {
    const pyodide = await (compiler ??= loadPyodide({ indexURL: PYODIDE }));
    const paths = [source, target].map((file, index) => {
      const folder = `/${path.basename(target)}-${index}`;
      pyodide.mountNodeFS(folder, fs.realpathSync(path.dirname(file)));
      return `${folder}/${path.basename(file)}`;
    });
    pyodide.runPython(`import sys; sys.argv[1:] = ${JSON.stringify(paths)}`);
    pyodide.runPython(script);
  });
}

/** The names and bytes of a file, or of the files in a folder. */
function contents(source: string, isWanted: (file: string) => boolean = () => true) {
  if (fs.statSync(source).isFile()) return [fs.readFileSync(source)];
  return fs
    .readdirSync(source, { recursive: true, encoding: "utf8" })
    .sort()
    .flatMap((name) => {
      const file = path.join(source, name);
      return isWanted(file) && fs.statSync(file).isFile() ? [name, fs.readFileSync(file)] : [];
    });
}

/** The file or folder that `make` writes. It is made again for other inputs, or after a week. */
async function cached(
  name: string,
  inputs: (string | Buffer)[],
  make: (target: string) => Promise<void> | void,
): Promise<string> {
  const hash = createHash("sha256");
  for (const input of inputs) hash.update(`${input.length}:`).update(input);
  const kept = path.join(KEPT, `${name}-${hash.digest("hex").slice(0, 16)}`);
  fs.mkdirSync(KEPT, { recursive: true });
  for (const old of fs.readdirSync(KEPT).map((entry) => path.join(KEPT, entry))) {
    const made = fs.statSync(old, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (made < Date.now() - KEPT_MS) fs.rmSync(old, { recursive: true, force: true });
  }
  if (fs.existsSync(kept)) return kept;
  // A build that is stopped, or that runs beside this one, must not leave half a result.
  const draft = `${kept}-${process.pid}`;
  try {
    await make(draft);
    if (!fs.existsSync(kept)) fs.renameSync(draft, kept);
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
  return kept;
}
