/** The dialog with the visitor's drafts and the examples. */

import { catalog } from "./catalog";
import { allDrafts, deleteDraft, type Draft } from "./drafts";
import type { Editor } from "./editor";
import { byId, element, withCode } from "./page";
import type { Session } from "./session";

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export function registerGallery(editor: Editor, session: Session): void {
  const dialog = byId("gallery", HTMLDialogElement);

  function card(title: string, about: Node | string, note: string, open: () => void) {
    const onclick = () => {
      dialog.close();
      open();
    };
    const parts = [element("b", {}, title), about, element("small", {}, note)];
    return element("li", {}, element("button", { onclick }, ...parts));
  }

  function draftCard(draft: Draft) {
    const start = element("code", {}, draft.text.trimStart().slice(0, 60) || "(empty)");
    const item = card(draft.name, start, WHEN.format(draft.time), () => session.openDraft(draft));
    const onclick = () => {
      if (!confirm(`Delete ${draft.name} from this browser?`)) return;
      deleteDraft(draft);
      listDrafts();
      byId("new").focus();
    };
    item.append(element("button", { onclick, ariaLabel: `Delete ${draft.name}` }, "×"));
    return item;
  }

  function listDrafts(): void {
    const cards = allDrafts().map(draftCard);
    byId("kept").replaceChildren(...cards);
    byId("yours").hidden = !cards.length;
  }

  byId("examples").append(
    ...catalog.examples.map(({ file, title, description }) =>
      card(title, withCode(description), file, () => session.openExample(file)),
    ),
  );
  byId("new").onclick = () => {
    dialog.close();
    if (session.openNew()) editor.widget.focus();
  };
  byId("show-gallery").onclick = () => {
    session.keep();
    listDrafts();
    dialog.showModal();
  };
}
