/**
 * Gives Monaco the server's features. Monaco's own LSP client never cancels a request, and cannot
 * follow a server that is started again.
 */

import * as lsp from "vscode-languageserver-protocol/browser";

import { editsIn, fromPosition, toEdit, toRange } from "./conversions";
import * as monaco from "./monaco";
import { messageOf } from "./page";
import type { Server } from "./server";

const { languages } = monaco;
const EVERY_LANGUAGE = "*";

/** Monaco asks unbidden and often, so a request that fails simply has no answer. */
function asker(server: Server) {
  return <Result>(feature: string, params: object, token: monaco.CancellationToken) =>
    server.request<Result | null>(`textDocument/${feature}`, params, token).catch(() => null);
}

const at = (position: monaco.IPosition) => ({ position: fromPosition(position) });

export function registerFeatures(server: Server): void {
  registerReading(server);
  registerWriting(server);
  const once = server.started.event(({ semanticTokensProvider }) => {
    once.dispose();
    if (semanticTokensProvider) registerTokens(server, semanticTokensProvider.legend);
  });
}

function registerReading(server: Server): void {
  const ask = asker(server);
  const placesIn = ({ uri }: monaco.editor.ITextModel, found: lsp.Location[] | null) =>
    found?.flatMap((place) =>
      place.uri === server.uri ? { uri, range: toRange(place.range) } : [],
    );

  languages.registerHoverProvider(EVERY_LANGUAGE, {
    async provideHover(_, position, token) {
      const hover = await ask<lsp.Hover>("hover", at(position), token);
      if (!hover || !lsp.MarkupContent.is(hover.contents)) return null;
      return {
        contents: [{ value: hover.contents.value }],
        range: hover.range && toRange(hover.range),
      };
    },
  });
  languages.registerDefinitionProvider(EVERY_LANGUAGE, {
    provideDefinition: async (model, position, token) =>
      placesIn(model, await ask("definition", at(position), token)),
  });
  languages.registerReferenceProvider(EVERY_LANGUAGE, {
    provideReferences: async (model, position, context, token) =>
      placesIn(model, await ask("references", { ...at(position), context }, token)),
  });
  languages.registerDocumentHighlightProvider(EVERY_LANGUAGE, {
    async provideDocumentHighlights(_, position, token) {
      const found = await ask<lsp.DocumentHighlight[]>("documentHighlight", at(position), token);
      return found?.map(({ range }) => ({ range: toRange(range) })) ?? [];
    },
  });
  languages.registerCodeLensProvider(EVERY_LANGUAGE, {
    async provideCodeLenses(_, token) {
      const found = (await ask<lsp.CodeLens[]>("codeLens", {}, token)) ?? [];
      const lenses = found.map(({ range, command }) => ({
        range: toRange(range),
        command: command && { ...command, id: command.command },
      }));
      return { lenses };
    },
  });
}

function registerWriting(server: Server): void {
  const ask = asker(server);
  languages.registerCompletionItemProvider(EVERY_LANGUAGE, {
    async provideCompletionItems(_, position, __, token) {
      type Item = lsp.CompletionItem & { textEdit: lsp.TextEdit };
      const items = (await ask<Item[]>("completion", at(position), token)) ?? [];
      const { Function, Constant } = languages.CompletionItemKind;
      const suggestions = items.map(({ label, detail, filterText, kind, textEdit }) => ({
        label,
        detail,
        filterText,
        kind: kind === lsp.CompletionItemKind.Function ? Function : Constant,
        insertText: textEdit.newText,
        range: toRange(textEdit.range),
      }));
      return { suggestions };
    },
  });
  languages.registerDocumentFormattingEditProvider(EVERY_LANGUAGE, {
    provideDocumentFormattingEdits: async (_, options, token) =>
      (await ask<lsp.TextEdit[]>("formatting", { options }, token))?.map(toEdit),
  });
  languages.registerRenameProvider(EVERY_LANGUAGE, {
    async provideRenameEdits({ uri: resource }, position, newName, token) {
      try {
        const params = { ...at(position), newName };
        const edit = await server.request<lsp.WorkspaceEdit | null>(
          "textDocument/rename",
          params,
          token,
        );
        const found = editsIn(edit ?? {}, server.uri);
        const versionId = found?.version ?? undefined;
        return {
          edits: found?.edits.map((one) => ({ resource, versionId, textEdit: toEdit(one) })) ?? [],
        };
      } catch (error) {
        return { edits: [], rejectReason: messageOf(error) };
      }
    },
  });
}

function registerTokens(server: Server, { tokenTypes, tokenModifiers }: lsp.SemanticTokensLegend) {
  // A theme's rule matches modifiers only as a prefix, so all but the one with a style are dropped.
  const shift = tokenModifiers.indexOf("alternate");
  languages.registerDocumentSemanticTokensProvider(EVERY_LANGUAGE, {
    onDidChange: server.staleTokens.event,
    getLegend: () => ({ tokenTypes, tokenModifiers: ["alternate"] }),
    releaseDocumentSemanticTokens: () => undefined,
    async provideDocumentSemanticTokens(_, __, token) {
      const found = await asker(server)<lsp.SemanticTokens>("semanticTokens/full", {}, token);
      return (
        found && {
          data: Uint32Array.from(found.data, (n, at) => (at % 5 === 4 ? (n >> shift) & 1 : n)),
        }
      );
    },
  });
}
