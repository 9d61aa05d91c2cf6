/** Between the protocol, which counts lines and columns from 0, and Monaco, which counts from 1. */

import * as lsp from "vscode-languageserver-protocol/browser";

import * as monaco from "./monaco";

export function fromPosition({ lineNumber, column }: monaco.IPosition): lsp.Position {
  return { line: lineNumber - 1, character: column - 1 };
}

export function fromRange(range: monaco.IRange): lsp.Range {
  const lifted = monaco.Range.lift(range);
  return {
    start: fromPosition(lifted.getStartPosition()),
    end: fromPosition(lifted.getEndPosition()),
  };
}

export function toRange({ start, end }: lsp.Range): monaco.IRange {
  return new monaco.Range(
    start.line + 1,
    start.character + 1,
    end.line + 1,
    end.character + 1,
  ).toJSON();
}

export function toEdit({ range, newText }: lsp.TextEdit): monaco.languages.TextEdit {
  return { range: toRange(range), text: newText };
}

/** The edits of one document, and the version that they are for. */
export function editsIn({ documentChanges = [] }: lsp.WorkspaceEdit, uri: string) {
  const found = documentChanges
    .filter((change) => lsp.TextDocumentEdit.is(change))
    .find(({ textDocument }) => textDocument.uri === uri);
  return found && { version: found.textDocument.version, edits: found.edits as lsp.TextEdit[] };
}
