/**
 * The visitor's own grammars, each under its own key in the browser's storage. An example or a
 * shared grammar becomes one more draft when it is edited, so it never replaces another.
 */

import type { Grammar } from "./links";

export interface Draft extends Grammar {
  id: string;
  /** When it was last changed, in milliseconds. */
  time: number;
}

const PREFIX = "grammar-ls.draft.";

function isDraft(value: Partial<Draft> | null): value is Draft {
  const texts = [value?.id, value?.name, value?.text];
  return texts.every((text) => typeof text === "string") && typeof value?.time === "number";
}

export function readDraft(id: string): Draft | undefined {
  try {
    const value = JSON.parse(localStorage.getItem(PREFIX + id) ?? "null") as Partial<Draft> | null;
    return isDraft(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** The newest is first. A browser that forbids storage has none. */
export function allDrafts(): Draft[] {
  try {
    return Object.keys(localStorage)
      .flatMap((key) => (key.startsWith(PREFIX) && readDraft(key.slice(PREFIX.length))) || [])
      .sort((a, b) => b.time - a.time);
  } catch {
    return [];
  }
}

/**
 * Writes over `previous`, unless another tab has changed that: then both texts are kept.
 * Throws if the storage is full or forbidden.
 */
export function keepDraft({ name, text }: Grammar, previous?: Draft): Draft {
  const stored = previous && readDraft(previous.id);
  const isOurs = stored && stored.text === previous.text;
  const id = isOurs ? stored.id : crypto.getRandomValues(new Uint8Array(8)).toHex();
  const draft = { id, name, text, time: Date.now() };
  localStorage.setItem(PREFIX + id, JSON.stringify(draft));
  return draft;
}

export function deleteDraft({ id }: Draft): void {
  localStorage.removeItem(PREFIX + id);
}
