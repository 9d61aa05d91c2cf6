/**
 * For the report: what `run_sentence` gives in the editor, from the data of parser_data.py.
 * As there, Earley's parser gives the verdict, so that a table with conflicts cannot mislead.
 */

/* exported runOffline */
/* global UNKNOWN, END, WorkLimitError */
/* global wordsOf, characterLattice, earley, runLl1, runLr, runAlong, preorder, derivation */

const ELSEWHERE = "Use the workbench in the editor, or `grammar-ls parse`.";
const MOST_EXPECTED = 12;
const LARGEST_DERIVED_TREE = 300;

function runOffline(data, method, text) {
  let grammar = (["ll1", "earley"].includes(method) ? null : data.bottomUp) ?? data.topDown;
  const blank = { notes: [], tokens: [], stop: null, steps: [], trees: [], derivations: null };
  const unknown = (summary) => ({ ...blank, accepted: null, summary });
  const label = data.labels[method];
  if (label && !data.tables[method]) {
    const run = runOffline(data, "earley", text);
    run.notes.unshift(`The ${label} table is too large for a report, so Earley's parser ran.`);
    return run;
  }
  const plain = (typed) => typed.replace(/[^ -~]/g, (mark) => grammar.plainMarks[mark] ?? mark);
  let trial;
  try {
    trial = bestReading(grammar, plain(text));
    // A form may name the goal, which only the other grammar derives.
    if (trial.isForm && grammar.goal) trial = bestReading((grammar = data.topDown), plain(text));
    if (trial.isForm && trial.trees.length) trial.derived = derivedTrees(grammar, trial.words);
  } catch (error) {
    if (error instanceof WorkLimitError) return unknown(`That is too much work here. ${ELSEWHERE}`);
    throw error;
  }
  if (grammar.hasScanner && trial.words.some(({ symbol }) => symbol === UNKNOWN)) {
    return unknown(
      "A report has no scanner: write each token by its name, with spaces between. " +
        `To give real text: ${ELSEWHERE}`,
    );
  }
  const marks = [...new Set(text)].filter((mark) => plain(mark) !== mark).join(" ");
  trial.notes = marks ? [`\`${marks}\` was read as \`${plain(marks)}\`.`] : [];
  if (label && trial.isForm) {
    trial.notes.push(
      "This input has a nonterminal, and a table reads only terminals. So Earley's parser was used.",
    );
  } else if (label) drive(grammar, method, data.tables[method], label, trial);
  if (grammar.goal?.isClosed && trial.trees.length) closeGoal(trial);
  if (!trial.run && grammar.hasPrecedence && trial.trees.length) {
    trial.notes.push("Earley's parser ignores precedence; the LR methods apply it.");
  }
  if (!grammar.isExact) {
    trial.notes.push("This may be wrong. A part of the grammar is not analysed as it is written.");
  }
  if (grammar.hasScanner && !trial.trees.length) {
    trial.notes.push("The words were taken as the names of tokens, and not as text to scan.");
  }
  return { ...blank, ...verdict(grammar, text, trial), ...narrated(grammar, trial) };
}

/** The first that is accepted, or else the one that gets furthest. */
function bestReading(grammar, text) {
  const progress = ({ words, stop }) => words[stop]?.start ?? text.length;
  let best;
  for (const way of new Set(grammar.readings)) {
    const trial = read(grammar, text, way);
    if (trial?.trees.length) return trial;
    if (trial && (!best || progress(trial) > progress(best))) best = trial;
  }
  return best;
}

function read(grammar, text, way) {
  if (way === "characters" || way === "spaced") {
    const lattice = characterLattice(grammar, text, way === "spaced");
    const trial = earley(grammar, grammar.useful, lattice);
    const rest = lattice[trial.reached]?.slice(0, 1) ?? [];
    return { ...trial, stop: trial.words.length, words: [...trial.words, ...rest] };
  }
  const words = wordsOf(grammar, text, way === "split");
  const isForm = words.some(({ symbol }) => symbol > grammar.terminalCount);
  const isSpelled = ({ symbol, start, end }) => text.slice(start, end) === grammar.names[symbol];
  if (way === "spellings" && !isForm && !words.every(isSpelled)) return null;
  const isKnown = words.every(({ symbol }) => symbol !== UNKNOWN);
  if (way === "words" && (isForm || !isKnown) && !grammar.hasScanner) return null;
  const lattice = words.map((word, place) => [{ ...word, to: place + 1 }]);
  const trial = earley(grammar, isForm ? grammar.heads.keys() : grammar.useful, lattice);
  return { ...trial, isForm, stop: trial.reached, words: trial.trees.length ? trial.words : words };
}

/** The trees of a sentential form that have a leftmost derivation, and a rightmost one. */
function derivedTrees(grammar, words) {
  const lattice = words.map((word, place) => [{ ...word, to: place + 1 }]);
  const isRule = ({ symbol }) => symbol > grammar.terminalCount;
  return [
    { lastStart: words.findIndex(isRule) },
    { firstEnd: words.findLastIndex(isRule) + 1 },
  ].map((limits) => earley(grammar, grammar.heads.keys(), lattice, limits).trees);
}

/** Adds the end marker of `P → L $` to the trees, since the parser accepted in its place. */
function closeGoal({ trees, words }) {
  for (const { children, step } of trees) children.push({ symbol: END, at: words.length, step });
  words.push({ symbol: END });
}

function drive(grammar, method, table, label, trial) {
  const tokens = trial.words.map(({ symbol }) => symbol);
  const parse = (guide) => (method === "ll1" ? runLl1 : runLr)(grammar, table, tokens, guide);
  const isAccepted = ({ steps }) => steps.at(-1).move === "accept";
  trial.run = parse();
  const conflict = trial.run.steps.findIndex(({ rivals }) => rivals.length);
  const guided = conflict < 0 ? [] : trial.trees.map(parse).filter(isAccepted);
  if (conflict >= 0) {
    const where = `The ${label} table has a conflict at step ${conflict + 1}`;
    if (isAccepted(trial.run) || !guided.length) {
      trial.notes.push(`${where}. At each conflict the parser took the cell's first entry.`);
    } else {
      trial.run = guided[0];
      trial.notes.push(
        `${where}, and a parser that takes the cell's first entry fails on this sentence. ` +
          "The steps shown here choose by looking at the whole sentence, " +
          "which a real parser of this kind cannot do.",
      );
    }
  }
  const { roots, steps, expected } = trial.run;
  if (isAccepted(trial.run)) {
    const productions = (run) => String(preorder(run.roots).map(({ production }) => production));
    const other = guided.find((run) => productions(run) !== productions(trial.run));
    trial.trees = [...roots, ...(other?.roots ?? [])];
  } else if (trial.trees.length) {
    const stop = steps.at(-1).position;
    const begun = [...tokens.slice(0, stop), UNKNOWN].map((symbol, at) => [{ symbol, to: at + 1 }]);
    const possible = earley(grammar, grammar.useful, begun).expected;
    const allowed = expected.filter((symbol) => possible.includes(symbol));
    Object.assign(trial, { trees: [], stop, expected: allowed });
    trial.notes.push(
      "The rules derive this sentence, but the declared precedence stops the parser.",
    );
  } else if (steps.at(-1).move === "loop" || steps.at(-1).position !== trial.stop) {
    trial.notes.push(
      "The steps stop at another place. The position of the error comes from Earley's parser.",
    );
  }
}

function verdict(grammar, text, { words, trees, stop, expected, notes, isForm }) {
  const tokens = words.map(({ symbol, start = 0, end = 0 }) => ({
    name: grammar.names[symbol] ?? null,
    text: text.slice(start, end),
  }));
  const common = { tokens, notes, endMarker: grammar.names[END] };
  if (trees.length) {
    const ending = trees.length > 1 ? ", and ambiguous: it has more than one tree." : ".";
    const summary = `Accepted${isForm ? " as a sentential form" : ""}${ending}`;
    return { ...common, accepted: true, summary };
  }
  const terminals = expected.filter((symbol) => !grammar.endSymbols.includes(symbol));
  const names = terminals.map((symbol) => grammar.names[symbol]).sort();
  const quoted = names.map((name) => `\`${name}\``);
  if (quoted.length > MOST_EXPECTED) {
    quoted.splice(MOST_EXPECTED - 1, Infinity, `${quoted.length - MOST_EXPECTED + 1} more`);
  }
  const wanted = [
    [quoted.slice(0, -1).join(", "), quoted.at(-1)].filter(Boolean).join(" or "),
    terminals.length < expected.length && "the end of the input",
  ].filter(Boolean);
  const advice = wanted.length ? ` Expected ${wanted.join(", or ")}.` : "";
  let summary = `Rejected: the input ends too soon.${advice}`;
  if (!expected.length && !stop && !isForm) {
    summary = `Rejected: ${grammar.names[grammar.goal ? grammar.heads[0] : grammar.bodies[0][0]]} derives no sentence at all.`;
  } else if (words[stop]?.end) {
    const column = [...text.slice(0, words[stop].start)].length + 1;
    const fault = tokens[stop].name ? "cannot come here" : "is not a terminal of this grammar";
    const mark = tokens[stop].text.trim() ? "`" : "'";
    summary = `Rejected at column ${column}: ${mark}${tokens[stop].text}${mark} ${fault}.${advice}`;
  }
  return { ...common, accepted: false, summary, stop };
}

function narrated(grammar, { run, trees, words, derived: [lefts, rights] = [trees, trees] }) {
  const listed = (roots) => flatTree(grammar, roots, words.length);
  if (!trees.length)
    return run ? { steps: run.steps, trees: [listed(spliced(grammar, run.roots))] } : {};
  const looks = (roots) => String(listed(roots).map(({ label, parent }) => [label, parent]));
  const toldApart = (roots) => {
    const plain = roots.map((root) => spliced(grammar, [root]));
    const areAlike = plain.length > 1 && looks(plain[0]) === looks(plain[1]);
    return areAlike ? roots.map((root) => [root]) : plain;
  };
  const derived = (roots, isRightmost) =>
    toldApart(roots).map((own) => derivation(listed(own), isRightmost));
  const shown = toldApart(trees);
  const steps = run?.steps ?? runAlong(grammar, shown[0][0]);
  const flat = shown.map(listed);
  if (flat.some(({ length }) => length > LARGEST_DERIVED_TREE)) return { steps, trees: flat };
  const [leftmost, rightmost] = [derived(lefts, false), derived(rights.slice(0, 1), true)];
  return { steps, trees: flat, derivations: { leftmost, rightmost } };
}

/** A copy in which each piece of a rule has given its place to its children. */
function spliced(grammar, roots) {
  const copies = [];
  for (const pending = roots.toReversed().map((root) => [root, copies]); pending.length;) {
    let [node, siblings] = pending.pop();
    if (node.symbol < grammar.firstPiece) {
      siblings.push({ ...node, children: node.children && [] });
      siblings = siblings.at(-1).children;
    }
    pending.push(...(node.children ?? []).toReversed().map((child) => [child, siblings]));
  }
  return copies;
}

function flatTree(grammar, roots, tokenCount) {
  const nodes = [];
  const parents = new Map();
  for (const node of preorder(roots)) {
    const { symbol, children, at, step = 0, expanded = step } = node;
    const { terminalCount, firstPiece, names } = grammar;
    const kind = symbol < terminalCount ? "terminal" : symbol < firstPiece ? "rule" : "piece";
    const [parent, token] = [parents.get(node) ?? null, at < tokenCount ? at : null];
    const index = nodes.push({ label: names[symbol], kind, parent, token, step }) - 1;
    for (const child of children ?? []) parents.set(child, index);
    if (children?.length === 0) {
      nodes.push({ label: "ε", kind: "empty", parent: index, token: null, step: expanded });
    }
  }
  return nodes;
}
