/** Installs code-server, which is VS Code's workbench and extension host behind a browser. */

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";

import { CACHE } from "./folders";

const CODE_SERVER_VERSION = "4.151.0";
// code-server runs only on the Node release that its VS Code was built for.
const NODE_VERSION = "24.24.1";
const NODE_PACKAGE = `node-${process.platform}-${process.arch}`;

const FOLDER = path.join(CACHE, `code-server-${CODE_SERVER_VERSION}`);
const NODE_HOME = path.join(FOLDER, "node", "node_modules", NODE_PACKAGE);
const PACKAGE = path.join(FOLDER, "editor", "node_modules", "code-server");
const FINISHED = path.join(FOLDER, "finished");

export const CODE_SERVER = {
  node: path.join(NODE_HOME, "bin", "node"),
  entry: path.join(PACKAGE, "out", "node", "entry.js"),
};

export function installCodeServer(): void {
  if (existsSync(FINISHED)) return;
  console.log(`Installing code-server in ${FOLDER} (about 800 MB)`);
  rmSync(FOLDER, { recursive: true, force: true });
  install("node", `${NODE_PACKAGE}@${NODE_VERSION}`);
  install("editor", `code-server@${CODE_SERVER_VERSION}`);
  // Its own install script downloads binaries. The workbench needs only these two native modules.
  const vscode = path.join(PACKAGE, "lib", "vscode");
  npm(vscode, ["install", "--omit=dev", "--ignore-scripts"]);
  compile(vscode, "@vscode/spdlog", "@vscode/native-watchdog");
  writeFileSync(FINISHED, "");
}

function compile(folder: string, ...modules: string[]): void {
  // node-gyp cannot use headers whose path has a space in it, and the checkout's may have one.
  const links = mkdtempSync(path.join(os.tmpdir(), "grammar-ls-"));
  const nodedir = path.join(links, "node");
  symlinkSync(NODE_HOME, nodedir);
  try {
    npm(folder, ["rebuild", ...modules], { npm_config_nodedir: nodedir });
  } finally {
    rmSync(links, { recursive: true });
  }
}

function install(name: string, requirement: string): void {
  const folder = path.join(FOLDER, name);
  mkdirSync(folder, { recursive: true });
  npm(folder, ["install", "--ignore-scripts", requirement]);
}

function npm(folder: string, args: string[], variables: NodeJS.ProcessEnv = {}): void {
  const quiet = ["--no-audit", "--no-fund", "--loglevel=error"];
  const PATH = [path.dirname(CODE_SERVER.node), process.env.PATH].join(path.delimiter);
  const env = { ...process.env, ...variables, PATH };
  execFileSync("npm", [...args, "--prefix", folder, ...quiet], {
    cwd: folder,
    env,
    stdio: "inherit",
  });
}

if (require.main === module) installCodeServer();
