/**
 * The language server under Pyodide, for any host. As natively, there are two interpreters: the
 * server, and the worker that does its slow jobs. Each has a thread of the host to itself.
 */

import { loadPyodide, type Lockfile, type PyodideAPI } from "pyodide";
import type { PyBuffer, PyCallable } from "pyodide/ffi";
import { info } from "pyodide/pyodide-lock.json";
import createPyodideModule from "pyodide/pyodide.asm.mjs";

import { ARCHIVES } from "./files";

export interface Host {
  /** Where the runtime's files are: a path or a URL. */
  folder: string;
  read(name: string): Promise<Uint8Array>;
  log(line: string): void;
  /** The interpreter is broken for good. */
  fail(error: unknown): void;
  /** Makes the user's files visible. */
  mount?(pyodide: PyodideAPI): void;
}

/** The thread of a worker, as the server's thread sees it. */
export interface WorkerThread {
  /** `job` is given if the message starts one. */
  send(message: Uint8Array, job?: number): void;
  /** The job is cancelled or over. For a host whose threads get no messages while they work. */
  withdraw?(job: number): void;
  stop(): void;
}

export interface ServerHost extends Host {
  /** Takes one JSON-RPC message for the editor. */
  send(json: string): void;
  exit(status: number): void;
  /** Starts a thread that calls `runWorker`. `hear` gets its replies, and nothing when it dies. */
  startWorker(hear: (reply?: Uint8Array) => void): WorkerThread;
}

/** A job calls the last two now and then. Each host needs one of them to cancel a job. */
export interface WorkerHost extends Host {
  send(reply: Uint8Array): void;
  /** A message that has come while the thread was at work. */
  takeWaiting?(): Uint8Array | undefined;
  isWithdrawn?(job: number): boolean;
}

type Receiver<Message> = (message: Message) => void;

export async function loadPython(host: Host): Promise<PyodideAPI> {
  const log = (line: string) => host.log(line);
  const archives = Object.values(ARCHIVES);
  const pyodide = await loadPyodide({
    indexURL: host.folder,
    createPyodideModule,
    // With no packages listed, nothing can be fetched.
    lockFileContents: { info, packages: {} } as Lockfile,
    env: { HOME: "/" },
    stdout: log,
    stderr: log,
    async fsInit(files) {
      for (const name of archives) files.writeFile(`/lib/${name}`, await host.read(name));
    },
  });
  (pyodide as unknown as { _api: { on_fatal: Receiver<unknown> } })._api.on_fatal = (error) =>
    host.fail(error);
  // The working folder leaves the import path, since it may be the user's.
  const paths = JSON.stringify(archives.map((name) => `/lib/${name}`));
  pyodide.runPython(`import sys; sys.path[:] = [*${paths}, *filter(None, sys.path)]`);
  host.mount?.(pyodide);
  return pyodide;
}

/** Gives the function that takes each JSON-RPC message of the editor. */
export function runServer(host: ServerHost): Receiver<string> {
  let hear: Receiver<Uint8Array | undefined> | undefined;

  function startWorker() {
    let isAlive = true;
    const thread = host.startWorker((reply) => {
      if (!isAlive) return;
      if (!reply && worker === spare) spare = undefined;
      else hear?.(reply);
    });
    const worker = {
      send: (message: PyBuffer, job?: number) => thread.send(message.toJs() as Uint8Array, job),
      withdraw: (job: number) => thread.withdraw?.(job),
      stop() {
        isAlive = false;
        thread.stop();
      },
    };
    return worker;
  }

  // The first worker loads while the server does.
  let spare: object | undefined = startWorker();
  return onceLoaded(host, "grammar_ls.server.wasm", (start) => {
    const receivers = start({
      send: (json: string) => host.send(json),
      exit: (status: number) => host.exit(status),
      startWorker() {
        const worker = spare ?? startWorker();
        spare = undefined;
        return worker;
      },
    }) as [Receiver<string>, typeof hear];
    hear = receivers[1];
    return receivers[0];
  });
}

/** Gives the function that takes each message of the server. */
export function runWorker(host: WorkerHost): Receiver<Uint8Array> {
  const forPython = {
    send: (reply: PyBuffer) => host.send(reply.toJs() as Uint8Array),
    takeWaiting: () => host.takeWaiting?.(),
    isWithdrawn: (job: number) => host.isWithdrawn?.(job),
  };
  return onceLoaded(
    host,
    "grammar_ls.server.worker.wasm",
    (start) => start(forPython) as Receiver<Uint8Array>,
  );
}

/** Messages that come while Python is loading wait for it, in order. */
function onceLoaded<Message>(
  host: Host,
  module: string,
  connect: (start: PyCallable) => Receiver<Message>,
): Receiver<Message> {
  const early: Message[] = [];
  let receive: Receiver<Message> = (message) => void early.push(message);
  loadPython(host)
    .then((pyodide) => {
      receive = connect((pyodide.pyimport(module) as { start: PyCallable }).start);
      for (const message of early.splice(0)) receive(message);
    })
    .catch((error: unknown) => host.fail(error));
  return (message) => receive(message);
}
