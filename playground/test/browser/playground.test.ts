import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { pathToFileURL } from "node:url";
import { deflateSync } from "node:zlib";

import type { BrowserContext } from "playwright-core";

import { CACHE } from "../../../vscode-client/scripts/folders";
import { until } from "../../../vscode-client/test/editor/editor";
import { SITE } from "../../scripts/folders";
import { MAX_FRAGMENT_LENGTH, toFragment } from "../../src/links";
import { type Site, startSite } from "./site";
import { Visitor } from "./visitor";

const LEFT_RECURSIVE = "E -> E + T | T\nT -> id | ( E )";
const REPAIRED = "E -> T E'\nE' -> + T E' | ε\nT -> id | ( E )";
const RUNTIME = "runtime/grammar_ls.zip";

let site: Site;
let context: BrowserContext;
let visitors: Visitor[];

async function visit(fragment = ""): Promise<Visitor> {
  const visitor = await Visitor.at(context, site.address + fragment);
  visitors.push(visitor);
  return visitor;
}

/** Python takes seconds to start, so a test that has no use for it leaves it out. */
function withoutChecker(): void {
  site.replaced.set("runtime/server.js", "// Never answers.");
}

before(async () => (site = await startSite()));
after(() => site[Symbol.asyncDispose]());
beforeEach(async () => {
  visitors = [];
  site.replaced.clear();
  context = await site.browser.newContext({ viewport: { width: 1400, height: 900 } });
});
afterEach(async ({ name }) => {
  const picture = path.join(CACHE, "screenshots", `playground-${name.replace(/\W+/g, "-")}.png`);
  await visitors.at(-1)?.page.screenshot({ path: picture });
  await context.close();
  assert.deepEqual(
    visitors.flatMap(({ faults }) => faults),
    [],
  );
});

test("see a squiggle, read the hover, apply the fix, open the workbench, and share", async () => {
  const visitor = await visit();
  await visitor.sees("#loading", /Loading|Starting/);
  await visitor.sees("#problems", /Left recursion: T/);
  await visitor.write(LEFT_RECURSIVE);
  await visitor.sees("#problems", /Left recursion: E.*line 1/);
  // The squiggle is drawn a moment after the list.
  await until(async () => {
    await visitor.squiggles.hover({ force: true, position: { x: 3, y: 8 } });
    assert.ok(await visitor.page.getByText("FOLLOW", { exact: true }).isVisible());
  });
  await visitor.sees(".monaco-hover", /Left recursion[^]*FIRST\s*\(\s*id[^]*FOLLOW/);

  await visitor.fix(/Eliminate left recursion/);
  await visitor.seesText(REPAIRED);
  await visitor.sees("#problems", "No problems found.");
  await visitor.sees("#status", "Textbook · LL(1): no conflicts · LALR(1): no conflicts");
  await visitor.page.keyboard.press("ControlOrMeta+z");
  await visitor.seesText(LEFT_RECURSIVE);
  await visitor.page.keyboard.press("ControlOrMeta+Shift+z");

  await visitor.workbench.getByRole("link", { name: "LL(1)", exact: true }).first().click();
  await visitor.workbench.locator("td").filter({ hasText: "E' → + T E'" }).first().waitFor();

  const link = await visitor.share();
  await context.close();
  context = await site.browser.newContext({ viewport: { width: 375, height: 700 } });
  const stranger = await visit(link.slice(site.address.length));
  await stranger.seesText(REPAIRED);
  await stranger.sees("#problems", "No problems found.");
  await stranger.button("Workbench").click();
  await stranger.workbench.getByRole("link", { name: "Diagrams" }).click();
  await stranger.workbench.locator("figure svg").first().waitFor();
  assert.equal(await stranger.page.evaluate(() => document.body.scrollWidth), 375);
});

test("a stranger's HTML stays text, and files open in any notation and encoding", async () => {
  const html = "<img src=x onerror=alert(1)>";
  const name = `${html}.html`;
  const text = `s ::= "${html}" | "${html}" <script> | "![a](x)"\n`;
  const visitor = await visit(await toFragment({ name, text }));
  const { page, workbench } = visitor;
  await visitor.sees("#problems", html);
  await page.locator("#problems button").first().click();
  await visitor.sees(".monaco-hover", html);
  for (const view of ["Sets", "LL(1)", "LR", "Diagrams"]) {
    await workbench.locator(".tabs").getByRole("link", { name: view, exact: true }).click();
    await workbench.locator(".tabs [aria-current]").filter({ hasText: view }).waitFor();
    await workbench.locator("main").filter({ hasText: "onerror" }).waitFor();
    assert.equal(await workbench.locator("body :is(img, script)").count(), 0);
  }
  await visitor.write(`${html} -> a`);
  await visitor.button("Gallery").click();
  await visitor.sees("#kept", `${name}.txt`);
  assert.equal(await page.locator("body :is(img:not(h1 *), script)").count(), 0);
  await page.keyboard.press("Escape");

  await visitor.open("old.bnf", Buffer.from("S -> gr\xf6\xdfer S | a", "latin1"));
  await visitor.sees("#notices", /old.bnf is not in UTF-8, and was read as CP1252/);
  assert.deepEqual(await visitor.save(), ["old.bnf", "S -> größer S | a"]);
  await visitor.open("torn.bnf", Buffer.concat([Buffer.from("S → ε | α"), Buffer.from([0xff])]));
  await visitor.sees("#notices", /torn.bnf has bytes that are not valid UTF-8/);
  await visitor.open("picture.png", Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)));
  await visitor.sees("#notices", "Cannot open picture.png: this is a binary file, not text.");

  await visitor.open(
    "notes.txt",
    "The grammar below is for the second week of class.\n\nS -> aS | b",
  );
  await visitor.sees("#editor .unread", /second.week/);
  await page.locator("#status").click();
  await workbench.getByRole("button", { name: "Change" }).first().click();
  await visitor.seesText(/grammar-ls: notation=textbook/);
  await visitor.open("empty.md", "# Nothing here");
  await visitor.sees("#problems", "No rules found");
  await visitor.open("list.txt", 'list = item *("," item)\nitem = "a"\n');
  await page.getByLabel("Notation").selectOption("ABNF");
  await visitor.sees("#status", /^ABNF/);
  assert.equal(await page.getByLabel("File name").inputValue(), "list.abnf");
});

test("the text is kept, and no link, example or other tab destroys it", async () => {
  withoutChecker();
  const visitor = await visit();
  await visitor.seesText(/^# Expressions/);
  await visitor.write("mine -> a");
  await visitor.page.reload();
  await visitor.seesText("mine -> a");

  const other = await visit();
  await other.seesText("mine -> a");
  await other.write("mine -> b");
  await other.button("Gallery").click();
  await visitor.write("mine -> c");

  await visitor.page.goto(
    site.address + (await toFragment({ name: "x.bnf", text: "theirs -> a" })),
  );
  await visitor.seesText("theirs -> a");
  await visitor.write("theirs -> b");
  await visitor.button("Gallery").click();
  await visitor.button(/^Calculator/).click();
  await visitor.seesText(/%token NUMBER/);
  await visitor.page.goBack();
  await visitor.seesText("theirs -> b");

  await visitor.button("Gallery").click();
  const kept = await visitor.page.locator("#kept code").allTextContents();
  assert.deepEqual(kept, ["theirs -> b", "mine -> c", "mine -> b"]);

  await visitor.button(/mine -> b/).click();
  await visitor.page.evaluate("Storage.prototype.setItem = () => { throw Error('full'); }; 0");
  await visitor.write("mine -> d");
  await visitor.sees("#notices", /cannot keep your text/);
});

test("a file is saved as it was opened, and what changes is told", async () => {
  withoutChecker();
  const visitor = await visit();
  const text = "\ufeff%%\r\ns: 'ε'\u2028 ;\r\n";
  await visitor.open("Parser.YY", text);
  await visitor.seesText(/^%%/);
  assert.equal(await visitor.page.getByLabel("Notation").inputValue(), "yacc");
  assert.deepEqual(await visitor.save(), ["Parser.YY", text]);
  await visitor.open("mixed.bnf", "S -> A\nA -> B\r\nB -> b\n");
  await visitor.sees("#notices", /mixed or unusual line ends/);
  await visitor.open("large.bnf", "a".repeat(4_000_001));
  await visitor.sees("#notices", /more than 4,000,000 bytes/);
  await visitor.seesText(/^S -> A/);
});

test("a link that is too large or broken is refused, and the visitor's text stays", async () => {
  withoutChecker();
  const visitor = await visit();
  await visitor.seesText(/^# Expressions/);
  await visitor.write("mine -> a");
  const whole = await toFragment({ name: "x.bnf", text: LEFT_RECURSIVE });
  for (const [fragment, refusal] of [
    [whole.padEnd(MAX_FRAGMENT_LENGTH + 1, "A"), /longer than 64,000 characters/],
    [whole.slice(0, -5), /damaged/],
    [
      `#grammar=${deflateSync(Buffer.alloc(40e6, "a")).toString("base64url")}`,
      /more than 1,000,000/,
    ],
  ] as const) {
    await visitor.page.goto(site.address + fragment);
    await visitor.sees("#notices", refusal);
    await visitor.seesText("mine -> a");
  }
});

test("colours, themes and the keyboard", async () => {
  withoutChecker();
  const visitor = await visit("#example=calculator.y");
  const { page } = visitor;
  const keyword = page.locator("#editor .view-line span span", { hasText: /^%token$/ });
  const coloursAre = (wanted: string[]) =>
    until(async () => {
      const paper = visitor.workbench.locator("body");
      const found = [
        await keyword.evaluate((span) => getComputedStyle(span).color),
        await paper.evaluate((body) => getComputedStyle(body).backgroundColor),
      ];
      assert.deepEqual(found, wanted);
    });
  const light = ["rgb(160, 37, 143)", "rgb(255, 255, 255)"];
  await coloursAre(light);
  await page.emulateMedia({ colorScheme: "dark" });
  await coloursAre(["rgb(231, 155, 220)", "rgb(27, 29, 33)"]);
  await visitor.button("Dark theme").press("Enter");
  await page.reload();
  await coloursAre(light);

  await visitor.write("a");
  await page.keyboard.press("Tab");
  await visitor.seesText(/^a +$/);
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  assert.equal(await page.locator("#divider:focus").getAttribute("aria-valuenow"), "50");
});

test("what cannot load is told, and can be tried again", async () => {
  site.replaced.set("main.js", null);
  const visitor = await visit();
  await visitor.sees("#notices", "The editor could not be loaded.");
  site.replaced.clear();
  site.replaced.set(RUNTIME, null);
  await visitor.button("Try again").click();
  await visitor.sees("#notices", "grammar_ls.zip could not be fetched");
  site.replaced.set(RUNTIME, "<h1>Not found</h1>");
  await visitor.button("Try again").click();
  await visitor.sees("#notices", "grammar_ls.zip is damaged");
  site.replaced.clear();
  await visitor.button("Try again").click();
  await visitor.squiggles.first().waitFor();

  await visitor.write("S -> a");
  await visitor.sees("#problems", "No problems found.");
  for (const worker of visitor.page.workers().filter((one) => one.url().endsWith("/server.js"))) {
    // The server's thread is the one with no name. The error ends both, so neither need answer.
    void worker.evaluate("self.name || reportError(Error('A fatal error'))").catch(() => null);
  }
  await visitor.sees("#loading", /checker/);
  await visitor.write(LEFT_RECURSIVE);
  await visitor.sees("#problems", /Left recursion/);
  // The faults so far are the ones that this test made.
  visitor.faults.length = 0;

  const fromDisk = await context.newPage();
  await fromDisk.goto(pathToFileURL(path.join(SITE, "index.html")).href);
  await fromDisk.getByText("straight from the disk").waitFor();
});

test("the folder carries the licences of what it bundles", () => {
  const notices = readFileSync(path.join(SITE, "THIRD-PARTY.txt"), "utf8");
  const works = "monaco-editor marked DOMPurify Codicons Oniguruma Graphviz Pyodide CPython pygls";
  for (const work of works.split(" ")) assert.ok(notices.includes(work), work);
});
