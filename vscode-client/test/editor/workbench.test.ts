import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";

import type { Locator } from "playwright-core";

import { until } from "./editor";
import { useEditor } from "./harness";

const editor = useEditor({ window: { width: 1600, height: 900, scale: 1 } });

const LIST = "L -> id R\nR -> , id R | ε";

const inPanel = (selector: string) => editor().webview.locator(selector);

function follow(name: string): Promise<void> {
  return editor().webview.getByRole("link", { name, exact: true }).first().click();
}

function expectTexts(found: Locator, expected: string[]): Promise<void> {
  return until(async () => assert.deepEqual(await found.allTextContents(), expected));
}

async function openWithPanel(name: string, text: string): Promise<void> {
  await editor().run("View: Close All Editors");
  await editor().open(name, text);
  await editor().page.getByRole("button", { name: "Open Workbench" }).click();
  await inPanel(".classes").waitFor();
}

test("open the panel, edit the grammar, see the table change, and step through a sentence", async () => {
  await openWithPanel("list.bnf", LIST);
  await follow("LL(1)");
  const cells = inPanel("td:has(a)");
  await expectTexts(cells, ["L → id R", "R → , id R", "R → ε"]);

  await follow("L → id R");
  const { keyboard } = editor().page;
  await editor().page.getByText("(4 selected)").waitFor();
  await keyboard.type("id R | nil");
  await expectTexts(cells, ["L → id R", "L → nil", "R → , id R", "R → ε"]);

  await follow("Try a sentence");
  await inPanel("[name=sentence]").fill("id , id");
  await keyboard.press("Enter");
  await expectTexts(inPanel(".trace tr:first-child td.input"), ["id , id $"]);
  await expectTexts(inPanel("td.in-use"), ["L → id R"]);
  await editor().webview.getByRole("button", { name: "Next" }).click();
  await keyboard.press("ArrowRight");
  await expectTexts(inPanel("td.in-use"), ["R → , id R"]);
  await expectTexts(inPanel(".tree span:not(.unborn)"), ["L", "id", "R", ",", "id", "R"]);

  // An edit keeps the view, the sentence and the step.
  await editor().page.locator(".view-lines").first().click();
  await keyboard.press("ControlOrMeta+End");
  await keyboard.type(" | ; L");
  await inPanel("th:text-is(';')").waitFor();
  await expectTexts(inPanel("td.in-use"), ["R → , id R"]);
  await keyboard.press("ControlOrMeta+s");
});

test("the panel draws with Graphviz, and saves the drawing", async () => {
  await openWithPanel("drawn.bnf", LIST);
  await follow("LR");
  await follow("Automaton");
  await until(async () => assert.equal(await inPanel("svg .node").count(), 7));
  await inPanel("svg .node").first().click();
  await inPanel("figure[data-name$='around state 0']").waitFor();
  await editor().webview.getByRole("button", { name: "Save SVG" }).click();
  await editor().page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
  const file = path.join(editor().workspace, "LALR-1-automaton-around-state-0.svg");
  await until(() => assert.match(readFileSync(file, "utf8"), /^<svg[^]*L → • id R/));
});

test("the steps follow the order that is typed, and all diagrams are saved at once", async () => {
  await openWithPanel("mutual.bnf", "S -> A a | b\nA -> S c | d");
  await follow("Steps");
  await follow("Left recursion");
  await follow("As the textbook");
  await editor().webview.getByText("In A, replace the leading S").waitFor();
  await inPanel("[name=order]").fill("A, S");
  await editor().page.keyboard.press("Enter");
  await editor().webview.getByText("In S, replace the leading A").waitFor();

  await follow("Diagrams");
  await editor().webview.getByRole("button", { name: "Save all as one SVG" }).click();
  await editor().page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
  const file = path.join(editor().workspace, "diagrams.svg");
  await until(() => assert.match(readFileSync(file, "utf8"), /^<svg[^]*>b<[^]*>d</));
});

test("a conflict and the status item open the panel, which follows the active grammar", async () => {
  await editor().run("View: Close All Editors");
  await editor().open("clash.bnf", "S -> a b | a c");
  await editor().squiggles("warning").first().waitFor();
  await editor().goTo(1, 7);
  await editor().quickFix(/Show this conflict/);
  await expectTexts(inPanel("tr.chosen td.conflict a"), ["S → a b", "S → a c"]);

  await editor().page.locator(".view-lines").first().click();
  await editor().open("other.bnf", "T -> x");
  await expectTexts(inPanel("td:has(a)"), ["T → x"]);

  await editor().run("View: Close Editors in Other Groups");
  await editor().page.locator("iframe.webview").waitFor({ state: "detached" });
  await editor().statusItem.click();
  await inPanel(".choices").waitFor();
});
