/**
 * Runs inside the extension's panel or the playground's frame, as the host of the script that the
 * offline report also uses.
 */

import { instance, type Viz } from "@viz-js/viz";

import type { FromPage, Question, ToPage } from "./workbenchMessages";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };
declare const Workbench: new (
  root: HTMLElement,
  host: object,
) => { go(link: string): Promise<void>; refresh(): Promise<void> };

const isPanel = typeof acquireVsCodeApi === "function";
const editor: ReturnType<typeof acquireVsCodeApi> = isPanel ? acquireVsCodeApi() : parent;
const waiting = new Map<number, (answer: Extract<ToPage, { kind: "answer" }>) => void>();
let lastId = 0;
let graphviz: Promise<Viz> | undefined;

function ask(question: Question): Promise<unknown> {
  return new Promise((resolve, reject) => {
    waiting.set(++lastId, ({ value, error }) =>
      error ? reject(new Error(error)) : resolve(value),
    );
    editor.postMessage({ kind: "ask", id: lastId, question });
  });
}

const host = {
  page: (place: string) => ask({ kind: "page", place }),
  run: (method: string, sentence: string) => ask({ kind: "run", method, sentence }),
  set: (key: string, value: string) => ask({ kind: "set", key, value }),
  async draw(dot: string) {
    const svg = (await (graphviz ??= instance())).renderString(dot, { format: "svg" });
    return svg.slice(svg.indexOf("<svg"));
  },
  showSource: (span: string) => editor.postMessage({ kind: "showSource", span }),
  save: (name: string, svg: string) => editor.postMessage({ kind: "save", name, svg }),
};

function newWorkbench() {
  const root = document.createElement("div");
  document.body.replaceChildren(root);
  return new Workbench(root, host);
}

let workbench = newWorkbench();

window.addEventListener("message", ({ data, origin }: MessageEvent<ToPage>) => {
  // On the web, any page that opened the playground can post to its frame.
  if (!isPanel && origin !== location.origin) return;
  if (data.kind === "go") void workbench.go(data.link);
  else if (data.kind === "refresh") void workbench.refresh();
  else if (data.kind === "reset") void (workbench = newWorkbench()).refresh();
  else {
    waiting.get(data.id)?.(data);
    waiting.delete(data.id);
  }
});
editor.postMessage({ kind: "ready" });
