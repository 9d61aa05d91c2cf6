/** The workbench's grammar and place, which the editor keeps across a reload. */

import * as vscode from "vscode";

import { isGrammar } from "./server";
import type { Question } from "./workbenchMessages";

const KEY = "workbench";

interface Saved {
  uri?: string;
  place?: string;
  sentence?: string;
}

export class Bookmark {
  constructor(private readonly storage: vscode.Memento) {}

  private get saved(): Saved {
    return this.storage.get<Saved>(KEY, {});
  }

  get link(): string {
    const { place, sentence } = this.saved;
    const link = new URLSearchParams(place);
    if (sentence !== undefined) link.set("sentence", sentence);
    return `#${link}`;
  }

  /** Nothing, if it has gone or is no longer a grammar. */
  async document(): Promise<vscode.TextDocument | undefined> {
    try {
      const uri = vscode.Uri.parse(this.saved.uri ?? "", true);
      const document = await vscode.workspace.openTextDocument(uri);
      return isGrammar(document) ? document : undefined;
    } catch {
      return undefined;
    }
  }

  /** What the page asks for tells where the reader is. */
  note(document: vscode.TextDocument, question: Question): void {
    const uri = document.uri.toString();
    if (question.kind === "run") {
      void this.storage.update(KEY, { ...this.saved, uri, sentence: question.sentence });
    } else if (question.kind === "page" && isWholePage(new URLSearchParams(question.place))) {
      void this.storage.update(KEY, { uri, place: question.place });
    }
  }
}

/** A reason is shown beside a page, and the sheet of all diagrams is only saved. */
function isWholePage(place: URLSearchParams): boolean {
  return place.get("view") !== "why" && place.get("part") !== "sheet";
}
