import assert from "node:assert/strict";
import { test } from "node:test";

import { findPython, thisMachine } from "../../src/python";
import { until } from "./editor";
import { useEditor } from "./harness";

const editor = useEditor({ withoutPython: true });

const NO_CONFLICTS = "Textbook · LL(1): no conflicts · LALR(1): no conflicts";

function waitForRuntime(expected: RegExp): Promise<void> {
  return until(async () => assert.match(await editor().statusTooltip(), expected));
}

test("without Python, see a squiggle, read the hover, apply the fix and open the workbench", async () => {
  await editor().open("sum.bnf", "E -> E + id | id");
  await editor().squiggles("warning").first().waitFor();
  await waitForRuntime(/Python: built in \(Pyodide\)\. An installed Python/);

  await editor().goTo(1, 6);
  assert.match(await editor().hover(/FOLLOW/), /Left recursion/);
  await editor().quickFix(/Eliminate left recursion/);
  await editor().waitForText("E -> id E'\nE' -> + id E' | ε");
  await editor().waitForStatus(NO_CONFLICTS);

  await editor().run("Grammar: Open Workbench");
  await editor().webview.getByRole("link", { name: "LL(1)", exact: true }).first().click();
  await editor().webview.getByRole("link", { name: "E' → + id E'" }).first().waitFor();
  assert.equal(await editor().notification(/./).count(), 0);
  await editor().page.locator(".view-lines").first().click();
  await editor().run("View: Close Editors in Other Groups");
});

test("a grammar is coloured, and comments toggle", async () => {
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

test("a Python that is named is preferred, unless the setting asks for the built-in one", async () => {
  const wishes = { setting: "", workspaceFolders: [], trusted: true };
  const { python } = await findPython(wishes, thisMachine(__dirname));
  await editor().open("pair.bnf", "P -> a b");
  await editor().configure({ "grammar-ls.python": python });
  await waitForRuntime(/Python: \/.*python/);
  await editor().configure({ "grammar-ls.python": python, "grammar-ls.runtime": "pyodide" });
  await waitForRuntime(/Python: built in \(Pyodide\), as the setting/);
  await editor().waitForStatus(NO_CONFLICTS);
  await until(() => assert.equal(editor().serverProcesses().length, 1));
});
