import assert from "node:assert/strict";
import { test } from "node:test";

import { until } from "./editor";
import { useEditor } from "./harness";

const editor = useEditor({ window: { width: 1600, height: 900, scale: 1 } });

const ENDS_IN_ABB = `# Thompson's NFA for (a|b)*abb
start: 0
final: 10
0 -ε-> 1, 7
1 -ε-> 2, 4
2 -a-> 3
4 -b-> 5
δ(3,ε) = δ(5,ε) = 6
δ(6,ε) = {1, 7}
7 -a-> 8 -b-> 9 -b-> 10`;

const follow = (name: string) => editor().webview.getByRole("link", { name, exact: true }).click();

test("an automaton has a status, a hover, and a run in the workbench", async () => {
  await editor().open("abb.fa", ENDS_IN_ABB);
  await editor().waitForStatus("Finite automaton · NFA with 11 states");
  await editor().page.getByRole("button", { name: "Open Workbench" }).click();
  await editor().webview.locator("[name=run]").fill("babb");
  await editor().page.keyboard.press("Enter");
  await editor().webview.getByRole("status").filter({ hasText: "Accepted." }).waitFor();
  await editor().run("View: Focus First Editor Group");
  await editor().goTo(4, 1);
  assert.match(await editor().hover(/ε-closure/), /Start state/);
});

test("the minimal DFA follows an edit, which leaves a dead state", async () => {
  await editor().page.keyboard.press("Escape");
  await follow("Minimal DFA");
  await editor().webview.getByText("Minimal DFA: 4 states").waitFor();
  await editor().run("View: Focus First Editor Group");
  await editor().goTo(10, 24);
  await editor().type("\n9 -c-> 11");
  await editor().webview.getByText("Dead states are left out").waitFor();
  await until(async () => assert.equal(await editor().squiggles("warning").count(), 1));
});
