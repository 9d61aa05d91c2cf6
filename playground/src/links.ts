/**
 * Share links: `#name=NAME&grammar=TEXT`, where TEXT is UTF-8, packed by zlib, in URL-safe base64.
 * Links that people have sent must go on opening, so the format only grows.
 */

export interface Grammar {
  name: string;
  text: string;
}

export const MAX_FRAGMENT_LENGTH = 64_000;
export const MAX_SHARED_BYTES = 1_000_000;
/** A slice is unpacked whole, to at most 1,032 times its size. */
const SLICE_BYTES = 256;
const BASE64 = { alphabet: "base64url", omitPadding: true } as const;

const count = (number: number) => number.toLocaleString("en");

export async function toFragment({ name, text }: Grammar): Promise<string> {
  const blob = new Blob([text]);
  if (blob.size <= MAX_SHARED_BYTES) {
    const packed = new Response(blob.stream().pipeThrough(new CompressionStream("deflate")));
    const grammar = (await packed.bytes()).toBase64(BASE64);
    const fragment = `#${new URLSearchParams({ name, grammar })}`;
    if (fragment.length <= MAX_FRAGMENT_LENGTH) return fragment;
  }
  throw new Error("This grammar is too large for a link. Save it, and send the file.");
}

export async function fromFragment(fragment: string): Promise<Grammar> {
  if (fragment.length > MAX_FRAGMENT_LENGTH) {
    throw new Error(
      `This link was not opened, because it is longer than ${count(MAX_FRAGMENT_LENGTH)} characters.`,
    );
  }
  const fields = new URLSearchParams(fragment.slice(1));
  let text;
  try {
    text = await unpack(Uint8Array.fromBase64(fields.get("grammar") ?? "", BASE64));
  } catch {
    throw new Error("This link is damaged. Perhaps a part of it was lost when it was copied.");
  }
  if (text === undefined) {
    throw new Error(
      `This link was not opened, because its grammar has more than ${count(MAX_SHARED_BYTES)} bytes.`,
    );
  }
  return { name: fields.get("name") ?? "", text };
}

/** Stops with no text as soon as there is too much. */
async function unpack(packed: Uint8Array): Promise<string | undefined> {
  let offset = 0;
  const slices = new ReadableStream<BufferSource>({
    pull(controller) {
      if (offset >= packed.length) controller.close();
      else controller.enqueue(packed.slice(offset, (offset += SLICE_BYTES)));
    },
  });
  const reader = slices.pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  let [text, size] = ["", 0];
  for (;;) {
    const { value } = await reader.read();
    if (!value) return text + decoder.decode();
    if ((size += value.length) > MAX_SHARED_BYTES) {
      await reader.cancel();
      return undefined;
    }
    text += decoder.decode(value, { stream: true });
  }
}
