/** A bare language client for the runtime's tests, over any carrier of JSON-RPC messages. */

import assert from "node:assert/strict";

import { until } from "../editor/editor";

export interface Message {
  id?: number;
  method?: string;
  params?: { uri?: string; version?: number; pending?: boolean; diagnostics?: { code: string }[] };
  result?: unknown;
  error?: { message: string };
}

export const LEFT_RECURSIVE = "# grammar-ls: target=ll1\nE -> E + id | id\n";

export class Client {
  readonly heard: Message[] = [];
  private readonly versions = new Map<string, number>();
  private lastId = 0;

  constructor(private readonly send: (message: object) => unknown) {}

  hear(message: Message): void {
    this.heard.push(message);
    if (message.method && message.id !== undefined) {
      this.send({ jsonrpc: "2.0", id: message.id, result: null });
    }
  }

  async initialize(rootUri: string | null = null): Promise<void> {
    const capabilities = { window: { workDoneProgress: true } };
    const initializationOptions = { workbench: true };
    const processId = process.pid;
    await this.request("initialize", { processId, rootUri, capabilities, initializationOptions });
    this.notify("initialized", {});
  }

  notify(method: string, params: object): void {
    this.send({ jsonrpc: "2.0", method, params });
  }

  async request(method: string, params: object | null): Promise<unknown> {
    const id = ++this.lastId;
    this.send({ jsonrpc: "2.0", id, method, params });
    const { result, error } = await this.find((message) => message.id === id && !message.method);
    assert.equal(error, undefined);
    return result;
  }

  /** Opens the document, or replaces its text. */
  write(uri: string, text: string): void {
    const version = (this.versions.get(uri) ?? 0) + 1;
    this.versions.set(uri, version);
    if (version === 1) {
      const textDocument = { uri, version, text, languageId: "bnf" };
      this.notify("textDocument/didOpen", { textDocument });
    } else {
      const textDocument = { uri, version };
      this.notify("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
    }
  }

  /** The codes of the diagnostics, once the newest version is analysed. */
  async codes(uri: string): Promise<string[]> {
    const isCurrent = ({ params }: Message) =>
      params?.uri === uri && params.version === this.versions.get(uri);
    await this.find((message) => isCurrent(message) && message.params?.pending === false);
    const last = this.heard.findLast((one) => isCurrent(one) && one.params?.diagnostics);
    return last?.params?.diagnostics?.map(({ code }) => code) ?? [];
  }

  find(isWanted: (message: Message) => boolean): Promise<Message> {
    return until(() => this.heard.find(isWanted) ?? assert.fail("No such message has come."));
  }
}
