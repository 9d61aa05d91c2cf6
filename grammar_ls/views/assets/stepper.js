/** Steps through a parser's run, as `run_sentence` in sentence.py gives it. */

/* exported Stepper, reveal */
/* global element, drawTree, drawSideBySide, shrink, phrasesOf */

const STEPS_SHOWN = 200;
const TOKENS_SHOWN = 12;
/** Pixels at the top and the left of a table, where its headings stay put. */
const HEADINGS_ROOM = 50;

/** A message in which `backticks` enclose the user's symbols. */
function prose(className, message) {
  const pieces = message.split(/`(.+?)`(?=[^`'"]|$)/);
  const marked = pieces.map((piece, index) => (index % 2 ? element("code", "", piece) : piece));
  return element("p", className, ...marked);
}

/** Scrolls a box, and not the page, until something in it can be seen. */
function reveal(target, box) {
  const [inner, outer] = [target.getBoundingClientRect(), box.getBoundingClientRect()];
  const shift = (low, high, from, to) =>
    low < from + HEADINGS_ROOM || high > to ? (low + high - from - to) / 2 : 0;
  box.scrollBy(
    box.matches(".trace") ? 0 : shift(inner.left, inner.right, outer.left, outer.right),
    shift(inner.top, inner.bottom, outer.top, outer.bottom),
  );
}

class Stepper {
  constructor(host) {
    this.host = host;
    /** Null until the reader gives one. */
    this.sentence = null;
    this.index = 0;
  }

  begin(sentence) {
    this.sentence = sentence;
    this.index = 0;
  }

  /** Goes to the last step, where the tree is whole or the parser has stopped. */
  finish() {
    if (!this.box?.isConnected || !this.run.steps.length) return;
    this.show(Infinity);
    const drawn = this.slot(this.run.trees.length > 1 ? "trees" : "growing");
    if (this.run.accepted) drawn.scrollIntoView({ block: "nearest" });
  }

  /** Fetches the run for a page. Gives a function that fills the page in once it is shown. */
  async prepare(page) {
    const box = page.querySelector(".stepper");
    if (!box) return () => {};
    const { method, sample } = box.dataset;
    const sentence = this.sentence ?? sample ?? "";
    page.querySelector('[name="sentence"]').value = sentence;
    const run = await this.host.run(method, sentence);
    return () => {
      if (method !== this.method) this.index = 0;
      Object.assign(this, { box, run, method });
      this.fill();
    };
  }

  slot(name) {
    return this.box.querySelector(`[data-slot="${name}"]`);
  }

  fill() {
    const { accepted, summary, notes, steps, trees, tokens, derivations } = this.run;
    const tone = { true: "good", false: "fault", null: "" }[accepted];
    this.slot("verdict").append(
      prose(`verdict ${tone}`, summary),
      ...notes.map((note) => prose("note", note)),
    );
    for (const name of ["controls", "trace", "growing"]) this.slot(name).hidden = !steps.length;
    this.slot("trees").hidden = trees.length < 2;
    if (trees.length > 1) drawSideBySide(this.slot("trees").lastChild, trees, tokens);
    this.slot("derivations").hidden = !derivations;
    if (derivations) this.fillDerivations(derivations, trees[0]);
    if (!steps.length) return;
    const growing = this.slot("growing").lastChild;
    this.drawn = drawTree(growing, trees[0] ?? [], tokens);
    this.firstRow = null;
    this.listen();
    this.showRow(0);
    shrink([growing.firstChild], growing.clientWidth);
    this.show(this.index);
  }

  fillDerivations({ leftmost, rightmost }, tree) {
    const list = (title, lines) => {
      const items = lines.map((parts) => element("li", "", ...parts));
      return element("div", "", element("h3", "", title), element("ol", "lines", ...items));
    };
    const text = (words) => words.join(" ") || "ε";
    const derived = (title, forms, absence) => {
      const lines = forms?.map((form, index) => [`${index ? "⇒" : " "} ${text(form)}`]);
      if (lines) return list(title, lines);
      return element("div", "", element("h3", "", title), element("p", "note", absence));
    };
    const phrases = phrasesOf(tree);
    const handle = phrases.find(({ isSimple }) => isSimple);
    const described = phrases.map((phrase) => {
      const remark = phrase === handle ? ", the handle" : phrase.isSimple ? ", simple" : "";
      return [text(phrase.words), element("small", "", ` of ${phrase.rule}${remark}`)];
    });
    this.slot("derivations").lastChild.append(
      derived("Leftmost", leftmost[0], "This form has no leftmost derivation."),
      ...leftmost.slice(1).map((forms) => derived("Another leftmost", forms)),
      derived("Rightmost", rightmost[0], "This form has no rightmost derivation."),
      list("Phrases", described),
    );
  }

  listen() {
    const last = this.run.steps.length - 1;
    const target = (name) => ({ first: 0, back: this.index - 1, next: this.index + 1, last })[name];
    const keys = { Home: "first", ArrowLeft: "back", ArrowRight: "next", End: "last" };
    const slider = this.box.querySelector('[type="range"]');
    slider.max = last;
    slider.addEventListener("input", () => this.show(Number(slider.value)));
    this.box.addEventListener("click", (event) => {
      const { step, index } = event.target.closest("[data-step], [data-index]")?.dataset ?? {};
      if (step || index) this.show(step ? target(step) : Number(index));
    });
    this.box.addEventListener("keydown", (event) => {
      if (!(event.key in keys) || event.altKey || !event.target.matches("button, .trace")) return;
      event.preventDefault();
      this.show(target(keys[event.key]));
    });
  }

  show(wanted) {
    const { steps, trees } = this.run;
    const index = (this.index = Math.max(0, Math.min(wanted, steps.length - 1)));
    this.box.querySelector('[type="range"]').value = index;
    for (const button of this.box.querySelectorAll("[data-step]")) {
      const end = ["first", "back"].includes(button.dataset.step) ? 0 : steps.length - 1;
      button.setAttribute("aria-disabled", index === end);
    }
    this.drawn.forEach(([label, edge], node) => {
      const { step, parent } = trees[0][node];
      label.classList.toggle("unborn", step > index);
      label.classList.toggle("newborn", step === index);
      label.setAttribute("aria-hidden", step > index);
      edge?.classList.toggle("unborn", Math.max(step, trees[0][parent].step) > index);
    });
    const newborn = this.box.querySelector("span.newborn");
    if (newborn) reveal(newborn, this.slot("growing").lastChild);
    this.showRow(index);
    this.showCells(steps[index]);
    this.slot("now").replaceChildren(...this.describe(steps[index]));
  }

  describe({ action, cell, goto, states, rivals }) {
    const code = (text) => element("code", "", text);
    const parts = [element("strong", "", `Step ${this.index + 1} of ${this.run.steps.length}: `)];
    if (cell) parts.push(code(`${states.length ? "ACTION" : "M"}[${cell.join(", ")}]`), " says ");
    parts.push(code(action));
    if (goto) {
      const state = this.run.steps[this.index + 1].states.at(-1);
      parts.push(", then ", code(`GOTO[${goto.join(", ")}]`), ` says state ${state}`);
    }
    if (rivals.length) {
      parts.push(element("span", "fault", ". It also says ", code(rivals.join(" / "))));
    }
    return parts;
  }

  showRow(index) {
    const body = this.slot("trace").querySelector("tbody");
    const first = index - (index % STEPS_SHOWN);
    if (first !== this.firstRow) {
      this.firstRow = first;
      const steps = this.run.steps.slice(first, first + STEPS_SHOWN);
      body.replaceChildren(...steps.map((step, offset) => this.row(step, first + offset)));
    }
    [...body.rows].forEach((row, offset) => {
      row.classList.toggle("later", first + offset > index);
      row.setAttribute("aria-current", first + offset === index);
    });
    reveal(body.rows[index - first], this.slot("trace"));
  }

  row({ stack, states, position, action, move, rivals }, index) {
    const { tokens, endMarker } = this.run;
    const symbols = stack.flatMap((symbol, at) => {
      const state = states[at] >= 0 ? [element("span", "state", String(states[at])), " "] : [];
      return [`${symbol} `, ...state];
    });
    const input = tokens
      .slice(position, position + TOKENS_SHOWN)
      .map(({ name, text }) => name ?? text);
    if (position + TOKENS_SHOWN < tokens.length) input.push("…");
    else if (tokens.at(-1)?.name !== endMarker) input.push(endMarker);
    const isFault = rivals.length || move === "error" || move === "loop";
    const row = element(
      "tr",
      "",
      element("th", "", String(index + 1)),
      element("td", "", ...symbols),
      element("td", "input", input.join(" ")),
      element("td", isFault ? "fault" : "", action + (rivals.length ? " (conflict)" : "")),
    );
    row.dataset.index = index;
    return row;
  }

  showCells({ cell, goto }) {
    const table = this.slot("table")?.querySelector("table");
    if (!table) return;
    for (const used of table.querySelectorAll(".in-use")) used.classList.remove("in-use");
    const headings = [...table.querySelectorAll('[scope="col"]')];
    for (const [rowName, columnName] of [goto, cell].filter(Boolean)) {
      const row = [...table.tBodies[0].rows].find(({ dataset }) => dataset.anchor === rowName);
      const column = headings.findLastIndex(({ textContent }) => textContent === columnName);
      if (!row || column < 1) continue;
      for (const used of [row.cells[0], row.cells[column], headings[column]]) {
        used.classList.add("in-use");
      }
      reveal(row.cells[column], table.parentElement);
    }
  }
}
