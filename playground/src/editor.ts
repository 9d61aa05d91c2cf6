/** The grammar's pane: its name, its notation and its text. */

import { catalog } from "./catalog";
import type { Grammar } from "./links";
import * as monaco from "./monaco";
import { languageOf, tidyName, UNTITLED, withLanguage } from "./names";
import { byId, element } from "./page";

const OPTIONS: monaco.editor.IStandaloneEditorConstructionOptions = {
  ariaLabel: "Grammar. Press Escape and then Tab to leave it.",
  automaticLayout: true,
  fixedOverflowWidgets: true,
  fontSize: 14,
  guides: { indentation: false },
  lineHeight: 21,
  lineNumbersMinChars: 3,
  minimap: { enabled: false },
  padding: { top: 10, bottom: 10 },
  quickSuggestions: false,
  renderLineHighlightOnlyWhenFocus: true,
  scrollBeyondLastLine: false,
  "semanticHighlighting.enabled": true,
  wordBasedSuggestions: "off",
  wordWrap: "on",
  wrappingIndent: "indent",
};

export class Editor {
  readonly widget: monaco.editor.IStandaloneCodeEditor;
  model = monaco.editor.createModel("");
  name = UNTITLED;

  private readonly opened = new monaco.Emitter<void>();
  private readonly changed = new monaco.Emitter<void>();
  /** There is another grammar, or this one has a new name and perhaps a new notation. */
  readonly onDidOpen = this.opened.event;
  /** The visitor has changed the text or the name. */
  readonly onDidChange = this.changed.event;

  private readonly nameField = byId("name", HTMLInputElement);
  private readonly picker = byId("language", HTMLSelectElement);

  constructor() {
    const fontFamily = getComputedStyle(document.body).getPropertyValue("--mono");
    this.widget = monaco.editor.create(byId("editor"), {
      ...OPTIONS,
      fontFamily,
      model: this.model,
    });
    this.widget.onDidChangeModelContent(() => this.changed.fire());
    // A hover would otherwise stay on top of the workbench.
    this.widget.onDidBlurEditorWidget(() => this.run("editor.action.hideHover"));
    this.letTabLeaveAfterEscape();

    const { languages } = catalog;
    this.picker.append(
      ...languages.map(({ id, title }) => element("option", { value: id }, title)),
    );
    const rename = (name: string) => {
      this.setName(name);
      this.changed.fire();
    };
    this.nameField.onchange = () => rename(tidyName(this.nameField.value));
    this.picker.onchange = () =>
      rename(withLanguage(this.name, languages[this.picker.selectedIndex] ?? languages[0]));
  }

  /** The text has its byte-order mark, if it came with one. */
  get grammar(): Grammar {
    return { name: this.name, text: this.model.getValue(undefined, true) };
  }

  open({ name, text }: Grammar): void {
    const old = this.model;
    // A hover names a related place by the end of this path.
    const uri = monaco.Uri.from({ scheme: "inmemory", path: `/${old.id}/${name}` });
    this.model = monaco.editor.createModel(text, languageOf(name).id, uri);
    // In a grammar, a bracket is often a terminal.
    const bracketColorizationOptions = {
      enabled: false,
      independentColorPoolPerBracketType: false,
    };
    this.model.updateOptions({ bracketColorizationOptions });
    this.widget.setModel(this.model);
    old.dispose();
    this.setName(name);
  }

  select(range: monaco.IRange): void {
    this.widget.setSelection(range);
    this.widget.revealRangeInCenterIfOutsideViewport(range, monaco.editor.ScrollType.Immediate);
    this.widget.focus();
  }

  run(action: string): void {
    this.widget.trigger("grammar-ls", action, undefined);
  }

  private setName(name: string): void {
    this.nameField.value = this.name = name;
    this.picker.value = languageOf(name).id;
    monaco.editor.setModelLanguage(this.model, this.picker.value);
    document.title = `${name} · grammar-ls playground`;
    this.opened.fire();
  }

  private letTabLeaveAfterEscape(): void {
    const pane = byId("editor");
    let isAfterEscape = false;
    const onKey = (event: KeyboardEvent) => {
      if (event.key === "Tab" && isAfterEscape) event.stopPropagation();
      if (event.key !== "Shift") isAfterEscape = event.key === "Escape";
    };
    pane.addEventListener("keydown", onKey, { capture: true });
    pane.addEventListener("pointerdown", () => (isAfterEscape = false));
  }
}
