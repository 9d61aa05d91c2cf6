/** The server under Pyodide in Node, started as the extension starts it. */

import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, fork, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";

import { loadPyodide } from "pyodide";
import { StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node";

import { mountDisks } from "../../runtime/disks";
import { ARCHIVES, ENTRIES, STANDARD_LIBRARY } from "../../runtime/files";
import { readExamples } from "../../scripts/examples";
import { CHECKOUT } from "../../scripts/folders";
import { buildRuntime } from "../../scripts/runtime";
import { Client, LEFT_RECURSIVE, type Message } from "./client";

const PYTHON = path.join(CHECKOUT, ".venv", "bin", "python");
const ROOT = mkdtempSync(path.join(os.tmpdir(), "grammar-ls-"));
// A user's name may hold anything, and the extension is in the user's folder.
const RUNTIME = path.join(ROOT, "Zoë's #1 %41");
const WORKSPACE = path.join(ROOT, "my grammars é");
const started: ChildProcess[] = [];
let server: ChildProcess;
let client: Client;

const uriOf = (name: string) => pathToFileURL(path.join(WORKSPACE, name)).href;

function underPyodide(folder: string, env = {}): ChildProcess {
  const execArgv = ["--import", pathToFileURL(path.join(__dirname, "probe.mjs")).href];
  // $RUNTIME_NODE may name the Node of an older VS Code.
  const execPath = process.env.RUNTIME_NODE ?? process.execPath;
  const options = { execPath, execArgv, env, cwd: WORKSPACE, silent: true };
  return fork(path.join(folder, ENTRIES.node), ["--stdio"], options);
}

async function connect(child: ChildProcess, root = uriOf("")): Promise<Client> {
  started.push(child);
  assert.ok(child.stdin && child.stdout);
  child.stderr?.pipe(process.stderr);
  const writer = new StreamMessageWriter(child.stdin);
  const connected = new Client((message) => writer.write(message as { jsonrpc: string }));
  new StreamMessageReader(child.stdout).listen((message) => connected.hear(message as Message));
  await connected.initialize(root);
  return connected;
}

/** Gives the number of workers that the server has started. */
async function probe(child: ChildProcess, order: "count" | "end the worker"): Promise<unknown> {
  child.send(order);
  return (await once(child, "message"))[0];
}

function writeFiles(files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(WORKSPACE, name)), { recursive: true });
    writeFileSync(path.join(WORKSPACE, name), text);
  }
}

before(async () => {
  await buildRuntime(RUNTIME, "node");
  mkdirSync(WORKSPACE);
  client = await connect((server = underPyodide(RUNTIME)));
});

after(() => {
  for (const child of started) child.kill();
  rmSync(ROOT, { recursive: true });
});

test("check gives the same JSON on the examples as natively", async () => {
  const args = ["check", path.join(CHECKOUT, "examples"), "--format", "json"];
  const native = spawnSync(PYTHON, ["-m", "grammar_ls", ...args], { encoding: "utf8" });
  const where = "import sysconfig; print(sysconfig.get_path('purelib'))";
  const packages = execFileSync(PYTHON, ["-c", where], { encoding: "utf8" }).trim();
  const lines: string[] = [];
  const pyodide = await loadPyodide({
    stdLibURL: path.join(RUNTIME, STANDARD_LIBRARY),
    env: { HOME: "/" },
    stdout: (line) => lines.push(line),
  });
  mountDisks(pyodide);
  // The runtime has no command line, so only that and its libraries come from the checkout.
  const archives = Object.values(ARCHIVES).map((name) => path.join(RUNTIME, name));
  const status: unknown = pyodide.runPython(`
    import sys
    sys.dont_write_bytecode = True
    sys.path += ${JSON.stringify([...archives, packages])}
    import grammar_ls
    grammar_ls.__path__.append(${JSON.stringify(path.join(CHECKOUT, "grammar_ls"))})
    from grammar_ls.cli.main import run
    run(${JSON.stringify(args)})`);
  assert.match(native.stdout, /"lr-conflict"/);
  assert.deepEqual([status, lines.join("\n")], [native.status, native.stdout.trimEnd()]);
});

test("the editor's features and the workbench give the same answers as natively", async () => {
  const native = await connect(spawn(PYTHON, ["-m", "grammar_ls", "serve"]));
  const views = ["overview", "sets", "ll1", "lr", "sentence", "regular", "diagrams", "reading"];
  for (const { file, text } of readExamples()) {
    const uri = uriOf(file);
    const textDocument = { uri };
    const lines = text.trimEnd().split("\n");
    const position = { line: lines.length - 1, character: 0 };
    const range = { start: { line: 0, character: 0 }, end: position };
    const requests: [string, object][] = [
      ["textDocument/hover", { textDocument, position }],
      ["textDocument/codeAction", { textDocument, range, context: { diagnostics: [] } }],
      ["textDocument/codeLens", { textDocument }],
      ["textDocument/semanticTokens/full", { textDocument }],
      ["textDocument/formatting", { textDocument, options: { tabSize: 2, insertSpaces: true } }],
      ["grammar-ls/convert", { uri, notation: "w3c" }],
      ["grammar-ls/workbenchRun", { uri, method: "earley", sentence: "id + id" }],
      ...views.map((view): [string, object] => [
        "grammar-ls/workbenchPage",
        { uri, place: `view=${view}` },
      ]),
    ];
    const [got, wanted] = await Promise.all(
      [client, native].map((one) => {
        one.write(uri, text);
        return Promise.all(requests.map(([method, params]) => one.request(method, params)));
      }),
    );
    assert.deepEqual(got, wanted, file);
  }
});

/** `folder` is where the test writes the files that the server knows by the URI `root`. */
async function checkDisk(own: Client, folder: string, root: string): Promise<void> {
  writeFiles({
    [`${folder}/split/Words.g4`]: "lexer grammar Words;\nWORD_ON_DISK : [a-z]+ ;\n",
    [`${folder}/course/grammar-ls.toml`]: 'targets = ["lr0"]\n',
  });
  const importer = `${root}/split/List.g4`;
  own.write(importer, "grammar List;\nimport Words;\nlist : WORD_ON_DISK+ EOF ;\n");
  const at = { textDocument: { uri: importer }, position: { line: 2, character: 8 } };
  const found = [
    await own.request("textDocument/definition", at),
    await own.request("workspace/symbol", { query: "WORD_ON_DISK" }),
  ];
  for (const answer of found.map((one) => decodeURIComponent(JSON.stringify(one)))) {
    assert.ok(answer.includes(`"${decodeURIComponent(root)}/split/Words.g4"`), answer);
  }
  own.write(`${root}/course/list.bnf`, "L -> a L | a\n");
  assert.deepEqual(await own.codes(`${root}/course/list.bnf`), ["lr-conflict"]);
}

test("imports, grammar-ls.toml and the search for symbols read the disk", () =>
  checkDisk(client, ".", uriOf("")));

test("they also read a drive and a share of a pretended Windows", async () => {
  const [drive, share] = ["file:///c%3A/work", "file://school/homes/work"];
  const own = await connect(underPyodide(RUNTIME, { PLATFORM: "win32" }), drive);
  await checkDisk(own, "c:\\/work", drive);
  const event = { added: [{ uri: share, name: "work" }], removed: [] };
  own.notify("workspace/didChangeWorkspaceFolders", { event });
  await checkDisk(own, "\\\\school\\homes\\/work", share);
});

test("a worker that dies is replaced", async () => {
  assert.equal(await probe(server, "end the worker"), 1);
  client.write(uriOf("after.bnf"), LEFT_RECURSIVE);
  assert.deepEqual(await client.codes(uriOf("after.bnf")), ["left-recursion"]);
  assert.equal(await probe(server, "count"), 2);
});

test("a newer edit cancels a job that would never end", async () => {
  const unlimited = path.join(ROOT, "unlimited");
  cpSync(RUNTIME, unlimited, { recursive: true });
  const add = "import sys, zipfile; zipfile.PyZipFile(sys.argv[1], 'a').write('sitecustomize.py')";
  execFileSync(PYTHON, ["-c", add, path.join(unlimited, STANDARD_LIBRARY)], { cwd: __dirname });
  const child = underPyodide(unlimited);
  const own = await connect(child);

  // The parser must remember which letters it has seen, so it has a state for each set of them.
  const letters = Array.from({ length: 40 }, (_, index) => index);
  const rules = letters.map((i) => {
    const others = letters.filter((j) => j !== i).map((j) => `a${j} A${i} | `);
    return `A${i} -> ${others.join("")}b${i}\n`;
  });
  const start = `S -> ${letters.map((i) => `A${i}`).join(" | ")}\n`;
  const uri = uriOf("endless.bnf");
  own.write(uri, `# grammar-ls: target=lalr1\n${start}${rules.join("")}`);
  await own.find((message) => JSON.stringify(message).includes("the LR(0) automaton"));
  own.write(uri, LEFT_RECURSIVE);
  assert.deepEqual(await own.codes(uri), ["left-recursion"]);
  assert.equal(await probe(child, "count"), 1);
});

test("the server ends when it is told to", async () => {
  await client.request("shutdown", null);
  client.notify("exit", {});
  assert.deepEqual(await once(server, "exit"), [0, null]);
});
