/** The runtime's entry point in Node: a language server on standard input and output. */

import { writeSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parentPort, receiveMessageOnPort, Worker } from "node:worker_threads";

import { StreamMessageReader } from "vscode-jsonrpc/node";

import { mountDisks } from "./disks";
import { type Host, runServer, runWorker } from "./interpreters";

const ENTRY = fileURLToPath(import.meta.url);
const STANDARD_ERROR = 2;

const host: Host = {
  folder: path.dirname(ENTRY),
  read: (name) => readFile(path.join(host.folder, name)),
  log: (line) => void writeSync(STANDARD_ERROR, `${line}\n`),
  fail(error) {
    host.log(`Pyodide stopped: ${String(error)}`);
    // In the worker's thread, this ends only that thread.
    process.exit(1);
  },
  mount: mountDisks,
};
// Standard output belongs to the protocol.
console.log = console.info = console.error;

if (parentPort) {
  const port = parentPort;
  const receive = runWorker({
    ...host,
    send: (reply) => port.postMessage(reply),
    takeWaiting: () => receiveMessageOnPort(port)?.message as Uint8Array | undefined,
  });
  port.on("message", receive);
} else {
  const receive = runServer({
    ...host,
    send: (json) =>
      process.stdout.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`),
    exit: (status) => process.stdout.write("", () => process.exit(status)),
    startWorker(hear) {
      const thread = new Worker(ENTRY)
        .on("message", hear)
        .on("error", (error) => host.log(String(error)))
        .on("exit", () => hear());
      return {
        send: (message) => thread.postMessage(message),
        stop: () => void thread.terminate(),
      };
    },
  });
  const reader = new StreamMessageReader(process.stdin);
  reader.listen((message) => receive(JSON.stringify(message)));
  reader.onClose(() => process.exit(1));
}
