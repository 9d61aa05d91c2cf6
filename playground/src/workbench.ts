/** The host of the workbench's page, which runs in a frame as it does in the extension's panel. */

import { CancellationTokenSource } from "vscode-languageserver-protocol/browser";

import type { FromPage, Place, Question, ToPage } from "../../vscode-client/src/workbenchMessages";
import { linkTo, REQUESTS } from "../../vscode-client/src/workbenchMessages";
import type { Palette } from "./colours";
import type { Editor } from "./editor";
import { download } from "./files";
import * as monaco from "./monaco";
import { byId, messageOf } from "./page";
import { showPane } from "./panes";
import type { Server } from "./server";
import type { Theme } from "./theme";

const TYPING_PAUSE_MS = 250;

export class Workbench {
  readonly frame = byId("workbench", HTMLIFrameElement);
  private questions = new CancellationTokenSource();
  private pause: number | undefined;
  private paint: (() => void) | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly server: Server,
  ) {
    addEventListener("message", ({ source, data }: MessageEvent<FromPage>) => {
      if (source === this.frame.contentWindow) this.receive(data);
    });
    this.frame.src = "workbench.html";
    editor.widget.onDidChangeModel(() => this.tell({ kind: "reset" }));
    editor.onDidChange(() => this.refreshSoon());
    server.started.event(() => this.refreshSoon());
    monaco.editor.registerCommand("grammar-ls.openWorkbench", (_, _uri, place: Place) =>
      this.show(place),
    );
  }

  show(place: Place): void {
    showPane("workbench");
    this.frame.focus();
    this.tell({ kind: "go", link: linkTo(place) });
  }

  /** The page takes its colours as it does from VS Code. */
  setTheme(theme: Theme, { paper, ink, accent }: Palette): void {
    this.paint = () => {
      const page = this.frame.contentDocument;
      if (!page?.body) return;
      page.body.className = `vscode-${theme}`;
      page.documentElement.style.colorScheme = theme;
      page.body.style.setProperty("--vscode-editor-background", paper);
      page.body.style.setProperty("--vscode-editor-foreground", ink);
      page.body.style.setProperty("--vscode-textLink-foreground", accent);
    };
    this.paint();
  }

  private refreshSoon(): void {
    clearTimeout(this.pause);
    this.pause = window.setTimeout(() => this.tell({ kind: "refresh" }), TYPING_PAUSE_MS);
  }

  private tell(news: ToPage): void {
    clearTimeout(this.pause);
    this.frame.contentWindow?.postMessage(news);
    this.questions.cancel();
    this.questions = new CancellationTokenSource();
  }

  private receive(message: FromPage): void {
    if (message.kind === "ready") {
      this.paint?.();
      this.tell({ kind: "refresh" });
    } else if (message.kind === "ask") void this.answer(message.id, message.question);
    else if (message.kind === "showSource") this.showSource(message.span);
    else download(message.name, message.svg);
  }

  private async answer(id: number, { kind, ...parameters }: Question): Promise<void> {
    const answer: ToPage = { kind: "answer", id };
    try {
      answer.value = await this.server.request(REQUESTS[kind], parameters, this.questions.token);
    } catch (error) {
      answer.error = messageOf(error);
    }
    this.frame.contentWindow?.postMessage(answer);
  }

  /** The server counts columns in code points, and the editor in UTF-16. */
  private showSource(span: string): void {
    const { model } = this.editor;
    const [start, end] = span.split("-").map((place) => {
      const [line = 0, column] = place.split(".").map(Number);
      const lineNumber = Math.min(line + 1, model.getLineCount());
      const before = Array.from(model.getLineContent(lineNumber)).slice(0, column).join("");
      return new monaco.Position(lineNumber, before.length + 1);
    });
    showPane("grammar");
    if (start) this.editor.select(monaco.Range.fromPositions(start, end));
  }
}
