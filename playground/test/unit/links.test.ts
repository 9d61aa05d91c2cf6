import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { deflateSync, inflateSync } from "node:zlib";

import { fromFragment, MAX_FRAGMENT_LENGTH, MAX_SHARED_BYTES, toFragment } from "../../src/links";

const linkTo = (text: string | Buffer) => `#grammar=${deflateSync(text).toString("base64url")}`;

test("a link holds the name and the exact text, as zlib packs it", async () => {
  for (const text of ["", "S → a | ε\r\n", "\ufeff表达式 -> 𝔸 \0", "ε".repeat(300_000)]) {
    const grammar = { name: "a & b #1 + c.y++", text };
    const fragment = await toFragment(grammar);
    assert.deepEqual(await fromFragment(fragment), grammar);
    const packed = new URLSearchParams(fragment.slice(1)).get("grammar") ?? "";
    assert.equal(inflateSync(Buffer.from(packed, "base64url")).toString(), text);
  }
});

test("a link of the first release opens", async () => {
  assert.deepEqual(await fromFragment("#name=a.bnf&grammar=eJwLVtC1U0hUCFaoUTi3lQsAGnYEHA"), {
    name: "a.bnf",
    text: "S -> a S | ε\n",
  });
});

test("a link that is cut anywhere, or that holds no text, is damaged", async () => {
  const whole = linkTo("E -> E + T | T\nT -> id");
  for (let end = 1; end < whole.length; end++) {
    await assert.rejects(fromFragment(whole.slice(0, end)), /damaged/);
  }
  await assert.rejects(fromFragment("#grammar=%%%"), /damaged/);
  await assert.rejects(fromFragment(linkTo(Buffer.from([0x53, 0xff]))), /damaged/);
});

test("a long link is refused before it is unpacked", async ({ mock }) => {
  const unpacker = mock.method(globalThis, "DecompressionStream");
  const padded = (length: number) => `${linkTo("S -> a")}&more=`.padEnd(length, "x");
  await assert.rejects(fromFragment(padded(MAX_FRAGMENT_LENGTH + 1)), /longer than 64,000/);
  assert.equal(unpacker.mock.callCount(), 0);
  assert.equal((await fromFragment(padded(MAX_FRAGMENT_LENGTH))).text, "S -> a");
  assert.equal(unpacker.mock.callCount(), 1);
});

test("unpacking stops at the limit", async () => {
  const full = "a".repeat(MAX_SHARED_BYTES);
  assert.equal((await fromFragment(linkTo(full))).text, full);
  await assert.rejects(fromFragment(linkTo(`${full}a`)), /more than 1,000,000 bytes/);
  // The damage at its end is never reached.
  await assert.rejects(fromFragment(linkTo(full.repeat(40)).slice(0, -8)), /more than/);
});

test("no link is made that would be refused", async () => {
  const noise = createHash("shake256", { outputLength: MAX_FRAGMENT_LENGTH }).digest("hex");
  for (const text of [noise, "a".repeat(MAX_SHARED_BYTES + 1)]) {
    await assert.rejects(toFragment({ name: "a.bnf", text }), /too large for a link/);
  }
});
