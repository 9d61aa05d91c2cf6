/** Diagnostics: as squiggles, and as a list that needs no mouse. */

import * as lsp from "vscode-languageserver-protocol/browser";

import { toRange } from "./conversions";
import type { Editor } from "./editor";
import type { Fixes } from "./fixes";
import * as monaco from "./monaco";
import { mayBeProse } from "./names";
import { byId, element, withCode } from "./page";
import type { Server } from "./server";

const STATUS_WAIT_MS = 1000;
const SEVERITIES = {
  [lsp.DiagnosticSeverity.Error]: { name: "error", marker: monaco.MarkerSeverity.Error },
  [lsp.DiagnosticSeverity.Warning]: { name: "warning", marker: monaco.MarkerSeverity.Warning },
  [lsp.DiagnosticSeverity.Information]: { name: "info", marker: monaco.MarkerSeverity.Info },
  [lsp.DiagnosticSeverity.Hint]: { name: "info", marker: monaco.MarkerSeverity.Hint },
};

const severityOf = (found: lsp.Diagnostic) =>
  SEVERITIES[found.severity ?? lsp.DiagnosticSeverity.Error];

export function registerProblems(editor: Editor, server: Server, fixes: Fixes): void {
  const list = byId("problems");
  const none = element("li", { className: "none" });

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
    const goThere = () => {
      editor.select(start);
      editor.widget.render(true);
      editor.run("editor.action.hideHover");
    };
    const explain = () => {
      goThere();
      editor.run("editor.action.showHover");
    };
    const fix = element("button", { className: "fix" }, "Fix…");
    fix.onclick = async () => {
      goThere();
      fix.disabled = true;
      await fixes.showMenu();
      fix.disabled = false;
    };
    const text = withCode(lsp.Diagnostic.getMessageString(found).split("\n", 1).join(""));
    text.append(" ", element("small", {}, `line ${start.startLineNumber}`));
    const icon = element("span", {
      className: `codicon codicon-${name}`,
      role: "img",
      ariaLabel: name,
    });
    return element("li", {}, element("button", { onclick: explain }, icon, text), fix);
  }

  let noStatus: number | undefined;
  let hasStatus = false;

  /** "No problems" is a claim, which waits for the slow checks too. */
  function conclude(verdict?: string): void {
    clearTimeout(noStatus);
    list.ariaBusy = String(!verdict);
    none.textContent = verdict ?? "Checking…";
  }

  function startOver(): void {
    hasStatus = false;
    conclude();
  }

  editor.onDidChange(startOver);
  editor.onDidOpen(() => {
    list.replaceChildren(none);
    startOver();
  });
  server.status.event(({ pending }) => {
    hasStatus = true;
    conclude(pending ? undefined : "No problems found.");
  });
  server.diagnostics.event((diagnostics) => {
    monaco.editor.setModelMarkers(editor.model, "grammar-ls", diagnostics.map(toMarker));
    list.replaceChildren(...(diagnostics.length ? diagnostics.map(toItem) : [none]));
    // A status follows the first findings, unless the document holds no grammar.
    if (hasStatus || !mayBeProse(editor.name)) return;
    clearTimeout(noStatus);
    noStatus = window.setTimeout(() => conclude("No rules found so far."), STATUS_WAIT_MS);
  });
}
