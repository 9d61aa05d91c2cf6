/** The command that opens the active grammar, written in another notation, as a new document. */

import * as vscode from "vscode";

import { NOTATIONS } from "./notations";
import { CONVERT, type Conversion } from "./protocol";
import { activeGrammar, RESTART, type Server } from "./server";
import { causeOf, withoutLinks } from "./wording";

export function registerConvert(context: vscode.ExtensionContext, server: Server): void {
  context.subscriptions.push(
    vscode.commands.registerCommand("grammar-ls.convert", () => run(server)),
  );
}

async function run(server: Server): Promise<void> {
  const document = activeGrammar();
  if (!document) {
    void vscode.window.showInformationMessage("Open a grammar to convert it.");
    return;
  }
  const targets = Object.entries(NOTATIONS).filter(([notation]) => notation !== "fa");
  const choices = targets.map(([notation, { title, example }]) => ({
    notation,
    label: title,
    description: example,
  }));
  const chosen = await vscode.window.showQuickPick(choices, { placeHolder: "Convert to" });
  if (!chosen) return;
  const client = await server.settledClient();
  if (!client) {
    void offerRestart();
    return;
  }
  try {
    const uri = client.code2ProtocolConverter.asUri(document.uri);
    const { text, languageId, warnings } = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: `Converting to ${chosen.label}` },
      () => client.sendRequest<Conversion>(CONVERT, { uri, notation: chosen.notation }),
    );
    const result = await vscode.workspace.openTextDocument({ content: text, language: languageId });
    await vscode.window.showTextDocument(result, vscode.ViewColumn.Beside);
    if (warnings.length) void showWarnings(chosen.label, warnings);
  } catch (error) {
    void vscode.window.showErrorMessage(`Cannot convert to ${chosen.label}. ${causeOf(error)}`);
  }
}

async function offerRestart(): Promise<void> {
  const message = "Cannot convert, because the language server is not running.";
  if (await vscode.window.showErrorMessage(message, "Start It")) {
    await vscode.commands.executeCommand(RESTART);
  }
}

/** A notification holds one paragraph, so a list of warnings opens as a document. */
async function showWarnings(title: string, warnings: string[]): Promise<void> {
  const [first, ...others] = warnings;
  const count = others.length ? `${warnings.length} warnings. The first` : "a warning";
  const message = withoutLinks(`Converted to ${title} with ${count}: ${first ?? ""}`);
  // With no button, the notification would be cut to one line.
  if (await vscode.window.showWarningMessage(message, "Open as a List")) {
    const content = warnings.map((warning) => `${warning}\n`).join("");
    const list = await vscode.workspace.openTextDocument({ content, language: "plaintext" });
    await vscode.window.showTextDocument(list);
  }
}
