/**
 * For the report: the table-driven parsers, step for step as in grammar_ls/parsing.
 *
 * A node is {symbol, production, children, at, step}; a leaf has no children. With a `guide`, a
 * parser settles each conflict so as to build that tree.
 */

/* exported END, runLl1, runLr, runAlong, preorder */

const END = 0;
const DEEPEST_STACK = 40;

function preorder(roots) {
  const found = [];
  for (const pending = roots.toReversed(); pending.length;) {
    found.push(pending.pop());
    pending.push(...(found.at(-1).children ?? []).toReversed());
  }
  return found;
}

function postorder(root) {
  const found = [];
  for (const pending = [root]; pending.length; pending.push(...(found.at(-1).children ?? []))) {
    found.push(pending.pop());
  }
  return found.reverse();
}

class Recorder {
  constructor(grammar) {
    this.grammar = grammar;
    this.steps = [];
  }

  rewrite(head, body) {
    const { names } = this.grammar;
    const words = body.slice(0, DEEPEST_STACK).map((symbol) => names[symbol]);
    return `${names[head]} → ${words.join(" ") || "ε"}${body.length > words.length ? " …" : ""}`;
  }

  production(number) {
    return this.rewrite(this.grammar.heads[number], this.grammar.bodies[number]);
  }

  /** Gives the step's index. */
  take(stack, position, move, action, more = {}) {
    const top = stack.slice(-DEEPEST_STACK);
    const isCut = top.length < stack.length;
    const symbols = top.map(({ symbol }) => this.grammar.names[symbol]);
    const states = "state" in stack[0] ? top.map(({ state }) => state) : [];
    if (isCut) symbols.unshift("…");
    else if (this.grammar.writesEnd && !states.length) symbols.shift();
    if (isCut && states.length) states.unshift(-1);
    const step = { stack: symbols, states, position, move, action: action ?? move };
    return this.steps.push({ ...step, cell: null, goto: null, rivals: [], ...more }) - 1;
  }
}

function runLl1(grammar, table, tokens, guide) {
  const { names, bodies, terminalCount } = grammar;
  const script = guide && preorder([guide]).filter(({ children }) => children);
  const recorder = new Recorder(grammar);
  const root = { symbol: bodies[0][0], step: -1 };
  const stack = [{ symbol: END }, root];
  // The height of the stack below each rule that was begun since the last token.
  const unfinished = new Map();
  const result = { steps: recorder.steps, roots: [root] };
  let position = 0;
  while (stack.length > 1) {
    const [node, token] = [stack.at(-1), tokens[position] ?? END];
    for (const [rule, height] of unfinished) if (height >= stack.length) unfinished.delete(rule);
    if (node.symbol === token) {
      recorder.take(stack, position, "match", `match ${names[token]}`);
      stack.pop().at = position;
      if (position < tokens.length) unfinished.clear();
      position = Math.min(position + 1, tokens.length);
      continue;
    }
    const isRule = node.symbol >= terminalCount;
    const cell = isRule && token >= 0 ? [names[node.symbol], names[token]] : null;
    const options = table[node.symbol]?.[token] ?? [];
    if (!options.length || (unfinished.has(node.symbol) && !script)) {
      const how = options.length ? ["loop", "stop: endless loop"] : ["error", "error"];
      recorder.take(stack, position, ...how, { cell });
      return result;
    }
    const production = script ? script.shift().production : options[0];
    const describe = (number) => `expand ${recorder.production(number)}`;
    const rivals = options.filter((other) => other !== production).map(describe);
    const step = recorder.take(stack, position, "expand", describe(production), { cell, rivals });
    const children = bodies[production].map((symbol) => ({ symbol, step }));
    Object.assign(stack.pop(), { production, children, expanded: step });
    unfinished.set(node.symbol, stack.length);
    stack.push(...children.toReversed());
  }
  recorder.take(stack, position, position === tokens.length ? "accept" : "error");
  return result;
}

/** The table has the book's `s4`, `r2` and `acc`. */
function runLr(grammar, table, tokens, guide) {
  const { names, heads, bodies } = grammar;
  const script = guide && postorder(guide).filter(({ production }) => production !== 0);
  const recorder = new Recorder(grammar);
  const stack = [{ symbol: END, state: 0, step: -1 }];
  const describe = (action) =>
    action[0] === "r"
      ? `reduce ${recorder.production(Number(action.slice(1)))}`
      : action.replace("s", "shift ").replace("acc", "accept");
  let [position, since, seen] = [0, -1, new Set()];
  for (;;) {
    const [{ state }, token] = [stack.at(-1), tokens[position] ?? END];
    const cell = token >= 0 ? [String(state), names[token]] : null;
    const options = table[state][token] ?? [];
    const node = script?.shift();
    const wanted = node?.children ? `r${node.production}$` : node ? "s" : "acc";
    const action = script ? options.find((option) => option.match(`^${wanted}`)) : options[0];
    // Between two tokens it never ends if a stack recurs, or a state recurs above itself.
    const key = `${stack.at(-2)?.step} ${state}`;
    const recurs = stack.slice(0, -1).some((below) => below.step >= since && below.state === state);
    if (!script && (recurs || seen.has(key))) {
      recorder.take(stack, position, "loop", "stop: endless loop", { cell });
      break;
    }
    seen.add(key);
    const rivals = options.filter((other) => other !== action).map(describe);
    const text = action ? describe(action) : "error";
    const step = recorder.take(stack, position, text.split(" ")[0], text, { cell, rivals });
    if (!action || action === "acc") break;
    const number = Number(action.slice(1));
    if (action[0] === "s") {
      stack.push({ symbol: token, state: number, at: position, step });
      if (position < tokens.length) [position, since, seen] = [position + 1, step, new Set()];
    } else {
      const children = stack.splice(stack.length - bodies[number].length);
      const [symbol, below] = [heads[number], stack.at(-1).state];
      stack.push({ symbol, production: number, children, step, state: +table[below][symbol] });
      recorder.steps[step].goto = [String(below), names[symbol]];
    }
  }
  const { state } = stack.at(-1);
  const expected = Object.keys(table[state]).map(Number);
  const [children, step] = [stack.slice(1), recorder.steps.length - 1];
  const endsGoal = grammar.goal && recorder.steps[step].move === "accept";
  return {
    steps: recorder.steps,
    roots: endsGoal ? [{ symbol: heads[0], production: 0, children, step }] : children,
    expected: expected.filter((symbol) => symbol < grammar.terminalCount),
  };
}

/** The shifts and reductions that build a tree, with no table. */
function runAlong(grammar, root) {
  const recorder = new Recorder(grammar);
  const stack = [{ symbol: END }];
  let position = 0;
  for (const node of postorder(root)) {
    if (node.children) {
      const body = node.children.map(({ symbol }) => symbol);
      const action = `reduce ${recorder.rewrite(node.symbol, body)}`;
      node.step = recorder.take(stack, position, "reduce", action);
      stack.length -= body.length;
    } else node.step = recorder.take(stack, position++, "shift");
    stack.push(node);
  }
  recorder.take(stack, position, "accept");
  return recorder.steps;
}
