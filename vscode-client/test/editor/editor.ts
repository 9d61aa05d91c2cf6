/** What a user does and sees in the editor. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import type { FrameLocator, Locator, Page } from "playwright-core";

export const TIMEOUT_MS = 120_000;
/** For a step that the editor may drop, and that is then tried again. */
const ATTEMPT = { timeout: 8_000 };

/** Repeats `attempt` until it stops throwing, and gives its result. */
export async function until<T>(attempt: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + TIMEOUT_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(200);
    }
  }
}

export class Editor {
  constructor(
    readonly page: Page,
    readonly workspace: string,
  ) {}

  /** The text editor that has, or last had, the focus. */
  get pane(): Locator {
    return this.page.locator(".editor-group-container.active .editor-instance > .monaco-editor");
  }

  get statusItem(): Locator {
    return this.page.locator('[id="grammar-ls.grammar-ls.status"]');
  }

  /** The page inside the one webview that is open. */
  get webview(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  squiggles(severity: "error" | "warning" | "info"): Locator {
    return this.pane.locator(`.squiggly-${severity}`);
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator(".notification-toast").filter({ hasText: text });
  }

  /** Writes a file in the workspace, and opens it in the active group. */
  async open(name: string, text: string): Promise<void> {
    const file = path.join(this.workspace, name);
    writeFileSync(file, text);
    await this.pickFromQuickOpen(file, name);
    await this.waitForText(text);
  }

  /** Runs a command by its title in the palette. */
  async run(title: string): Promise<void> {
    await this.pickFromQuickOpen(`>${title}`, title);
  }

  /** Chooses from the list that a command has opened. */
  async pick(label: string): Promise<void> {
    await this.page.locator(".quick-input-box input").fill(label);
    await this.row(label).dispatchEvent("click");
  }

  async type(text: string): Promise<void> {
    await this.focused();
    await this.page.keyboard.type(text);
  }

  /** The ids of the language servers that this editor has started. */
  serverProcesses(): number[] {
    const ownFolder = path.dirname(this.workspace);
    return execFileSync("ps", ["-A", "-ww", "-o", "pid=,args="], { encoding: "utf8" })
      .split("\n")
      .filter((line) => line.includes(ownFolder) && /launcher\.py$|server\.mjs /.test(line))
      .map((line) => parseInt(line));
  }

  /** Replaces the workspace's settings, by editing and saving them. */
  async configure(settings: Record<string, unknown>): Promise<void> {
    const text = JSON.stringify(settings);
    const tab = this.page.locator('.tab.active[data-resource-name="settings.json"]');
    await this.run("Preferences: Open Workspace Settings (JSON)");
    await tab.waitFor();
    await this.focused();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
    await this.waitForText(text);
    await this.page.keyboard.press("ControlOrMeta+s");
    await tab.and(this.page.locator(":not(.dirty)")).waitFor();
    await tab.getByRole("button", { name: /^Close/ }).dispatchEvent("click");
    await tab.waitFor({ state: "detached" });
  }

  /** The lines on the screen. */
  async text(): Promise<string> {
    const lines = await this.pane
      .locator(".view-lines > .view-line")
      .evaluateAll((elements: HTMLElement[]) =>
        elements
          .sort((one, other) => one.offsetTop - other.offsetTop)
          .map((element) => element.textContent),
      );
    return lines.join("\n").replaceAll("\u00a0", " ");
  }

  async waitForText(expected: string | RegExp): Promise<void> {
    await until(async () => {
      const text = await this.text();
      if (typeof expected === "string") assert.equal(text, expected);
      else assert.match(text, expected);
    });
  }

  async waitForStatus(expected: string): Promise<void> {
    await until(async () => {
      assert.equal((await this.statusItem.innerText(ATTEMPT)).trim(), expected);
      assert.equal(await this.statusItem.locator(".codicon-loading").count(), 0);
    });
  }

  async statusTooltip(): Promise<string> {
    return (await this.statusItem.getAttribute("aria-label")) ?? "";
  }

  /** Puts the cursor there. Both count from 1. */
  async goTo(line: number, column: number): Promise<void> {
    await this.pickFromQuickOpen(`:${line}:${column}`, new RegExp(`line ${line}\\b`, "i"));
    await this.page.getByText(`Ln ${line}, Col ${column}`).waitFor();
  }

  /** The text of the hover at the cursor, once it matches. */
  async hover(expected: RegExp): Promise<string> {
    return until(async () => {
      await this.page.keyboard.press("Escape");
      await this.run("Show or Focus Hover");
      const hover = this.page.locator(".monaco-hover:visible").filter({ hasText: expected });
      return hover.innerText(ATTEMPT);
    });
  }

  /** Applies the code action at the cursor that has such a title. */
  async quickFix(title: RegExp): Promise<void> {
    const action = this.page.locator(".action-widget .monaco-list-row").filter({ hasText: title });
    await until(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.locator(".action-widget").waitFor({ state: "hidden", ...ATTEMPT });
      await this.run("Quick Fix...");
      await action.first().waitFor(ATTEMPT);
    });
    // A layer covers the menu until the pointer moves.
    await action.first().hover({ force: true });
    await action.first().click();
    await this.page.mouse.move(0, 0);
  }

  private focused(): Promise<void> {
    return this.pane.and(this.page.locator(".focused")).waitFor();
  }

  private row(label: string | RegExp): Locator {
    const exact = typeof label === "string";
    const name = this.page
      .locator(".label-name")
      .filter({ has: this.page.getByText(label, { exact }) });
    return this.page.locator(".quick-input-list .monaco-list-row").filter({ has: name }).first();
  }

  /** Commands and files appear a moment after the editor starts, so this looks again. */
  private async pickFromQuickOpen(query: string, label: string | RegExp): Promise<void> {
    await until(async () => {
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(query, ATTEMPT);
      // Not the real pointer, which would raise tooltips over the rows.
      await this.row(label).dispatchEvent("click", {}, ATTEMPT);
    });
  }
}
