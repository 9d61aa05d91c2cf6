/**
 * Parse trees. A tree is a list of nodes in preorder, each {label, kind, parent, token, step}.
 * The browser lays it out as nested lists, and the edges are drawn over that.
 */

/* exported element, drawTree, drawTrees, drawSideBySide, shrink, derivation, phrasesOf */

const LARGEST_TREE = 1500;
const DEEPEST_TREE = 200;
const SMALLEST_SCALE = 0.65;
const SVG = "http://www.w3.org/2000/svg";

/** Strings among the children stay text. */
function element(name, className, ...children) {
  const made = document.createElement(name);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

function drawTrees(root) {
  for (const row of root.querySelectorAll("[data-trees]")) {
    drawSideBySide(row, JSON.parse(row.dataset.trees));
  }
}

/** The trees shrink to share the row, as far as they stay easy to read. */
function drawSideBySide(row, trees, tokens) {
  const drawn = trees.map((tree) => {
    const box = row.appendChild(element("div", "drawing"));
    drawTree(box, tree, tokens);
    return box.firstChild;
  });
  const room = row.clientWidth - parseInt(getComputedStyle(row).columnGap);
  row.classList.toggle("in-one-row", shrink(drawn, room));
}

/** Gives whether they fit. */
function shrink(trees, room) {
  // Borders stay a pixel wide, so a tree shrinks a little less than it is told to.
  const scale = (0.95 * room) / trees.reduce((total, { offsetWidth }) => total + offsetWidth, 0);
  for (const tree of trees) tree.style.zoom = Math.min(1, Math.max(SMALLEST_SCALE, scale));
  return scale >= SMALLEST_SCALE;
}

/** `box` must be on the page. Gives, for each node, its label and the edge to its parent. */
function drawTree(box, nodes, tokens = []) {
  const depths = [];
  for (const { parent } of nodes) depths.push(parent === null ? 0 : depths[parent] + 1);
  if (nodes.length > LARGEST_TREE || depths.some((depth) => depth > DEEPEST_TREE)) {
    box.replaceChildren(element("p", "note", "The tree is too large to draw."));
    return [];
  }
  const edges = document.createElementNS(SVG, "svg");
  edges.setAttribute("aria-hidden", "true");
  const roots = element("ul");
  const items = [];
  const labels = nodes.map(({ label, kind, parent, token }) => {
    const shown = element("span", kind, label);
    const text = tokens[token]?.text;
    if (text?.trim() && !label.includes(text)) shown.append(element("small", "", text));
    const above = items[parent];
    const list = above ? (above.children[1] ?? above.appendChild(element("ul"))) : roots;
    items.push(list.appendChild(element("li", "", shown)));
    return shown;
  });
  box.replaceChildren(element("div", "tree", edges, roots));
  const origin = edges.getBoundingClientRect();
  // With a view box the edges stretch as the tree does.
  edges.setAttribute("viewBox", `0 0 ${origin.width} ${origin.height}`);
  edges.setAttribute("preserveAspectRatio", "none");
  const bounds = labels.map((label) => label.getBoundingClientRect());
  const middle = ({ left, width }) => left + width / 2 - origin.left;
  return nodes.map(({ parent }, index) => {
    if (parent === null) return [labels[index]];
    const [from, to] = [bounds[parent], bounds[index]];
    const edge = edges.appendChild(document.createElementNS(SVG, "path"));
    const [top, bottom] = [from.bottom - origin.top, to.top - origin.top];
    edge.setAttribute("d", `M${middle(from)} ${top}L${middle(to)} ${bottom}`);
    return [labels[index], edge];
  });
}

function childrenOf(nodes) {
  const children = nodes.map(() => []);
  nodes.forEach(({ parent }, index) => children[parent]?.push(index));
  return children;
}

/** The sentential forms from the root to the leaves, each as a list of labels. */
function derivation(nodes, isRightmost) {
  const children = childrenOf(nodes);
  const form = [0];
  const forms = [];
  for (;;) {
    forms.push(form.map((index) => nodes[index].label));
    const at = form[isRightmost ? "findLastIndex" : "findIndex"]((node) => children[node].length);
    if (at < 0) return forms;
    form.splice(at, 1, ...children[form[at]].filter((node) => nodes[node].kind !== "empty"));
  }
}

/** In the order in which a bottom-up parser reduces them. The first simple one is the handle. */
function phrasesOf(nodes) {
  const children = childrenOf(nodes);
  const order = [];
  for (const pending = [0]; pending.length; pending.push(...children[order.at(-1)])) {
    order.push(pending.pop());
  }
  const words = [];
  return order.reverse().flatMap((node) => {
    const { label, kind } = nodes[node];
    const own = children[node];
    words[node] = own.length || kind === "empty" ? own.flatMap((child) => words[child]) : [label];
    const isSimple = own.every((child) => !children[child].length);
    return own.length ? [{ rule: label, words: words[node], isSimple }] : [];
  });
}
