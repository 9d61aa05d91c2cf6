/** Takes the README's picture in a real VS Code. */

import path from "node:path";

import { startEditor } from "../test/editor/harness";
import { CHECKOUT } from "./folders";

const GRAMMAR = `# Arithmetic, as the books write it
Expr   -> Expr + Term | Term
Term   -> Term * Factor | Factor
Factor -> ( Expr ) | id`;

async function main(): Promise<void> {
  const session = await startEditor({
    window: { width: 900, height: 480, scale: 2 },
    settings: {
      "editor.fontSize": 16,
      "editor.hover.above": false,
      "breadcrumbs.enabled": false,
      "workbench.activityBar.location": "hidden",
    },
  });
  try {
    const { editor } = session;
    await editor.open("arithmetic.bnf", GRAMMAR);
    await editor.run("View: Close Primary Side Bar");
    await editor.waitForStatus("Textbook: SLR(1), LALR(1), LR(1)");
    await editor.goTo(3, 12);
    await editor.hover(/FOLLOW/);
    await editor.page.screenshot({ path: path.join(CHECKOUT, "docs", "images", "editor.png") });
  } finally {
    await session.close();
  }
}

void main();
