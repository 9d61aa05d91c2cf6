/** The language server in its worker, kept in step with the editor's one document. */

import * as lsp from "vscode-languageserver-protocol/browser";

import { ENTRIES, LOADING, type Loading } from "../../vscode-client/runtime/files";
import { STATUS, type Status } from "../../vscode-client/src/protocol";
import { editsIn, fromRange, toEdit } from "./conversions";
import type { Editor } from "./editor";
import { dismiss, notify, showProgress } from "./page";

const ENTRY = new URL(`runtime/${ENTRIES.browser}`, import.meta.url);
const MOST_RESTARTS = 2;

const CAPABILITIES: lsp.ClientCapabilities = {
  workspace: {
    applyEdit: true,
    workspaceEdit: { documentChanges: true },
    semanticTokens: { refreshSupport: true },
  },
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    publishDiagnostics: { relatedInformation: true, tagSupport: { valueSet: [1] } },
    rename: { prepareSupport: true },
    codeAction: {
      isPreferredSupport: true,
      disabledSupport: true,
      resolveSupport: { properties: ["edit"] },
    },
  },
};

export class Server {
  /** The server goes by the suffix. Each document has a new URI, so late news of another is seen. */
  uri = "";
  readonly started = new lsp.Emitter<lsp.ServerCapabilities>();
  readonly diagnostics = new lsp.Emitter<lsp.Diagnostic[]>();
  readonly status = new lsp.Emitter<Status>();
  readonly staleTokens = new lsp.Emitter<void>();

  /** Set from when the server is initialized until it stops. */
  private connection: lsp.ProtocolConnection | undefined;
  private starting: Promise<void>;
  private documents = 0;
  private restarts = 0;

  constructor(private readonly editor: Editor) {
    this.starting = this.start();
    editor.onDidOpen(() => this.reopen());
    editor.widget.onDidChangeModelContent(({ changes, versionId, isEolChange, isFlush }) => {
      void this.connection?.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
        textDocument: { uri: this.uri, version: versionId },
        contentChanges:
          isEolChange || isFlush
            ? [{ text: editor.model.getValue() }]
            : changes.map(({ range, text }) => ({ range: fromRange(range), text })),
      });
    });
  }

  /** Waits for the server to load. The document is named both as LSP does it and as we do. */
  async request<Result>(method: string, params: object, token = lsp.CancellationToken.None) {
    await this.starting;
    if (!this.connection) throw new Error("The checker is not running.");
    const { uri } = this;
    return this.connection.sendRequest<Result>(
      method,
      { uri, textDocument: { uri }, ...params },
      token,
    );
  }

  /** As one step for Undo. False if the text is no longer the one that the edit was made for. */
  apply(edit: lsp.WorkspaceEdit): boolean {
    const found = editsIn(edit, this.uri);
    if (!found || found.version !== this.editor.model.getVersionId()) return false;
    const { widget } = this.editor;
    widget.pushUndoStop();
    widget.executeEdits("grammar-ls", found.edits.map(toEdit));
    widget.pushUndoStop();
    return true;
  }

  private async start(): Promise<void> {
    showProgress("Loading the checker…");
    const worker = new Worker(ENTRY, { type: "module" });
    const connection = lsp.createProtocolConnection(
      new lsp.BrowserMessageReader(worker),
      new lsp.BrowserMessageWriter(worker),
    );
    worker.addEventListener(
      "error",
      (event) => {
        event.preventDefault();
        worker.terminate();
        connection.dispose();
        this.recover(event.message);
      },
      { once: true },
    );
    this.listen(connection);
    const answer = await connection
      .sendRequest<lsp.InitializeResult>(lsp.InitializeRequest.method, {
        processId: null,
        capabilities: CAPABILITIES,
        initializationOptions: { workbench: true },
      })
      .catch(() => undefined);
    if (!answer) return;
    void connection.sendNotification(lsp.InitializedNotification.type, {});
    [this.connection, this.uri] = [connection, ""];
    this.reopen();
    this.started.fire(answer.capabilities);
  }

  private listen(connection: lsp.ProtocolConnection): void {
    const isCurrent = ({ uri, version }: { uri: string; version?: number }) =>
      uri === this.uri && version === this.editor.model.getVersionId();
    connection.onNotification(LOADING, ({ loaded, total }: Loading) => {
      const amount = `${(loaded / 1e6).toFixed(1)} of ${(total / 1e6).toFixed(1)} MB`;
      if (loaded < total) showProgress(`Loading the checker: ${amount}`, loaded / total);
      else showProgress("Starting the checker…");
    });
    connection.onNotification(lsp.PublishDiagnosticsNotification.type, (news) => {
      if (!isCurrent(news)) return;
      showProgress();
      this.diagnostics.fire(news.diagnostics);
    });
    connection.onNotification(STATUS, (status: Status) => {
      if (isCurrent(status)) this.status.fire(status);
    });
    connection.onNotification(lsp.ShowMessageNotification.type, ({ message }) =>
      notify("action", message),
    );
    connection.onRequest(lsp.ApplyWorkspaceEditRequest.type, ({ edit }) => ({
      applied: this.apply(edit),
    }));
    connection.onRequest(lsp.SemanticTokensRefreshRequest.type, () => {
      this.staleTokens.fire();
    });
    connection.listen();
  }

  /** A script that cannot be fetched gives no cause. */
  private recover(cause: string | undefined): void {
    const wasRunning = Boolean(this.connection);
    this.connection = undefined;
    const restart = () => {
      dismiss("loading");
      this.starting = this.start();
    };
    if (wasRunning && this.restarts++ < MOST_RESTARTS) {
      restart();
      return;
    }
    showProgress();
    const what = wasRunning ? "The checker has stopped" : "The checker could not be loaded";
    const why = cause?.replace(/^(Uncaught )?\w*Error: |\.$/g, "") ?? "check your connection";
    notify("loading", `${what}: ${why}. You can still edit and save.`, "Try again", restart);
  }

  private reopen(): void {
    if (!this.connection) return;
    if (this.uri) {
      const textDocument = { uri: this.uri };
      void this.connection.sendNotification(lsp.DidCloseTextDocumentNotification.type, {
        textDocument,
      });
    }
    const { model, name } = this.editor;
    this.uri = `playground:/${++this.documents}/${encodeURIComponent(name)}`;
    void this.connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, {
      textDocument: {
        uri: this.uri,
        languageId: model.getLanguageId(),
        version: model.getVersionId(),
        text: model.getValue(),
      },
    });
    this.staleTokens.fire();
  }
}
