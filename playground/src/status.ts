/** How the server read the grammar: the status line, the dimmed text, and the comment marks. */

import { NOTATIONS } from "../../vscode-client/src/notations";
import { toRange } from "./conversions";
import type { Editor } from "./editor";
import * as monaco from "./monaco";
import { byId } from "./page";
import type { Server } from "./server";

const UNREAD = {
  inlineClassName: "unread",
  hoverMessage: { value: "This text was not read as part of the grammar." },
  stickiness: monaco.editor.TrackedRangeStickiness.NeverGrowsWhenTypingAtEdges,
};

export function registerStatus(editor: Editor, server: Server, showReading: () => void): void {
  const line = byId("status");
  const dimmed = editor.widget.createDecorationsCollection();
  let applied: { notation: string; comments: monaco.IDisposable } | undefined;

  line.onclick = showReading;
  editor.onDidOpen(() => {
    line.hidden = true;
    applied?.comments.dispose();
    applied = undefined;
  });
  // An edit outdates the verdicts, and text that loses its grammar gets no new ones.
  editor.onDidChange(() => (line.textContent = line.textContent.replace(/ · .*/s, "")));
  server.status.event((status) => {
    line.hidden = false;
    line.textContent = [NOTATIONS[status.notation].title, ...status.verdicts].join(" · ");
    dimmed.set(status.leftOut.map((range) => ({ range: toRange(range), options: UNREAD })));

    const { notation } = status;
    if (notation === applied?.notation) return;
    applied?.comments.dispose();
    const comments = monaco.languages.setLanguageConfiguration(editor.model.getLanguageId(), {
      comments: NOTATIONS[notation].comments,
    });
    applied = { notation, comments };
  });
}
