/** The built folder on a plain static host, under a sub-path, in a Chromium with no other network. */

import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";

import type { Browser } from "playwright-core";

import { launchChromium } from "../../../vscode-client/test/editor/chromium";
import { SITE } from "../../scripts/folders";

const SUB_PATH = "/courses/compilers/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".js": "text/javascript",
};

export interface Site extends AsyncDisposable {
  address: string;
  browser: Browser;
  /** Files that the host gives other bytes for, or with null, does not have. */
  replaced: Map<string, string | null>;
}

export async function startSite(): Promise<Site> {
  if (!existsSync(SITE)) throw new Error("Run `scripts/release playground` first.");
  const replaced = new Map<string, string | null>();
  const read = async (url: string) => {
    if (!url.startsWith(SUB_PATH)) return null;
    const name = url.slice(SUB_PATH.length) || "index.html";
    return replaced.has(name)
      ? replaced.get(name)
      : readFile(path.join(SITE, name)).catch(() => null);
  };
  const browser = await launchChromium();
  const host = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "", "http://127.0.0.1");
    const type = TYPES[path.extname(pathname) || ".html"] ?? "application/octet-stream";
    void read(pathname).then((body) =>
      response.writeHead(body ? 200 : 404, { "Content-Type": type }).end(body),
    );
  });
  await once(host.listen(0, "127.0.0.1"), "listening");
  return {
    address: `http://127.0.0.1:${(host.address() as AddressInfo).port}${SUB_PATH}`,
    browser,
    replaced,
    async [Symbol.asyncDispose]() {
      await browser.close();
      await host[Symbol.asyncDispose]();
    },
  };
}
