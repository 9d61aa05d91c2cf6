/** What the workbench's page and its host, the extension or the playground, say to each other. */

/** The page's files in `grammar_ls/views/assets`. `workbenchPage.ts` runs after them. */
export const STYLES = ["base.css", "tables.css", "drawings.css", "views.css"];
export const SCRIPTS = ["tree.js", "stepper.js", "workbench.js"];

/** The server's request for each kind of question. */
export const REQUESTS = {
  page: "grammar-ls/workbenchPage",
  run: "grammar-ls/workbenchRun",
  set: "grammar-ls/workbenchSet",
};

/** A place in the workbench, such as `{view: "lr", method: "slr1", rule: "expr"}`. */
export type Place = Record<string, unknown>;

export function linkTo(place: Place): string {
  const texts = Object.entries(place).filter(([, value]) => typeof value === "string");
  return `#${new URLSearchParams(texts as [string, string][])}`;
}

/** The server answers these, once the document's `uri` is added. */
export type Question =
  | { kind: "page"; place: string }
  | { kind: "run"; method: string; sentence: string }
  | { kind: "set"; key: string; value: string };

export type FromPage =
  | { kind: "ready" }
  | { kind: "ask"; id: number; question: Question }
  | { kind: "showSource"; span: string }
  | { kind: "save"; name: string; svg: string };

export type ToPage =
  | { kind: "go"; link: string }
  | { kind: "refresh" }
  /** For another grammar: forgets the place and the sentence. */
  | { kind: "reset" }
  | { kind: "answer"; id: number; value?: unknown; error?: string };
