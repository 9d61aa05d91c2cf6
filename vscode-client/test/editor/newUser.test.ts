import assert from "node:assert/strict";
import { test } from "node:test";

import { until } from "./editor";
import { useEditor } from "./harness";

const editor = useEditor({ window: { width: 1600, height: 900, scale: 1 } });

const inPanel = (selector: string) => editor().webview.locator(selector);
const lens = (title: string) => editor().page.locator(".codelens-decoration").getByText(title);

test("the walkthrough leads to an example and to its workbench", async () => {
  const { page } = editor();
  await editor().run("Welcome: Open Walkthrough...");
  await editor().pick("Get Started with Grammars");
  await page.getByRole("button", { name: "Open the Example" }).click();
  await editor().squiggles("warning").first().waitFor();
  const picture = page.locator(".getting-started-media img");
  await until(async () => {
    assert.ok(await picture.evaluate((image: HTMLImageElement) => image.naturalWidth));
  });
  await page.getByText("Watch a parser", { exact: true }).click();
  await page.getByRole("button", { name: "Open the Workbench" }).click();
  await inPanel(".classes").waitFor();
});

test("a lens opens the whole tree, or the place where the parser stops", async () => {
  await lens("Show the tree").click();
  await inPanel(".verdict.good").waitFor();
  await inPanel("[data-step=last][aria-disabled=true]").waitFor();
  assert.equal(await inPanel(".tree .unborn").count(), 0);
  const isOnScreen = (tree: Element) => tree.getBoundingClientRect().bottom < innerHeight + 1;
  assert.ok(await inPanel("[data-slot=growing]").evaluate(isOnScreen));
  await lens("Show where the parser stops").click();
  await inPanel(".verdict.fault").waitFor();
});

test("the workbench comes back after a reload, at its place", async () => {
  await Promise.all([editor().page.waitForEvent("load"), editor().run("Developer: Reload Window")]);
  await inPanel(".verdict.fault").waitFor();
  assert.equal(await inPanel("[name=sentence]").inputValue(), "id + * id");
});

test("an example opens as a new document in its own notation", async () => {
  await editor().page.locator(".view-lines").first().click();
  await editor().run("Grammar: New Grammar from Example...");
  await editor().pick("Finite automaton");
  await editor().waitForStatus("Finite automaton · NFA with 4 states");
  await lens("Show the run").first().click();
  await editor().webview.getByRole("status").filter({ hasText: "Accepted." }).waitFor();
});
