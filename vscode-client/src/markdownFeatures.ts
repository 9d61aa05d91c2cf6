/**
 * What the server does in Markdown. It is not made Markdown's formatter, and leaves the outline,
 * folding and selection to Markdown's own.
 */

import * as vscode from "vscode";
import {
  DocumentFormattingRequest,
  type DynamicFeature,
  type LanguageClient,
  TextDocumentSyncKind,
} from "vscode-languageclient/node";

export const MARKDOWN = ["file", "untitled"].map((scheme) => ({ language: "markdown", scheme }));
export const FORMAT_BLOCKS = "grammar-ls.formatBlocks";

export function serveMarkdown(client: LanguageClient): void {
  const server = client.initializeResult?.capabilities;
  const features = {
    didOpen: {},
    didChange: { syncKind: TextDocumentSyncKind.Incremental },
    didClose: {},
    hover: {},
    completion: {},
    definition: {},
    references: {},
    documentHighlight: {},
    inlayHint: {},
    codeLens: {},
    rename: server?.renameProvider,
    codeAction: server?.codeActionProvider,
    semanticTokens: server?.semanticTokensProvider,
  };
  // The client's overloads each name one method.
  const byName = client as unknown as { getFeature(method: string): DynamicFeature<object> };
  for (const [name, options] of Object.entries(features)) {
    byName.getFeature(`textDocument/${name}`).register({
      id: `markdown-${name}`,
      registerOptions: { ...(options as object), documentSelector: MARKDOWN },
    });
  }
}

export async function formatBlocks(client: LanguageClient | undefined): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  if (!client || !document || !vscode.languages.match(MARKDOWN, document)) return;
  const { version } = document;
  const edits = await client.sendRequest(DocumentFormattingRequest.type, {
    textDocument: client.code2ProtocolConverter.asTextDocumentIdentifier(document),
    options: { tabSize: 4, insertSpaces: true },
  });
  const change = new vscode.WorkspaceEdit();
  change.set(document.uri, await client.protocol2CodeConverter.asTextEdits(edits ?? []));
  if (document.version === version) await vscode.workspace.applyEdit(change);
}
