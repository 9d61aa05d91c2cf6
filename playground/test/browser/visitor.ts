/** What a visitor does and sees in one tab. */

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";

import type { BrowserContext, Locator, Page } from "playwright-core";

import { TIMEOUT_MS, until } from "../../../vscode-client/test/editor/editor";

export class Visitor {
  /** Uncaught errors, and requests to any other site. */
  readonly faults: string[] = [];

  private constructor(readonly page: Page) {}

  static async at(context: BrowserContext, address: string): Promise<Visitor> {
    const visitor = new Visitor(await context.newPage());
    const { page, faults } = visitor;
    page.setDefaultTimeout(TIMEOUT_MS);
    page.on("pageerror", (error) => {
      // Monaco leaves its own cancellations uncaught.
      if (error.name !== "Canceled") faults.push(error.stack ?? error.message);
    });
    page.on("request", (request) => {
      if (new URL(request.url()).origin !== new URL(address).origin) faults.push(request.url());
    });
    await page.goto(address);
    return visitor;
  }

  get workbench() {
    return this.page.frameLocator("#workbench");
  }

  get squiggles(): Locator {
    return this.page.locator(".squiggly-warning");
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true }).first();
  }

  async sees(selector: string, hasText: string | RegExp): Promise<void> {
    await this.page.locator(selector).filter({ hasText, visible: true }).first().waitFor();
  }

  /** Monaco draws only the lines in view, and in any order. */
  async seesText(wanted: string | RegExp): Promise<void> {
    await until(async () => {
      const lines = await this.page
        .locator("#editor .view-line")
        .evaluateAll((all) =>
          all
            .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
            .map((line) => line.textContent.replaceAll("\u00a0", " ")),
        );
      if (typeof wanted === "string") assert.equal(lines.join("\n"), wanted);
      else assert.match(lines.join("\n"), wanted);
    });
  }

  async write(text: string): Promise<void> {
    await this.page.locator("#editor .view-lines").click();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.press("Delete");
    await this.page.keyboard.insertText(text);
  }

  async open(name: string, content: string | Buffer): Promise<void> {
    const chooser = this.page.waitForEvent("filechooser");
    await this.button("Open").click();
    await (await chooser).setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  }

  async save(): Promise<[name: string, text: string]> {
    const started = this.page.waitForEvent("download");
    await this.page.keyboard.press("ControlOrMeta+s");
    const download = await started;
    return [download.suggestedFilename(), await readFile(await download.path(), "utf8")];
  }

  async share(): Promise<string> {
    await this.button("Share").click();
    await this.sees("#copied", /link/);
    const link = await this.page.getByRole("textbox", { name: "Link" }).inputValue();
    await this.page.keyboard.press("Escape");
    return link;
  }

  /** Opens the fixes of the first problem, and takes one. */
  async fix(title: RegExp): Promise<void> {
    await this.button("Fix…").click();
    const row = this.page.locator(".action-widget .monaco-list-row").filter({ hasText: title });
    // A sheet lies over the menu until the mouse has moved.
    await row.first().hover({ force: true });
    await row.first().click();
  }
}
