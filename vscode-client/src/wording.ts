/** The words of the status item and of notifications. */

import { NOTATIONS } from "./notations";
import type { GrammarClass, Status } from "./protocol";
import { OLDEST } from "./python";

export const PYODIDE_AS_ASKED = "built in (Pyodide), as the setting grammar-ls.runtime asks";
export const PYODIDE_FOR_WANT_OF_PYTHON = `built in (Pyodide). An installed Python ${OLDEST} or later is faster`;

const CLASS_TITLES: Record<GrammarClass, string> = {
  ll1: "LL(1)",
  lr0: "LR(0)",
  slr1: "SLR(1)",
  lalr1: "LALR(1)",
  lr1: "LR(1)",
};
const CLASSES = Object.keys(CLASS_TITLES) as GrammarClass[];

export function statusText({ notation, verdicts, pending }: Status): string {
  const text = [NOTATIONS[notation].title, ...verdicts].join(" · ");
  return pending ? `$(loading~spin) ${text}` : text;
}

/** Plain text, because it holds the user's start symbol. */
export function statusTooltip(status: Status, runtime: string): string {
  const { notation, start, targets, classes, pending } = status;
  const python = `Python: ${runtime}`;
  if (notation === "fa") return `${python}\nClick to see the automaton.`;
  const unknown = pending ? "working…" : "unknown";
  const verdicts = CLASSES.map((name) => {
    const verdict = classes[name] === null ? unknown : classes[name] ? "yes" : "no";
    return `${CLASS_TITLES[name]}: ${verdict}${targets.includes(name) ? " (target)" : ""}`;
  });
  const starts = start ? [`Start symbol: ${start}`] : [];
  const heading = [`Notation: ${NOTATIONS[notation].title}`, ...starts];
  return [...heading, ...verdicts, python, "Click to see how the file was read."].join("\n");
}

/** Notifications turn `[text](command:…)` into a link. A zero-width space keeps it text. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "]\u200b(");
}

export function causeOf(error: unknown): string {
  return withoutLinks(error instanceof Error ? error.message : String(error));
}
