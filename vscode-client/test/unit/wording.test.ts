import assert from "node:assert/strict";
import { test } from "node:test";

import type { Status } from "../../src/protocol";
import { statusText, statusTooltip, withoutLinks } from "../../src/wording";

/** One of y, n and ? for each of LL(1), LR(0), SLR(1), LALR(1) and LR(1). */
function status(verdicts: string, pending = false): Status {
  const at = (index: number) => (verdicts[index] === "?" ? null : verdicts[index] === "y");
  const classes = { ll1: at(0), lr0: at(1), slr1: at(2), lalr1: at(3), lr1: at(4) };
  return {
    uri: "",
    version: 1,
    notation: "iso",
    start: "sum",
    targets: ["ll1"],
    classes,
    pending,
    verdicts: [],
    leftOut: [],
  };
}

test("the status item speaks of the targets, and spins while verdicts are to come", () => {
  const settled = { ...status("nnnnn"), verdicts: ["LL(1): 1 conflict"] };
  assert.equal(statusText(settled), "ISO EBNF · LL(1): 1 conflict");
  assert.equal(statusText(status("?????", true)), "$(loading~spin) ISO EBNF");
});

test("the tooltip tells an unknown verdict from one that is to come", () => {
  const settled = statusTooltip(status("nyyy?"), "/bin/python3");
  assert.match(settled, /Start symbol: sum\nLL\(1\): no \(target\)\nLR\(0\): yes\n/);
  assert.match(settled, /\nLR\(1\): unknown\nPython: \/bin\/python3\n/);
  assert.match(statusTooltip(status("n????", true), ""), /\nLR\(1\): working/);
});

test("a grammar's text makes no link in a notification", () => {
  const text = "[a](command:b)";
  assert.doesNotMatch(withoutLinks(text), /\]\(/);
  assert.equal(withoutLinks(text).replace("\u200b", ""), text);
});
