/** The workbench panel. The server writes its pages, and it follows the grammar being edited. */

import { randomUUID } from "node:crypto";
import path from "node:path";

import * as vscode from "vscode";

import { Bookmark } from "./bookmark";
import { NEW_FROM_EXAMPLE } from "./newFromExample";
import { activeGrammar, isGrammar, type Server } from "./server";
import type { FromPage, Place, Question, ToPage } from "./workbenchMessages";
import { linkTo, REQUESTS, SCRIPTS, STYLES } from "./workbenchMessages";

export const OPEN = "grammar-ls.openWorkbench";
const asset = (name: string) => `dist/python/grammar_ls/views/assets/${name}`;
const VIEW_TYPE = "grammar-ls.workbench";
const TYPING_PAUSE_MS = 250;

export function registerWorkbench(context: vscode.ExtensionContext, server: Server): void {
  const bookmark = new Bookmark(context.workspaceState);
  let panel: Panel | undefined;

  function adopt(view: vscode.WebviewPanel, document: vscode.TextDocument): Panel {
    view.onDidDispose(() => (panel = undefined));
    return (panel = new Panel(view, context.extensionUri, server, bookmark, document));
  }

  function open(target?: unknown, place?: Place): void {
    const document = grammarAt(target) ?? activeGrammar() ?? panel?.document ?? visibleGrammar();
    if (document) {
      (panel ?? adopt(newView(), document)).show(document, place?.view ? linkTo(place) : undefined);
    } else {
      void offerExample();
    }
  }

  /** The editor calls this when a tab from before a reload is first shown. */
  async function deserializeWebviewPanel(view: vscode.WebviewPanel): Promise<void> {
    const { link } = bookmark;
    const document = (await bookmark.document()) ?? visibleGrammar();
    if (document && !panel) adopt(view, document).show(document, link);
    else view.dispose();
  }

  context.subscriptions.push(
    vscode.commands.registerCommand(OPEN, open),
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, { deserializeWebviewPanel }),
  );
}

function newView(): vscode.WebviewPanel {
  // From the walkthrough, the group beside it is the one that holds the grammar.
  const { Active, Beside } = vscode.ViewColumn;
  const column = vscode.window.activeTextEditor ? Beside : Active;
  const options = { enableFindWidget: true, retainContextWhenHidden: true };
  return vscode.window.createWebviewPanel(VIEW_TYPE, "Workbench", column, options);
}

async function offerExample(): Promise<void> {
  const message = "Open a grammar first, and then its workbench.";
  if (await vscode.window.showInformationMessage(message, "Choose an Example")) {
    await vscode.commands.executeCommand(NEW_FROM_EXAMPLE);
  }
}

function visibleGrammar(): vscode.TextDocument | undefined {
  return vscode.window.visibleTextEditors.map(({ document }) => document).find(isGrammar);
}

/** The title bar gives a Uri, and a code action gives its text. */
function grammarAt(target: unknown): vscode.TextDocument | undefined {
  const uri = typeof target === "string" ? vscode.Uri.parse(target) : target;
  return vscode.workspace.textDocuments.find(
    (document) =>
      uri instanceof vscode.Uri &&
      document.uri.toString() === uri.toString() &&
      isGrammar(document),
  );
}

class Panel {
  private questions = new vscode.CancellationTokenSource();
  private isReady = false;
  /** What the page is told as soon as it is ready and can be seen. */
  private news: ToPage | undefined;
  private pause: NodeJS.Timeout | undefined;

  constructor(
    private readonly view: vscode.WebviewPanel,
    extension: vscode.Uri,
    private readonly server: Server,
    private readonly bookmark: Bookmark,
    public document: vscode.TextDocument,
  ) {
    // A restored panel has the folder of the version that opened it.
    const localResourceRoots = [vscode.Uri.joinPath(extension, "dist")];
    this.view.webview.options = { enableScripts: true, localResourceRoots };
    this.view.iconPath = vscode.Uri.joinPath(extension, "icon.png");
    this.view.webview.html = shell(this.view.webview, extension);
    let client = server.client;
    const listeners = [
      this.view.webview.onDidReceiveMessage((message: FromPage) => this.receive(message)),
      this.view.onDidChangeViewState(() => this.tell()),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document === this.document && contentChanges.length) this.refreshSoon();
      }),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration("grammar-ls")) this.refreshSoon();
      }),
      vscode.window.onDidChangeActiveTextEditor(() => this.follow(activeGrammar())),
      server.onDidChange(() => {
        if (server.client && server.client !== client) this.refreshSoon();
        client = server.client;
      }),
    ];
    this.view.onDidDispose(() => {
      clearTimeout(this.pause);
      this.questions.cancel();
      for (const listener of listeners) listener.dispose();
    });
  }

  show(document: vscode.TextDocument, link: string | undefined): void {
    this.follow(document);
    if (link) this.tell({ kind: "go", link });
    if (this.isReady) this.view.reveal();
  }

  private follow(document: vscode.TextDocument | undefined): void {
    if (!document) return;
    this.view.title = `Workbench: ${path.posix.basename(document.uri.path)}`;
    if (document === this.document) return;
    this.document = document;
    this.refreshSoon();
  }

  private refreshSoon(): void {
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.tell(this.news ?? { kind: "refresh" }), TYPING_PAUSE_MS);
  }

  private tell(news = this.news): void {
    this.news = news;
    if (!news || !this.isReady || !this.view.visible) return;
    this.news = undefined;
    clearTimeout(this.pause);
    void this.view.webview.postMessage(news);
    this.questions.cancel();
    this.questions = new vscode.CancellationTokenSource();
  }

  private async receive(message: FromPage): Promise<void> {
    if (message.kind === "ready") {
      this.isReady = true;
      this.tell(this.news ?? { kind: "refresh" });
    } else if (message.kind === "ask") await this.answer(message.id, message.question);
    else if (message.kind === "showSource") await this.showSource(message.span);
    else await this.save(message.name, message.svg);
  }

  private async answer(id: number, question: Question): Promise<void> {
    this.bookmark.note(this.document, question);
    const { kind, ...parameters } = question;
    const { token } = this.questions;
    const { webview } = this.view;
    const answer: ToPage = { kind: "answer", id };
    try {
      // The editor forgets a document some time after its last tab is closed.
      if (this.document.isClosed) await this.reopen();
      const client = await this.server.settledClient();
      if (!client) throw new Error("The language server is not running. Try Grammar: Restart.");
      const uri = client.code2ProtocolConverter.asUri(this.document.uri);
      answer.value = await client.sendRequest(REQUESTS[kind], { uri, ...parameters }, token);
    } catch (error) {
      answer.error = error instanceof Error ? error.message : String(error);
    }
    await webview.postMessage(answer);
  }

  private async reopen(): Promise<void> {
    if (this.document.isUntitled) throw new Error("The grammar was closed. Open another.");
    this.document = await vscode.workspace.openTextDocument(this.document.uri);
  }

  /** The server counts columns in code points, and the editor in UTF-16. */
  private async showSource(span: string): Promise<void> {
    const { document } = this;
    const [start, end] = span.split("-").map((place) => {
      const [line = 0, column] = place.split(".").map(Number);
      const { text, lineNumber } = document.lineAt(Math.min(line, document.lineCount - 1));
      return new vscode.Position(lineNumber, Array.from(text).slice(0, column).join("").length);
    });
    if (!start || !end) return;
    const shown = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
    const { One, Two } = vscode.ViewColumn;
    await vscode.window.showTextDocument(document, {
      viewColumn: shown?.viewColumn ?? (this.view.viewColumn === One ? Two : One),
      selection: new vscode.Range(start, end),
    });
  }

  private async save(name: string, svg: string): Promise<void> {
    const { isUntitled, uri } = this.document;
    const folder = isUntitled
      ? vscode.workspace.workspaceFolders?.[0]?.uri
      : vscode.Uri.joinPath(uri, "..");
    const target = await vscode.window.showSaveDialog({
      defaultUri: folder && vscode.Uri.joinPath(folder, name),
      filters: { SVG: ["svg"] },
    });
    try {
      if (target) await vscode.workspace.fs.writeFile(target, Buffer.from(svg));
    } catch (error) {
      void vscode.window.showErrorMessage(`Cannot save the diagram: ${String(error)}`);
    }
  }
}

function shell(webview: vscode.Webview, extension: vscode.Uri): string {
  const address = (file: string) =>
    webview.asWebviewUri(vscode.Uri.joinPath(extension, file)).toString();
  const nonce = randomUUID();
  // Graphviz is WebAssembly. Nothing may be fetched, and no inline script or style runs.
  const policy = [
    "default-src 'none'",
    `style-src ${webview.cspSource}`,
    `script-src 'nonce-${nonce}' 'wasm-unsafe-eval'`,
  ];
  const styles = STYLES.map((file) => `<link rel="stylesheet" href="${address(asset(file))}">`);
  const scripts = [...SCRIPTS.map(asset), "dist/workbenchPage.js"].map(
    (file) => `<script nonce="${nonce}" src="${address(file)}"></script>`,
  );
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
${styles.join("")}
</head>
<body>${scripts.join("")}</body>
</html>`;
}
