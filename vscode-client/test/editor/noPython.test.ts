import assert from "node:assert/strict";
import { test } from "node:test";

import { findPython, thisMachine } from "../../src/python";
import { until } from "./editor";
import { useEditor } from "./harness";

const editor = useEditor({ withoutPython: true });

test("without Python, the extension says what to install", async () => {
  await editor().open("list.bnf", "L -> item");
  await editor()
    .notification(/needs Python 3\.14 or later.*Install it/)
    .waitFor();
  await editor().statusItem.locator(".codicon-error").waitFor();
});

test("without Python, a grammar is still coloured, and comments toggle", async () => {
  await editor().open("list.y", "%%\nlist: ITEM | list ',' ITEM ;");
  await until(async () => {
    const colours = await editor()
      .pane.locator(".view-line span span")
      .evaluateAll((spans) => spans.map((span) => getComputedStyle(span).color));
    assert.ok(new Set(colours).size >= 5, colours.join());
  });
  await editor().goTo(2, 1);
  await editor().run("Toggle Line Comment");
  await editor().waitForText("%%\n// list: ITEM | list ',' ITEM ;");
});

test("naming a Python in the setting starts the server", async () => {
  const wishes = { setting: "", workspaceFolders: [], trusted: true };
  const { python } = await findPython(wishes, thisMachine(__dirname));
  await editor().open("pair.bnf", "P -> a b");
  await editor().configure({ "grammar-ls.python": python });
  await editor().waitForStatus("Textbook · LL(1): no conflicts · LALR(1): no conflicts");
});
