/**
 * Which grammar is open. The address names an example or a shared grammar, and the history's state
 * names a draft, so Reload and Back work in each tab by itself.
 */

import { catalog } from "./catalog";
import { allDrafts, type Draft, keepDraft, readDraft } from "./drafts";
import type { Editor } from "./editor";
import { fromFragment, type Grammar } from "./links";
import { strangersName, UNTITLED } from "./names";
import { dismiss, messageOf, notify } from "./page";

const EXAMPLE = "#example=";
const FIRST_EXAMPLE = "expressions.bnf";
const TYPING_PAUSE_MS = 300;

const bareAddress = () => location.pathname + location.search;

function example(file: string): Grammar {
  const found = catalog.examples.find((example) => example.file === file);
  if (!found) throw new Error("This link names an example that the playground does not have.");
  return { name: file, text: found.text };
}

export class Session {
  private draft: Draft | undefined;
  private isChanged = false;
  private pause: number | undefined;
  private turn = 0;

  constructor(private readonly editor: Editor) {
    editor.onDidChange(() => {
      this.isChanged = true;
      clearTimeout(this.pause);
      this.pause = window.setTimeout(() => this.keep(), TYPING_PAUSE_MS);
    });
    addEventListener("popstate", () => {
      // The history is at another entry by now, and that must not be given this draft.
      if (this.mayLeave(false)) void this.followAddress();
      else history.pushState(null, "", bareAddress());
    });
    document.addEventListener("visibilitychange", () => this.keep());
    addEventListener("beforeunload", (event) => {
      if (!this.keep()) event.preventDefault();
    });
  }

  async followAddress(): Promise<void> {
    const turn = ++this.turn;
    const { hash } = location;
    let linked: Grammar | undefined;
    let refusal;
    try {
      if (hash.startsWith(EXAMPLE)) linked = example(hash.slice(EXAMPLE.length));
      else if (hash) {
        const { name, text } = await fromFragment(hash);
        linked = { name: strangersName(name), text };
      }
    } catch (error) {
      refusal = messageOf(error);
    }
    if (turn !== this.turn) return;
    if (linked) {
      this.show(linked);
      if (!hash.startsWith(EXAMPLE) && allDrafts().length) {
        notify("grammar", "This grammar came from a link. Your own are still in the gallery.");
      }
      return;
    }
    // The state is null on a new visit, and names no draft where the first example was shown.
    const state = history.state as { id?: string } | null;
    const draft = state ? readDraft(state.id ?? "") : allDrafts()[0];
    history.replaceState({ id: draft?.id }, "", bareAddress());
    this.show(draft ?? example(FIRST_EXAMPLE), draft);
    if (refusal) notify("grammar", refusal);
  }

  openExample(file: string): void {
    this.go(example(file), undefined, EXAMPLE + file);
  }

  openDraft(draft: Draft): void {
    this.go(draft, draft);
  }

  /** False if the visitor chose to stay. */
  openNew(grammar: Grammar = { name: UNTITLED, text: "" }): boolean {
    const twin = allDrafts().find(
      ({ name, text }) => name === grammar.name && text === grammar.text,
    );
    if (!this.go(grammar, twin)) return false;
    this.isChanged = true;
    this.keep();
    return true;
  }

  /** False if the browser would not store the text. */
  keep(isAtItsEntry = true): boolean {
    clearTimeout(this.pause);
    if (!this.isChanged) return true;
    try {
      this.draft = keepDraft(this.editor.grammar, this.draft);
    } catch {
      const cause = "This browser cannot keep your text: its storage is full or switched off.";
      notify("keeping", `${cause} Save the file before you leave.`);
      return false;
    }
    dismiss("keeping");
    this.isChanged = false;
    if (isAtItsEntry) history.replaceState({ id: this.draft.id }, "", bareAddress());
    return true;
  }

  private mayLeave(isAtItsEntry = true): boolean {
    return (
      this.keep(isAtItsEntry) || confirm("Your changes will be lost unless you saved them. Go on?")
    );
  }

  private go(grammar: Grammar, draft?: Draft, fragment = ""): boolean {
    if (!this.mayLeave()) return false;
    this.turn++;
    history.pushState({ id: draft?.id }, "", bareAddress() + fragment);
    this.show(grammar, draft);
    return true;
  }

  private show(grammar: Grammar, draft?: Draft): void {
    [this.draft, this.isChanged] = [draft, false];
    for (const topic of ["grammar", "keeping", "action"] as const) dismiss(topic);
    this.editor.open(grammar);
    // Monaco gives all lines the same end.
    if (new Set(grammar.text.match(/\r\n?|\n/g)).size > 1 || /\r(?!\n)/.test(grammar.text)) {
      const end = this.editor.model.getEOL() === "\n" ? "LF" : "CR LF";
      notify("action", `${grammar.name} has mixed or unusual line ends. All are now ${end}.`);
    }
  }
}
