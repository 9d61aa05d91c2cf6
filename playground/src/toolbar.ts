/** Open, Save and Share, by button, by key or by dropping a file. */

import type { Editor } from "./editor";
import { download, readFile } from "./files";
import { toFragment } from "./links";
import { byId, messageOf, notify } from "./page";
import type { Server } from "./server";
import type { Session } from "./session";

export function registerToolbar(editor: Editor, server: Server, session: Session): void {
  async function open(file: File | undefined): Promise<void> {
    if (!file) return;
    try {
      const [grammar, warning] = await readFile(file, server);
      if (session.openNew(grammar) && warning) notify("grammar", warning);
    } catch (error) {
      notify("action", `Cannot open ${file.name}: ${messageOf(error).replace(/\.?$/, ".")}`);
    }
  }

  const chooser = byId("file", HTMLInputElement);
  chooser.onchange = () => {
    void open(chooser.files?.[0]);
    // Or the same file could not be chosen twice.
    chooser.value = "";
  };
  byId("open").onclick = () => chooser.click();
  byId("save").onclick = () => download(editor.name, editor.grammar.text);
  byId("share").onclick = () =>
    share(editor).catch((error: unknown) => notify("action", messageOf(error)));

  function onKey(event: KeyboardEvent): void {
    const button = { o: "open", s: "save" }[event.key];
    if (!button || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    event.preventDefault();
    byId(button).click();
  }

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") void open(event.dataTransfer.files[0]);
  }

  function listenTo(target: Window | null): void {
    target?.addEventListener("keydown", onKey);
    for (const type of ["dragover", "drop"] as const) target?.addEventListener(type, onDrag, true);
  }

  const frame = byId("workbench", HTMLIFrameElement);
  frame.onload = () => listenTo(frame.contentWindow);
  listenTo(window);
}

async function share(editor: Editor): Promise<void> {
  const field = byId("link", HTMLInputElement);
  field.value = new URL(await toFragment(editor.grammar), location.href).href;
  byId("copied").textContent = "";
  byId("sharing", HTMLDialogElement).showModal();
  field.select();
  field.scrollLeft = 0;
  try {
    await navigator.clipboard.writeText(field.value);
    byId("copied").textContent = "The link is copied.";
  } catch {
    byId("copied").textContent = "Copy the link from the box above.";
  }
}
