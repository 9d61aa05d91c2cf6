/** Prints the time from the start of the page's load to the editor, and to the first squiggle. */

import { startSite } from "../test/browser/site";

const RUNS = 5;

/** Runs in the page, before its own scripts. */
const WATCH = `window.times = new Promise((resolve) => {
  let editor;
  new MutationObserver(() => {
    if (document.querySelector(".view-line span")) editor ??= performance.now();
    if (document.querySelector(".squiggly-warning")) resolve([editor, performance.now()]);
  }).observe(document, { childList: true, subtree: true });
}); 0`;

function summary(times: number[]): string {
  const sorted = times.toSorted((a, b) => a - b).map((ms) => (ms / 1000).toFixed(2));
  return `${sorted[Math.floor(sorted.length / 2)] ?? ""} s (median of ${sorted.join(", ")})`;
}

async function main(): Promise<void> {
  await using site = await startSite();
  const runs: [editor: number, squiggle: number][] = [];
  while (runs.length < RUNS) {
    await using context = await site.browser.newContext();
    await context.addInitScript(WATCH);
    const page = await context.newPage();
    await page.goto(`${site.address}#example=expressions.bnf`);
    runs.push(await page.evaluate("window.times"));
  }
  console.log(`Chromium ${site.browser.version()}, from 127.0.0.1, with an empty cache each time`);
  console.log(`editor:           ${summary(runs.map(([editor]) => editor))}`);
  console.log(`first diagnostic: ${summary(runs.map(([, squiggle]) => squiggle))}`);
}

void main();
