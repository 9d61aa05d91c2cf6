/** The status bar item: the notation of the active grammar, and how it stands with its targets. */

import * as vscode from "vscode";

import { activeGrammar, RESTART, type Server } from "./server";
import { statusText, statusTooltip } from "./wording";
import { OPEN } from "./workbench";

// Most analyses end sooner, so typing does not make the item flicker.
const PENDING_DELAY_MS = 400;

export function registerStatusItem(context: vscode.ExtensionContext, server: Server): void {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Right, 101);
  item.name = "Grammar Status";
  let delay: NodeJS.Timeout | undefined;

  function draw(): void {
    clearTimeout(delay);
    delay = undefined;
    const document = activeGrammar();
    // The menus cannot tell by its language whether Markdown holds a grammar.
    void vscode.commands.executeCommand("setContext", "grammar-ls.inGrammar", Boolean(document));
    // Only the server knows for sure whether Markdown holds a grammar.
    if (!document || (document.languageId === "markdown" && !server.statusOf(document))) {
      item.hide();
      return;
    }
    const status = server.statusOf(document);
    if (server.isDown) {
      item.text = "$(error) grammar-ls";
      item.tooltip = "The language server is not running. Click to start it.";
      item.command = RESTART;
    } else {
      item.text = status ? statusText(status) : "$(loading~spin) grammar-ls";
      item.tooltip = status ? statusTooltip(status, server.runtime) : "Reading the grammar…";
      item.command = {
        title: "Show Reading",
        command: OPEN,
        arguments: [document.uri, { view: "reading" }],
      };
    }
    item.show();
  }

  function drawUnlessPending(): void {
    const document = activeGrammar();
    if (document && server.statusOf(document)?.pending) {
      delay ??= setTimeout(draw, PENDING_DELAY_MS);
    } else {
      draw();
    }
  }

  context.subscriptions.push(
    item,
    server.onDidChange(drawUnlessPending),
    vscode.window.onDidChangeActiveTextEditor(draw),
    // Choosing another language closes the document and opens it again.
    vscode.workspace.onDidOpenTextDocument(draw),
    { dispose: () => clearTimeout(delay) },
  );
  draw();
}
