/** Remakes the picture in docs/playground.md. */

import path from "node:path";

import { CHECKOUT } from "../../vscode-client/scripts/folders";
import { startSite } from "../test/browser/site";
import { Visitor } from "../test/browser/visitor";

async function main(): Promise<void> {
  await using site = await startSite();
  const context = await site.browser.newContext({ viewport: { width: 1280, height: 720 } });
  const visitor = await Visitor.at(context, `${site.address}#example=calculator.y`);
  await visitor.fix(/Show this conflict/);
  await visitor.workbench.locator("td.conflict").first().waitFor();
  await visitor.workbench.locator("body").evaluate(() => scrollTo(0, 0));
  await visitor.page.mouse.move(0, 0);
  await visitor.page.screenshot({ path: path.join(CHECKOUT, "docs", "images", "playground.png") });
}

void main();
