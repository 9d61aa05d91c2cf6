/**
 * For the report: Earley's parser, over a lattice of words.
 *
 * An item keeps the first two ways in which it was reached, and a finished rule its first two
 * items. First ways point only at older items, so they always make a finite tree.
 */

/* exported earley, WorkLimitError */

const EARLEY_STEPS = 2_000_000;

class WorkLimitError extends Error {}

/**
 * Gives the trees (two if it is ambiguous), the words read, and the terminals expected after.
 * No rule begins after the place `lastStart`, or ends before `firstEnd`. Its pieces may.
 */
function earley(grammar, productions, lattice, { lastStart = Infinity, firstEnd = 0 } = {}) {
  const { heads, bodies, terminalCount, firstPiece, endSymbols } = grammar;
  const productionsOf = grammar.names.map(() => []);
  for (const production of productions) productionsOf[heads[production]].push(production);
  const columns = [];
  let steps = 0;

  function add(place, production, dot, origin, way) {
    if (++steps > EARLEY_STEPS) throw new WorkLimitError();
    columns[place] ??= { items: new Map(), waiting: new Map(), finished: new Map() };
    const key = `${production} ${dot} ${origin}`;
    const { items } = columns[place];
    if (!items.has(key)) items.set(key, { production, dot, origin, ways: [] });
    const { ways } = items.get(key);
    if (way && ways.length < 2) ways.push(way);
  }

  const advance = (place, before, over) =>
    add(place, before.production, before.dot + 1, before.origin, { before, over });

  function close(place) {
    const { items, waiting, finished } = columns[place];
    for (const item of items.values()) {
      const symbol = bodies[item.production][item.dot];
      if (symbol === undefined) {
        const head = heads[item.production];
        if (place < firstEnd && head < firstPiece) continue;
        const key = `${head} ${item.origin}`;
        if (finished.has(key)) finished.get(key).items[1] ??= item;
        else {
          const rule = { items: [item] };
          finished.set(key, rule);
          for (const waiter of columns[item.origin].waiting.get(head) ?? []) {
            advance(place, waiter, rule);
          }
        }
        continue;
      }
      if (!waiting.has(symbol)) {
        waiting.set(symbol, []);
        if (place <= lastStart || symbol >= firstPiece) {
          for (const production of productionsOf[symbol]) add(place, production, 0, place);
        }
      }
      waiting.get(symbol).push(item);
      const empty = finished.get(`${symbol} ${place}`);
      if (empty) advance(place, item, empty);
      else if (place === lattice.length && endSymbols.includes(symbol)) {
        advance(place, item, { symbol });
      }
    }
  }

  add(0, 0, 0, 0);
  for (let place = 0; place < columns.length; place++) {
    if (!columns[place]) continue;
    close(place);
    for (const word of lattice[place] ?? []) {
      for (const item of columns[place].waiting.get(word.symbol) ?? [])
        advance(word.to, item, word);
    }
  }
  const reached = columns.length - 1;
  const { waiting, finished, items } = columns[reached];
  const whole = finished.get(`${terminalCount} 0`);
  if (whole && reached === lattice.length) {
    const first = treeOf(grammar, whole.items[0], false);
    const found = first.forks ? [first, treeOf(grammar, whole.items[0], true)] : [first];
    const trees = found.map(({ root }) => (grammar.goal ? root : root.children[0]));
    return { trees, words: first.words, expected: [] };
  }
  const words = [];
  for (let item = items.values().next().value; item;) {
    words.unshift(...treeOf(grammar, item, false).words);
    item = item.origin && columns[item.origin].waiting.get(heads[item.production])[0];
  }
  const expected = [...waiting.keys()].filter((symbol) => symbol < terminalCount);
  return { trees: [], words, reached, expected: whole ? [0, ...expected] : expected };
}

/** With `takesSecond`, it goes the second way at the first place that has one. */
function treeOf(grammar, top, takesSecond) {
  let forks = false;
  const choose = (options) => {
    const isFork = options.length > 1 && !forks;
    forks ||= isFork;
    return options[isFork && takesSecond ? 1 : 0];
  };
  const root = {};
  const words = [];
  for (const pending = [[root, { items: [top] }]]; pending.length;) {
    const [node, source] = pending.pop();
    if (!source.items) {
      Object.assign(node, { symbol: source.symbol, at: words.push(source) - 1 });
      continue;
    }
    let item = choose(source.items);
    const { production } = item;
    Object.assign(node, { symbol: grammar.heads[production], production, children: [] });
    while (item.dot) {
      const { before, over } = choose(item.ways);
      node.children.unshift({});
      pending.push([node.children[0], over]);
      item = before;
    }
  }
  return { root, words, forks };
}
