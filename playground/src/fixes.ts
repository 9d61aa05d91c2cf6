/** Quick fixes and refactorings. */

import type * as lsp from "vscode-languageserver-protocol/browser";

import { fromRange, toRange } from "./conversions";
import type { Editor } from "./editor";
import * as monaco from "./monaco";
import { messageOf, notify } from "./page";
import type { Server } from "./server";

const APPLY = "grammar-ls.applyAction";

/** Each action is a command, because Monaco does not tell the visitor why an edit failed. */
function toAction(action: lsp.CodeAction): monaco.languages.CodeAction {
  const { title, kind, isPreferred, disabled, command } = action;
  const call = command
    ? { title, id: command.command, arguments: command.arguments }
    : { title, id: APPLY, arguments: [action] };
  return { title, kind, isPreferred, disabled: disabled?.reason, command: call };
}

export class Fixes {
  private diagnostics: lsp.Diagnostic[] = [];
  private last: { key: string; actions: lsp.CodeAction[] } | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly server: Server,
  ) {
    server.diagnostics.event((found) => {
      [this.diagnostics, this.last] = [found, undefined];
    });
    monaco.editor.registerCommand(APPLY, (_, action: lsp.CodeAction) => {
      this.apply(action).catch((error: unknown) => notify("action", messageOf(error)));
    });
    monaco.languages.registerCodeActionProvider("*", {
      provideCodeActions: async (_, range, __, token) => {
        const actions = await this.actionsAt(range, token).catch(() => []);
        return { actions: actions.map(toAction), dispose: () => undefined };
      },
    });
  }

  /** Just after the cursor has moved, Monaco gives up on a slow answer. So that is fetched first. */
  async showMenu(): Promise<void> {
    const { widget } = this.editor;
    const range = widget.getSelection();
    try {
      if (range) await this.actionsAt(range);
    } catch (error) {
      notify("action", messageOf(error));
      return;
    }
    const isStillThere = widget.hasTextFocus() && range?.equalsRange(widget.getSelection());
    if (isStillThere) this.editor.run("editor.action.quickFix");
  }

  private async actionsAt(where: monaco.Range, token?: monaco.CancellationToken) {
    const range = fromRange(where);
    const key = JSON.stringify([this.server.uri, this.editor.model.getVersionId(), range]);
    if (this.last?.key === key) return this.last.actions;
    const diagnostics = this.diagnostics.filter((found) =>
      monaco.Range.areIntersectingOrTouching(toRange(found.range), where),
    );
    const params = { range, context: { diagnostics } };
    const actions = await this.server.request<lsp.CodeAction[]>(
      "textDocument/codeAction",
      params,
      token,
    );
    this.last = { key, actions };
    return actions;
  }

  private async apply(action: lsp.CodeAction): Promise<void> {
    const { server } = this;
    const { edit } = action.edit
      ? action
      : await server.request<lsp.CodeAction>("codeAction/resolve", action);
    if (!edit || !server.apply(edit))
      throw new Error("The grammar has changed. Choose the fix again.");
  }
}
