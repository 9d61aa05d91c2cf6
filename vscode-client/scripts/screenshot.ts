/** Takes the README's picture in a real VS Code. */

import path from "node:path";

import { startEditor } from "../test/editor/harness";
import { CHECKOUT } from "./folders";

const GRAMMAR = `# A small language
Program -> Stmt ; Program | ε
Stmt -> id = Expr | print ( Expr )
Expr -> Expr + num | num | id`;

async function main(): Promise<void> {
  const session = await startEditor({
    window: { width: 940, height: 450, scale: 2 },
    settings: {
      "editor.fontSize": 13,
      "editor.occurrencesHighlight": "off",
      "editor.hover.above": false,
      "breadcrumbs.enabled": false,
      "workbench.activityBar.location": "hidden",
    },
  });
  try {
    const { editor } = session;
    await editor.open("program.bnf", GRAMMAR);
    await editor.run("View: Close Primary Side Bar");
    await editor.waitForStatus("Textbook: SLR(1), LALR(1), LR(1)");
    await editor.goTo(4, 10);
    await editor.hover(/FOLLOW/);
    await editor.page.locator(".monaco-hover:visible").getByText("Quick Fix").waitFor();
    await editor.page.screenshot({ path: path.join(CHECKOUT, "docs", "images", "editor.png") });
  } finally {
    await session.close();
  }
}

void main();
