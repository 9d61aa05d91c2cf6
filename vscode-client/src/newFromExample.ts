/** The command that opens a copy of an example as a new document. */

import { readFile } from "node:fs/promises";

import * as vscode from "vscode";

import type { Example } from "./example";

export const NEW_FROM_EXAMPLE = "grammar-ls.newFromExample";

export function registerNewFromExample(context: vscode.ExtensionContext): void {
  /** The walkthrough names the example's file. Otherwise the user chooses. */
  async function run(file?: unknown): Promise<void> {
    const list = await readFile(context.asAbsolutePath("dist/examples.json"), "utf8");
    const examples = JSON.parse(list) as Example[];
    const example = examples.find((one) => one.file === file) ?? (await choose(examples));
    if (!example) return;
    const { text: content, languageId: language } = example;
    const document = await vscode.workspace.openTextDocument({ content, language });
    await vscode.window.showTextDocument(document);
  }
  context.subscriptions.push(vscode.commands.registerCommand(NEW_FROM_EXAMPLE, run));
}

async function choose(examples: Example[]): Promise<Example | undefined> {
  const choices = examples.map((example) => ({
    example,
    label: example.title,
    description: example.file,
    detail: example.description,
  }));
  const chosen = await vscode.window.showQuickPick(choices, {
    placeHolder: "Choose an example. You get a copy to change.",
    matchOnDescription: true,
    matchOnDetail: true,
  });
  return chosen?.example;
}
