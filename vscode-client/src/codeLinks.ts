/** Opens the manual that the extension carries, and links each diagnostic's code to its page. */

import * as vscode from "vscode";

const EXPLAIN = "grammar-ls.explainCode";

export function registerCodeLinks(context: vscode.ExtensionContext): void {
  const page = (name: string) => vscode.Uri.joinPath(context.extensionUri, "dist", "docs", name);
  const show = (uri: vscode.Uri) =>
    vscode.commands.executeCommand("markdown.showPreviewToSide", uri);
  context.subscriptions.push(
    vscode.commands.registerCommand(EXPLAIN, (fragment: string) =>
      show(page("diagnostics.md").with({ fragment })),
    ),
    vscode.commands.registerCommand("grammar-ls.openTutorial", () => show(page("tutorial.md"))),
  );
}

export function withCodeLink(diagnostic: vscode.Diagnostic): vscode.Diagnostic {
  const value = diagnostic.code;
  if (typeof value === "string") {
    const query = JSON.stringify([value]);
    diagnostic.code = {
      value,
      target: vscode.Uri.from({ scheme: "command", path: EXPLAIN, query }),
    };
  }
  return diagnostic;
}
