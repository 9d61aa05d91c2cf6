import assert from "node:assert/strict";
import { test } from "node:test";

import { until } from "./editor";
import { useEditor } from "./harness";

const editor = useEditor();

const VERDICTS = " · LL(1): no conflicts · LALR(1): no conflicts";

for (const [file, status, rules, commented] of [
  ["pair.bnf", `BNF${VERDICTS}`, '<pair> ::= "a" "b"', "# note"],
  ["iso.ebnf", `ISO EBNF${VERDICTS}`, 'pair = "a", "b";', "(* note *)"],
  ["w3c.ebnf", `W3C EBNF${VERDICTS}`, "pair ::= 'a' 'b'", "/* note */"],
  ["pair.wsn", `Wirth EBNF${VERDICTS}`, 'pair = "a" "b" .', "(* note *)"],
  ["pair.y", "Yacc · LALR(1): no conflicts", "%%\npair: 'a' 'b' ;", "// note"],
  ["pair.abnf", "ABNF", "pair = %x61 %x62", "; note"],
  ["pair.gbnf", "GBNF", 'root ::= "a" "b"', "# note"],
  ["pair.lark", "Lark", 'start: "a" "b"', "// note"],
  ["Pair.g4", "ANTLR", "grammar Pair;\npair : 'a' 'b' ;", "// note"],
  ["pair.pgen", "pgen · LL(1): no conflicts", "pair: 'a' 'b'", "# note"],
] as const) {
  test(`${file} gets its notation, and that notation's comments`, async () => {
    await editor().open(file, `${rules}\n`);
    await editor().waitForStatus(status);
    await editor().goTo(rules.split("\n").length + 1, 1);
    await editor().run("Toggle Line Comment");
    await editor().type("note");
    await editor().waitForText(`${rules}\n${commented}`);
    await editor().waitForStatus(status);
    assert.equal(await editor().squiggles("error").count(), 0);
  });
}

test("symbols that touch are told apart", async () => {
  await editor().open("compact.bnf", "S->AB\nA->a\nB->b");
  const underlined = editor().pane.locator(".view-line .mtku");
  await until(async () => assert.deepEqual(await underlined.allTextContents(), ["B"]));
});

test("convert opens the grammar in another notation", async () => {
  await editor().open("list.ebnf", 'list = "x", { ",", "x" };');
  await editor().run("Grammar: Convert to Another Notation...");
  await editor().pick("GBNF");
  await editor().waitForText(/::= "x" \(\s?"," "x"\s?\)\*/);
  await editor().statusItem.filter({ hasText: "GBNF" }).waitFor();
});

test("convert warns of what the other notation cannot hold", async () => {
  await editor().open("action.y", "%%\none: 'a' { run(); } ;");
  await editor().run("Grammar: Convert to Another Notation...");
  await editor().pick("ABNF");
  const warning = editor().notification(/Converted to ABNF with .*action/i);
  await warning.getByRole("button", { name: "Open as a List" }).click();
  await editor().waitForText(/action.*`one`/i);
});
