/** Takes the README's picture of the workbench in a real VS Code. */

import path from "node:path";

import { startEditor } from "../test/editor/harness";
import { CHECKOUT } from "./folders";

const WIDTH = 1100;
const GRAMMAR = `# accept: id + id * id
E -> E + T | T
T -> T * F | F
F -> ( E ) | id`;

async function main(): Promise<void> {
  const session = await startEditor({
    window: { width: WIDTH, height: 870, scale: 1.5 },
    settings: {
      "editor.fontSize": 16,
      "breadcrumbs.enabled": false,
      "workbench.activityBar.location": "hidden",
      "grammar-ls.targets": ["slr1"],
    },
  });
  try {
    const { editor } = session;
    const { page, webview } = editor;
    await editor.open("arithmetic.bnf", GRAMMAR);
    await editor.run("View: Close Primary Side Bar");
    await editor.run("Grammar: Open Workbench");
    await webview.locator("main").waitFor();
    await page.mouse.move(WIDTH / 2, 400);
    await page.mouse.down();
    await page.mouse.move(330, 400, { steps: 5 });
    await page.mouse.up();
    await webview.getByRole("link", { name: "Try a sentence" }).click();
    for (let step = 0; step < 11; step++)
      await webview.getByRole("button", { name: "Next" }).click();
    await page.screenshot({ path: path.join(CHECKOUT, "docs", "images", "workbench.png") });
  } finally {
    await session.close();
  }
}

void main();
