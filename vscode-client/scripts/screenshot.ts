/** Takes every picture in docs/images, in a real VS Code, and renders the icon. */

import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";

import { type Editor, until } from "../test/editor/editor";
import { startEditor } from "../test/editor/harness";
import { CHECKOUT, CLIENT } from "./folders";

const LEFT_RECURSIVE = `Program -> Stmt ; Program | ε
Stmt -> id = Expr | print ( Expr )
Expr -> Expr + num | num | id`;

function example(name: string): string {
  return readFileSync(path.join(CHECKOUT, "examples", name), "utf8");
}

/** Saves the editors, without what is below `bottom`. */
async function save({ page }: Editor, name: string, bottom = Infinity): Promise<void> {
  const box = await page.locator(".part.editor").boundingBox();
  if (!box) throw new Error("No editor is on the screen.");
  await page.screenshot({
    path: path.join(CHECKOUT, "docs", "images", `${name}.png`),
    clip: { ...box, height: Math.min(box.height, bottom - box.y) },
  });
}

/** Saves the editors down to the end of an open hover or menu. */
async function saveWith(editor: Editor, name: string, selector: string): Promise<void> {
  const box = await editor.page.locator(`${selector}:visible`).first().boundingBox();
  if (!box) throw new Error(`${selector} is not on the screen.`);
  await save(editor, name, box.y + box.height + 12);
}

async function saveHover(editor: Editor, name: string, expected: RegExp): Promise<void> {
  await editor.hover(expected);
  const hover = editor.page.locator(".monaco-hover:visible");
  await hover.getByText("Checking for quick fixes").waitFor({ state: "hidden" });
  await saveWith(editor, name, ".monaco-hover");
  await editor.page.keyboard.press("Escape");
}

async function readme(editor: Editor): Promise<void> {
  await editor.open("program.bnf", LEFT_RECURSIVE);
  await editor.waitForStatus("Textbook · LL(1): left recursion · LALR(1): no conflicts");
  await editor.goTo(3, 10);
  await saveHover(editor, "editor", /Quick Fix/);
}

async function tutorial(editor: Editor): Promise<void> {
  await editor.open("first.bnf", example("tutorial/first.bnf"));
  await editor.waitForStatus("Textbook · LL(1): no conflicts · LALR(1): no conflicts");
  await editor.goTo(2, 1);
  await saveHover(editor, "sets", /FOLLOW/);

  await editor.open("ambiguous.bnf", example("tutorial/ambiguous.bnf"));
  await editor.goTo(3, 14);
  await saveHover(editor, "conflict", /Quick fix: /);

  const fix = editor.page.locator(".action-widget").getByText("precedence levels");
  await until(async () => {
    await editor.run("Quick Fix...");
    await fix.waitFor({ timeout: 8_000 });
  });
  await saveWith(editor, "quick-fix", ".action-widget");
  // A layer covers the menu until the pointer moves.
  await fix.hover({ force: true });
  await fix.click();
  await editor.waitForText(example("tutorial/levels.bnf"));
  await editor.waitForStatus("Textbook · LALR(1): no conflicts");
}

async function workbench(editor: Editor): Promise<void> {
  const { page, webview } = editor;
  const width = 1240;
  await page.setViewportSize({ width, height: 860 });
  await editor.run("Grammar: Open Workbench");
  await webview.locator("main").waitFor();
  await page.mouse.move(width / 2, 400);
  await page.mouse.down();
  await page.mouse.move(350, 400, { steps: 5 });
  await page.mouse.up();
  await webview.getByRole("link", { name: "Try a sentence" }).click();
  await webview.getByRole("textbox").fill("print id + id * id");
  await webview.getByRole("textbox").press("Enter");
  await webview.getByText("Accepted").first().waitFor();
  for (let step = 0; step < 12; step++) await webview.getByRole("button", { name: "Next" }).click();
  await save(editor, "workbench");
}

async function icon({ page }: Editor): Promise<void> {
  const browser = page.context().browser();
  const sheet = await browser?.newPage({ viewport: { width: 256, height: 256 } });
  await sheet?.goto(pathToFileURL(path.join(CLIENT, "icon.svg")).href);
  await sheet?.screenshot({ path: path.join(CLIENT, "icon.png"), omitBackground: true });
}

async function main(): Promise<void> {
  const session = await startEditor({
    window: { width: 900, height: 700, scale: 1.25 },
    settings: {
      "editor.fontSize": 13,
      "editor.occurrencesHighlight": "off",
      "editor.hover.above": false,
      "editor.scrollBeyondLastLine": false,
      "breadcrumbs.enabled": false,
      "workbench.activityBar.location": "hidden",
      "workbench.editor.showTabs": "single",
    },
  });
  try {
    await session.editor.run("View: Close Primary Side Bar");
    for (const scene of [readme, tutorial, workbench, icon]) await scene(session.editor);
  } finally {
    await session.close();
  }
}

void main();
