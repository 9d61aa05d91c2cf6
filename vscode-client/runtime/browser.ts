/**
 * The runtime's entry point in a browser: `new Worker(url, { type: "module" })` is a language
 * server that takes and posts JSON-RPC messages as objects. Until it has its files, it posts
 * `LOADING` notifications. An `error` event means that it has stopped, and must be replaced.
 */

import { LOADING, type Loading } from "./files";
import { type Host, runServer, runWorker, type WorkerThread } from "./interpreters";

/** The size of each file to fetch. The build fills it in. */
declare const FILE_SIZES: Record<string, number>;

type Files = Record<string, Blob>;
type Ticket = [job: number, url: string];
type ToWorker = Partial<{ files: Files; message: Uint8Array; ticket: Ticket }>;

const WORKER_NAME = "grammar-ls worker";
const FOLDER = new URL(".", import.meta.url).href;

function fail(error: unknown): void {
  reportError(error);
  close();
}

/** Each file is fetched once, for both interpreters and for any that replaces one. */
async function download(): Promise<Files> {
  const total = Object.values(FILE_SIZES).reduce((sum, size) => sum + size);
  const params: Loading = { loaded: 0, total };
  const fetchOne = async (name: string) => {
    const response = await fetch(FOLDER + name).catch(() => undefined);
    if (!response?.ok || !response.body) throw new Error(`${name} could not be fetched.`);
    const chunks = [];
    for (const reader = response.body.getReader(); ;) {
      const { value } = await reader.read();
      if (!value) break;
      chunks.push(value);
      params.loaded += value.length;
      postMessage({ jsonrpc: "2.0", method: LOADING, params });
    }
    const file = new Blob(chunks);
    // Pyodide would wait for ever on a damaged file, or on a host's page that says "not found".
    if (file.size !== FILE_SIZES[name])
      throw new Error(`${name} is damaged, or of another version.`);
    return [name, file] as const;
  };
  return Object.fromEntries(await Promise.all(Object.keys(FILE_SIZES).map(fetchOne)));
}

function hostWith(files: Promise<Files>): Host {
  const open = async (name: string) =>
    new Response((await files)[name], { headers: { "Content-Type": "application/wasm" } });
  // Pyodide fetches its own files, and has no way to be given them.
  globalThis.fetch = (url) => open((url as URL).href.slice(FOLDER.length));
  return {
    folder: FOLDER,
    read: async (name) => new Uint8Array(await (await open(name)).arrayBuffer()),
    log: (line) => console.warn(line),
    fail,
  };
}

/**
 * A busy thread gets no messages, and shared memory needs headers that a static host does not
 * send. But it can still see whether a blob's URL is revoked. So each job has one, as its ticket.
 */
function isRevoked(ticket: string): boolean {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", ticket, false);
    request.send();
    return request.status !== 200;
  } catch {
    return true;
  }
}

function startWorker(files: Promise<Files>, hear: (reply?: Uint8Array) => void): WorkerThread {
  const thread = new Worker(import.meta.url, { type: "module", name: WORKER_NAME });
  const post = (message: ToWorker) => thread.postMessage(message);
  const tickets = new Map<number, string>();
  const withdraw = (job: number) => {
    URL.revokeObjectURL(tickets.get(job) ?? "");
    tickets.delete(job);
  };
  thread.onmessage = ({ data }: MessageEvent<Uint8Array>) => hear(data);
  thread.onerror = (event) => {
    // The server goes on with a new worker, so the page need not know.
    event.preventDefault();
    hear();
  };
  files.then((files) => post({ files }), fail);
  return {
    send(message, job) {
      const ticket: Ticket | undefined =
        job === undefined ? undefined : [job, URL.createObjectURL(new Blob())];
      if (ticket) tickets.set(...ticket);
      post({ message, ticket });
    },
    withdraw,
    stop() {
      thread.terminate();
      for (const job of tickets.keys()) withdraw(job);
    },
  };
}

function beServer(): void {
  const files = download();
  const receive = runServer({
    ...hostWith(files),
    send: (json) => postMessage(JSON.parse(json)),
    exit: () => close(),
    startWorker: (hear) => startWorker(files, hear),
  });
  onmessage = ({ data }) => receive(JSON.stringify(data));
}

function beWorker(): void {
  let give: (files: Files) => void;
  const tickets = new Map<number, string>();
  // A content security policy may forbid the request. Jobs then stop only between their steps.
  const canSeeTickets = !isRevoked(URL.createObjectURL(new Blob()));
  const receive = runWorker({
    ...hostWith(new Promise((resolve) => (give = resolve))),
    send: (reply) => postMessage(reply),
    isWithdrawn: (job) => canSeeTickets && isRevoked(tickets.get(job) ?? ""),
  });
  onmessage = ({ data }: MessageEvent<ToWorker>) => {
    if (data.files) give(data.files);
    if (data.ticket) tickets.set(...data.ticket);
    if (data.message) receive(data.message);
  };
}

if (self.name === WORKER_NAME) beWorker();
else beServer();
