/**
 * A real VS Code with the built .vsix installed, driven through Chromium.
 *
 * `useEditor()` gives a test file one editor, and `editor.open(name, text)` a grammar in it.
 * Everything here waits for a condition and never for a time, so a slow machine only takes longer.
 */

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, afterEach, before } from "node:test";

import { CODE_SERVER } from "../../scripts/codeServer";
import { CACHE, VSIX } from "../../scripts/folders";
import { findPython, thisMachine } from "../../src/python";
import { launchChromium } from "./chromium";
import { Editor, TIMEOUT_MS, until } from "./editor";

export interface Options {
  settings?: Record<string, unknown>;
  /** Files of the workspace by relative path. Those that start with `#!` can be run. */
  files?: Record<string, string>;
  /** Opens the workspace in Restricted Mode. */
  untrusted?: boolean;
  /** Leaves the editor nothing on its PATH. */
  withoutPython?: boolean;
  window?: { width: number; height: number; scale: number };
}

const QUIET_SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "workbench.enableExperiments": false,
  "json.schemaDownload.enable": false,
  "chat.disableAIFeatures": true,
  "git.enabled": false,
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.reduceMotion": "on",
  "workbench.editor.useModal": "off",
  "security.workspace.trust.startupPrompt": "never",
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  "[jsonc]": {
    "editor.autoClosingBrackets": "never",
    "editor.autoClosingQuotes": "never",
    "editor.autoSurround": "never",
  },
  "editor.quickSuggestions": { other: "off" },
};

/** Starts an editor before the file's tests, and keeps a picture of the end of each in .cache. */
export function useEditor(options: Options = {}): () => Editor {
  let session: Session | undefined;
  const editor = () => {
    if (!session) throw new Error("The editor did not start.");
    return session.editor;
  };
  before(async () => {
    session = await startEditor(options);
  });
  afterEach(async ({ name }) => {
    const picture = path.join(CACHE, "screenshots", `${name.replace(/\W+/g, "-")}.png`);
    await session?.editor.page.screenshot({ path: picture });
  });
  after(() => session?.close());
  return editor;
}

export interface Session {
  editor: Editor;
  close(): Promise<void>;
}

export async function startEditor(options: Options): Promise<Session> {
  const root = realpathSync(mkdtempSync(path.join(os.tmpdir(), "grammar-ls-")));
  const cleanUps: (() => unknown)[] = [() => rmSync(root, { recursive: true, maxRetries: 10 })];
  const close = async () => {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  };
  try {
    const workspace = path.join(root, "grammars");
    const settingsFile = path.join(root, "data", "code-server", "User", "settings.json");
    const settings = { ...QUIET_SETTINGS, ...options.settings };
    writeFile(settingsFile, JSON.stringify(settings));
    mkdirSync(workspace);
    for (const [name, text] of Object.entries(options.files ?? {})) {
      writeFile(path.join(workspace, name), text);
    }
    const address = await startCodeServer(root, options, cleanUps);
    const browser = await launchChromium();
    cleanUps.push(() => browser.close());
    const { width, height, scale } = options.window ?? { width: 1400, height: 900, scale: 1 };
    const page = await browser.newPage({ viewport: { width, height }, deviceScaleFactor: scale });
    page.setDefaultTimeout(TIMEOUT_MS);
    await page.goto(`${address}?folder=${encodeURIComponent(workspace)}`);
    await page.locator(".explorer-folders-view").waitFor({ state: "attached" });
    return { editor: new Editor(page, workspace), close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function startCodeServer(
  root: string,
  options: Options,
  cleanUps: (() => unknown)[],
): Promise<string> {
  const env = {
    HOME: root,
    XDG_DATA_HOME: path.join(root, "data"),
    XDG_CONFIG_HOME: path.join(root, "config"),
    XDG_CACHE_HOME: path.join(root, "cache"),
    EXTENSIONS_GALLERY: "{}",
    PATH: options.withoutPython ? "" : `${await barePython(root)}:/usr/bin:/bin`,
    // Stops the editor from taking its PATH from a login shell.
    VSCODE_CLI: "1",
  };
  execFileSync(CODE_SERVER.node, [CODE_SERVER.entry, "--install-extension", VSIX], { env });
  const flags = ["--disable-telemetry", "--disable-update-check", "--disable-proxy"];
  if (!options.untrusted) flags.push("--disable-workspace-trust");
  const server = spawn(
    CODE_SERVER.node,
    [CODE_SERVER.entry, "--bind-addr", "127.0.0.1:0", "--auth", "none", ...flags],
    { env, cwd: root, detached: true },
  );
  const exited = once(server, "exit");
  // It leads a process group, which holds the extension host and the language server too.
  const stop = () => {
    if (server.pid && server.exitCode === null) process.kill(-server.pid, "SIGKILL");
  };
  process.once("exit", stop);
  cleanUps.push(async () => {
    process.off("exit", stop);
    stop();
    await exited;
  });
  let output = "";
  for (const stream of [server.stdout, server.stderr]) {
    stream.on("data", (chunk: Buffer) => (output += chunk.toString()));
  }
  return until(() => {
    const address = /HTTP server listening on (\S+)/.exec(output)?.[1];
    if (!address) throw new Error(`code-server is not listening:\n${output}`);
    return address;
  });
}

/** The folder of a Python with no packages, so that only what is in the .vsix can be imported. */
async function barePython(root: string): Promise<string> {
  const wishes = { setting: "", workspaceFolders: [], trusted: true };
  const { python } = await findPython(wishes, thisMachine(root));
  if (!python) throw new Error("The editor tests need Python 3.14 or later.");
  execFileSync(python, ["-m", "venv", "--without-pip", path.join(root, "python")]);
  return path.join(root, "python", "bin");
}

function writeFile(file: string, text: string): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}
