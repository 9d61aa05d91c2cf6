/** The words of the status item and of notifications. */

import { NOTATIONS } from "./notations";
import type { GrammarClass, Status } from "./protocol";

const CLASS_TITLES: Record<GrammarClass, string> = {
  ll1: "LL(1)",
  lr0: "LR(0)",
  slr1: "SLR(1)",
  lalr1: "LALR(1)",
  lr1: "LR(1)",
};
const CLASSES = Object.keys(CLASS_TITLES) as GrammarClass[];

export function statusText({ notation, classes, pending }: Status): string {
  const { title } = NOTATIONS[notation];
  const titles = (verdict: boolean, among: GrammarClass[]) =>
    among.filter((name) => classes[name] === verdict).map((name) => CLASS_TITLES[name]);
  const inside = titles(true, CLASSES);
  // A grammar outside one LR class is outside the narrower ones, so the widest says it all.
  const outside = [...titles(false, ["ll1"]), ...titles(false, CLASSES.slice(1)).slice(-1)];
  const verdicts = inside.length ? inside : outside.map((name) => `not ${name}`);
  const text = verdicts.length ? `${title}: ${verdicts.join(", ")}` : title;
  return pending ? `$(loading~spin) ${text}` : text;
}

/** Plain text, because it holds the user's start symbol. */
export function statusTooltip({ notation, start, targets, classes, pending }: Status): string {
  const unknown = pending ? "working…" : "unknown";
  const verdicts = CLASSES.map((name) => {
    const verdict = classes[name] === null ? unknown : classes[name] ? "yes" : "no";
    return `${CLASS_TITLES[name]}: ${verdict}${targets.includes(name) ? " (target)" : ""}`;
  });
  const starts = start ? [`Start symbol: ${start}`] : [];
  const heading = [`Notation: ${NOTATIONS[notation].title}`, ...starts];
  return [...heading, ...verdicts, "Click to open the workbench."].join("\n");
}

/** Notifications turn `[text](command:…)` into a link. A zero-width space keeps it text. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "]\u200b(");
}

export function causeOf(error: unknown): string {
  return withoutLinks(error instanceof Error ? error.message : String(error));
}
