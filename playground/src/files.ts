/** Opening and saving files. */

import { catalog } from "./catalog";
import type { Grammar } from "./links";
import { tidyName } from "./names";
import type { Server } from "./server";

interface Decoded {
  text: string;
  encoding: string;
  isDamaged: boolean;
}

/** Gives a warning too, if saving the text would not give the same bytes. */
export async function readFile(file: File, server: Server): Promise<[Grammar, string?]> {
  const name = tidyName(file.name);
  if (file.size > catalog.maxFileSize) {
    throw new Error(`the file has more than ${catalog.maxFileSize.toLocaleString("en")} bytes`);
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  const plain = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  // Most files are plain UTF-8, and need not wait for the server to load.
  if (!plain.includes("\ufffd") && !plain.includes("\0")) return [{ name, text: plain }];
  const { text, encoding, isDamaged } = await server.request<Decoded>("grammar-ls/decode", {
    bytes: bytes.toBase64(),
  });
  if (isDamaged) {
    const cause = `${name} has bytes that are not valid UTF-8.`;
    return [
      { name, text },
      `${cause} They are shown as \ufffd, and Save writes that in their place.`,
    ];
  }
  if (encoding === "utf-8") return [{ name, text: plain }];
  const guess = `${name} is not in UTF-8, and was read as ${encoding.toUpperCase()}.`;
  return [{ name, text }, `${guess} Check its special characters. Save writes UTF-8.`];
}

export function download(name: string, text: string): void {
  // Under a type of text, a browser would add its own suffix to the name.
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
