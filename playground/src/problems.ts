/** Diagnostics: as squiggles, and as a list that needs no mouse. */

import * as lsp from "vscode-languageserver-protocol/browser";

import { toRange } from "./conversions";
import type { Editor } from "./editor";
import * as monaco from "./monaco";
import { byId, element, withCode } from "./page";
import type { Server } from "./server";

const SEVERITIES = {
  [lsp.DiagnosticSeverity.Error]: { name: "error", marker: monaco.MarkerSeverity.Error },
  [lsp.DiagnosticSeverity.Warning]: { name: "warning", marker: monaco.MarkerSeverity.Warning },
  [lsp.DiagnosticSeverity.Information]: { name: "info", marker: monaco.MarkerSeverity.Info },
  [lsp.DiagnosticSeverity.Hint]: { name: "info", marker: monaco.MarkerSeverity.Hint },
};

const severityOf = (found: lsp.Diagnostic) =>
  SEVERITIES[found.severity ?? lsp.DiagnosticSeverity.Error];

export function registerProblems(editor: Editor, server: Server): void {
  const list = byId("problems");

  function toMarker(found: lsp.Diagnostic): monaco.editor.IMarkerData {
    return {
      ...toRange(found.range),
      severity: severityOf(found).marker,
      message: lsp.Diagnostic.getMessageString(found),
      code: String(found.code),
      tags: found.tags?.map(() => monaco.MarkerTag.Unnecessary),
      relatedInformation: found.relatedInformation?.map(({ location, message }) => ({
        ...toRange(location.range),
        resource: editor.model.uri,
        message,
      })),
    };
  }

  function toItem(found: lsp.Diagnostic): HTMLElement {
    const { name } = severityOf(found);
    const start = toRange({ start: found.range.start, end: found.range.start });
    const run = (action: string) => () => {
      editor.select(start);
      editor.widget.render(true);
      editor.run("editor.action.hideHover");
      editor.run(action);
    };
    const text = withCode(lsp.Diagnostic.getMessageString(found).split("\n", 1).join(""));
    text.append(" ", element("small", {}, `line ${start.startLineNumber}`));
    const icon = element("span", {
      className: `codicon codicon-${name}`,
      role: "img",
      ariaLabel: name,
    });
    return element(
      "li",
      {},
      element("button", { onclick: run("editor.action.showHover") }, icon, text),
      element("button", { onclick: run("editor.action.quickFix"), className: "fix" }, "Fix…"),
    );
  }

  editor.onDidOpen(() => list.replaceChildren());
  server.diagnostics.event((diagnostics) => {
    monaco.editor.setModelMarkers(editor.model, "grammar-ls", diagnostics.map(toMarker));
    const none = element("li", { className: "none" }, "No problems found.");
    list.replaceChildren(...(diagnostics.length ? diagnostics.map(toItem) : [none]));
  });
}
