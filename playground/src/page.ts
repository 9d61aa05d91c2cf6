/** The page's elements. Text enters the page only as text nodes, never as HTML. */

export function byId<Type extends HTMLElement>(id: string, type: new () => Type): Type;
export function byId(id: string): HTMLElement;
export function byId(id: string, type = HTMLElement): HTMLElement {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`The page has no ${type.name} #${id}.`);
  return found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** What a notice is about. It replaces the last one on its topic. */
type Topic = "loading" | "grammar" | "keeping" | "action";

/** Shows a bar above the panes. Its button closes it, and may do something more. */
export function notify(topic: Topic, text: string, label = "Close", act?: () => void): void {
  dismiss(topic);
  const onclick = () => {
    dismiss(topic);
    act?.();
  };
  const parts = [element("span", {}, text), element("button", { onclick }, label)];
  byId("notices").append(element("p", { id: `notice-${topic}`, className: "notice" }, ...parts));
}

export function dismiss(topic: Topic): void {
  document.getElementById(`notice-${topic}`)?.remove();
}

/** With no step, loading is over. With no fraction, the bar only shows that work goes on. */
export function showProgress(step?: string, fraction?: number): void {
  byId("loading").hidden = step === undefined;
  byId("step").textContent = step ?? "";
  if (fraction === undefined) byId("progress").removeAttribute("value");
  else byId("progress", HTMLProgressElement).value = fraction;
}

/** Sets what stands between backticks as code. */
export function withCode(text: string): HTMLElement {
  const parts = text.split(/`([^`]+)`/);
  return element(
    "span",
    {},
    ...parts.map((part, at) => (at % 2 ? element("code", {}, part) : part)),
  );
}
