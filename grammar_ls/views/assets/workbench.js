/**
 * Shows the pages that a host gives it, and keeps the reader's place in them.
 *
 * A host is the editor's panel or the offline report:
 *
 *   page(key)               the HTML at a place
 *   run(method, sentence)   a parser's run, for the stepper
 *   draw(dot)               SVG, for pages that come with DOT
 *   showSource(span)        `line.column-line.column`, from 0
 *   save(name, svg)
 *   set(key, value)         writes a setting in the grammar, for pages that offer that
 *   moved(link)             if it has this, it is told of each new place
 */

/* exported Workbench */
/* global Stepper, element, drawTrees, reveal */

const SMALLEST_DRAWING = 0.62;
const DETAIL_VIEW = "why";
/** The same as SCRIPT_NAMES in links.py. */
const SCRIPT_NAMES = ["at", "sentence", "source"];

function placeOf(link) {
  return new URLSearchParams(link.replace(/^#/, ""));
}

/** The same for all links to one page. */
function keyOf(link) {
  const place = placeOf(link);
  for (const name of SCRIPT_NAMES) place.delete(name);
  place.sort();
  return place.toString();
}

class Workbench {
  constructor(root, host) {
    this.root = root;
    this.host = host;
    this.content = root.appendChild(
      element("div", "", element("p", "waiting", "Analysing the grammar…")),
    );
    this.detail = root.appendChild(document.createElement("aside"));
    this.detail.setAttribute("aria-live", "polite");
    this.link = "#view=overview";
    this.detailLink = "";
    this.lastOfView = new Map();
    this.drawings = new Map();
    this.turn = 0;
    this.stepper = new Stepper(host);
    root.addEventListener("click", (event) => this.onClick(event));
    window.addEventListener("resize", () => this.sizeDrawings());
    root.addEventListener("submit", (event) => this.onSubmit(event));
    root.addEventListener("keydown", (event) => this.onKey(event));
  }

  async go(link) {
    const place = placeOf(link);
    if (place.has("source")) return this.host.showSource(place.get("source"));
    if (place.has("setting")) {
      const written = this.host.set(place.get("setting"), place.get("value"));
      return written.catch((error) => this.complain(error));
    }
    if (place.get("view") === DETAIL_VIEW) return this.showDetail(link);
    if (place.has("sentence")) this.stepper.begin(place.get("sentence"));
    await this.showDetail("");
    const hadFocus = this.root.contains(document.activeElement);
    if (!(await this.load(link, false))) return;
    this.host.moved?.(link);
    const main = this.content.querySelector("main");
    const at = place.get("at") ?? main?.dataset.at;
    const anchors = [...this.content.querySelectorAll("[data-anchor]")];
    const anchor = anchors.find(({ dataset }) => dataset.anchor === at);
    window.scrollTo(0, 0);
    if (at === "last-step") this.stepper.finish();
    if (anchor) {
      anchor.classList.add("chosen");
      anchor.tabIndex = -1;
      (anchor.querySelector("td.conflict") ?? anchor).scrollIntoView({
        block: anchor.matches("tr, li") ? "center" : "start",
        inline: "center",
      });
    }
    if (hadFocus && !this.root.contains(document.activeElement)) {
      (anchor ?? main)?.focus({ preventScroll: true });
    }
  }

  /** After an edit. */
  async refresh() {
    if (await this.load(this.link, true)) await this.showDetail(this.detailLink);
  }

  /** False if it failed, or if a later request overtook it. */
  async load(link, keepsScroll) {
    const shown = this.link;
    this.link = `#${keyOf(link)}`;
    const turn = ++this.turn;
    this.root.setAttribute("aria-busy", "true");
    try {
      const page = await this.prepare(await this.host.page(keyOf(link)));
      const fill = await this.stepper.prepare(page);
      if (turn !== this.turn) return false;
      const restore = this.remember(keepsScroll);
      this.content.replaceChildren(page);
      fill();
      drawTrees(this.content);
      this.sizeDrawings();
      for (const drawing of this.content.querySelectorAll("figure .drawing")) {
        const first = drawing.querySelector(".node");
        if (first) reveal(first, drawing);
      }
      restore();
      this.lastOfView.set(this.content.querySelector("main")?.dataset.view, this.link);
      return true;
    } catch (error) {
      if (turn === this.turn) {
        if (this.content.querySelector("main")) this.link = shown;
        this.complain(error);
      }
      return false;
    } finally {
      if (turn === this.turn) this.root.removeAttribute("aria-busy");
    }
  }

  async prepare(html) {
    const template = document.createElement("template");
    template.innerHTML = html;
    const drawings = new Map();
    for (const drawing of template.content.querySelectorAll("[data-dot]")) {
      const { dot } = drawing.dataset;
      drawings.set(dot, this.drawings.get(dot) ?? (await this.host.draw(dot)));
      drawing.innerHTML = drawings.get(dot);
    }
    this.drawings = drawings;
    return template.content;
  }

  /** Gives a function that puts the focus, and the rest of the reader's place, on a new page. */
  remember(keepsScroll) {
    const all = (selector) => [...this.content.querySelectorAll(selector)];
    const name = (element) => element.dataset?.key ?? element.getAttribute("href");
    const focused = this.content.contains(document.activeElement) && document.activeElement;
    const { scrollX, scrollY } = window;
    const offsets = all(".scroll, .drawing").map((box) => [box.scrollLeft, box.scrollTop]);
    const pressed = all('[aria-pressed="true"]').map(name);
    const opened = all("details").map(({ open }) => open);
    return () => {
      const twin = focused && all("[data-key], a").find((other) => name(other) === name(focused));
      if (twin && name(twin) && (keepsScroll || twin.dataset.key)) {
        twin.focus({ preventScroll: true });
      }
      if (!keepsScroll) return;
      if (twin?.matches?.("input:not([type])")) twin.value = focused.value;
      for (const button of all("[aria-pressed]")) {
        button.setAttribute("aria-pressed", pressed.includes(name(button)));
      }
      all("details").forEach((details, index) => (details.open = opened[index] ?? details.open));
      all(".scroll, .drawing").forEach((box, index) => box.scrollTo(...(offsets[index] ?? [0, 0])));
      window.scrollTo(scrollX, scrollY);
    };
  }

  /** A wide drawing shrinks only as far as it can be read. Past that it scrolls, or fits on demand. */
  sizeDrawings() {
    for (const button of this.content.querySelectorAll('[data-action="fit"]')) {
      const svg = button.closest("figure").querySelector("svg");
      const least = svg.width.baseVal.value * SMALLEST_DRAWING;
      svg.style.minWidth = `${least}px`;
      button.hidden = least <= svg.parentElement.clientWidth;
    }
  }

  complain(error) {
    const banner = this.content.querySelector('[role="alert"]') ?? document.createElement("p");
    this.content.querySelector(".waiting")?.remove();
    banner.className = "banner";
    banner.setAttribute("role", "alert");
    banner.textContent = error.message;
    (this.content.querySelector("main") ?? this.content).prepend(banner);
    banner.scrollIntoView({ block: "center" });
  }

  async showDetail(link) {
    this.detailLink = link;
    for (const member of this.content.querySelectorAll(".sets a")) {
      if (member.getAttribute("href") === link) member.setAttribute("aria-current", "true");
      else member.removeAttribute("aria-current");
    }
    try {
      const html = link && (await this.host.page(keyOf(link)));
      if (link === this.detailLink) this.detail.innerHTML = html;
    } catch (error) {
      if (link === this.detailLink) this.detail.textContent = error.message;
    }
  }

  closeDetail() {
    this.content.querySelector(".sets a[aria-current]")?.focus();
    void this.showDetail("");
  }

  onClick(event) {
    const target = event.target.closest("a, [data-action]");
    if (!target) return;
    // The editor would otherwise take the link for one of its own.
    event.preventDefault();
    event.stopPropagation();
    const { action } = target.dataset;
    if (action === "close") this.closeDetail();
    else if (action === "save") this.save(target.closest("figure"));
    else if (action === "save-all") void this.saveAll(target.dataset.href);
    else if (action === "fit") {
      target.setAttribute("aria-pressed", target.getAttribute("aria-pressed") === "false");
    } else {
      const link = target.getAttribute("href") ?? target.getAttribute("xlink:href") ?? "";
      const last = target.matches(".tabs a:not([aria-current])") && placeOf(link).get("view");
      if (link.startsWith("#")) void this.go(this.lastOfView.get(last) ?? link);
    }
  }

  onSubmit(event) {
    event.preventDefault();
    const place = placeOf(event.target.dataset.place);
    for (const [name, value] of new FormData(event.target)) place.set(name, value);
    void this.go(`#${place}`);
  }

  onKey(event) {
    if (event.key === "Escape" && this.detailLink) return this.closeDetail();
    const group = event.target.closest(".tabs, .switch, .pager, .sets");
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!group || !move || event.altKey) return;
    const links = [...group.querySelectorAll("a")];
    links.at((links.indexOf(event.target) + move) % links.length).focus();
    event.preventDefault();
  }

  /** Saves the one figure of a page that is never shown. */
  async saveAll(link) {
    try {
      const page = document.createElement("template");
      page.innerHTML = await this.host.page(keyOf(link));
      this.save(page.content.querySelector("figure"));
    } catch (error) {
      this.complain(error);
    }
  }

  /** The drawing has its colours for paper in its attributes. Its links mean nothing elsewhere. */
  save(figure) {
    const svg = figure.querySelector("svg").cloneNode(true);
    svg.removeAttribute("style");
    for (const link of svg.querySelectorAll("a")) link.replaceWith(...link.childNodes);
    const name = figure.dataset.name.replace(/[^\p{L}\p{N}_]+/gu, "-").replace(/^-|-$/g, "");
    this.host.save(`${name || "diagram"}.svg`, new XMLSerializer().serializeToString(svg));
  }
}
