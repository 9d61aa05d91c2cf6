/** A grammar's file name, which also says what notation it is in. */

import { catalog, type Language } from "./catalog";

export const UNTITLED = "grammar.bnf";
const LONGEST = 100;
const OTHER_TEXT = [".txt", ".tex"];

function suffixOf(name: string): string {
  return /\.[^.]*$/.exec(name)?.[0].toLowerCase() ?? "";
}

function knownLanguage(name: string): Language | undefined {
  return catalog.languages.find(({ suffixes }) => suffixes.includes(suffixOf(name)));
}

export function languageOf(name: string): Language {
  return knownLanguage(name) ?? catalog.languages[0];
}

/** Markdown, LaTeX or other text, which need not hold a grammar at all. */
export function mayBeProse(name: string): boolean {
  return (knownLanguage(name)?.id ?? "markdown") === "markdown";
}

export function withLanguage(name: string, { suffixes }: Language): string {
  return name.slice(0, name.length - suffixOf(name).length) + (suffixes[0] ?? "");
}

/** Without folders, or marks that hide or reorder letters. */
export function tidyName(name: string): string {
  const visible = name.replace(/[/\\\p{Cc}\p{Cf}]/gu, "").trim();
  return visible.slice(-LONGEST).toWellFormed() || UNTITLED;
}

/** A stranger must not choose a name under which the text would be saved as a program. */
export function strangersName(given: string): string {
  const name = tidyName(given);
  return knownLanguage(name) || OTHER_TEXT.includes(suffixOf(name)) ? name : `${name}.txt`;
}
