// The rough test that decides whether `pixelrelic/images` loads the decoders.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fixture, manifest, miff } from "../support.mjs";
import { source } from "./support.mjs";

const { mayBeOwnFormat } = await source("images/first-bytes.ts");

const passes = (content, options) => mayBeOwnFormat(new Response(content, options));

test("every fixture that can be read passes", async () => {
  for (const { file } of manifest.filter(({ frames, font }) => frames || font))
    assert.equal(await passes(fixture(file)), true, file);
});

test("a MIFF passes behind a long comment, and can then be read from its start", async () => {
  const file = Buffer.concat([Buffer.from(`{${"long ".repeat(9000)}}\n`), miff("", [])]);
  const response = new Response(file);
  assert.equal(await mayBeOwnFormat(response), true);
  assert.deepEqual(Buffer.from(await response.arrayBuffer()), file);
});

test("web images, pages, prose and error answers do not pass", async () => {
  const others = [
    "",
    "\x89PNG\r\n\x1a\n\0\0\0 id=ImageMagick",
    "GIF89a\x01\0 0x1234,",
    ' <svg fill="0x1234"/>',
    "Not Found",
    '{"error": 404}',
  ];
  for (const text of others) assert.equal(await passes(Buffer.from(text, "latin1")), false, text);
  assert.equal(await passes(miff("", []), { status: 404 }), false);
});

test("an endless download of another kind is given up", async () => {
  for (const byte of [0, 65]) {
    const body = new ReadableStream({ pull: (stream) => stream.enqueue(Buffer.alloc(1000, byte)) });
    assert.equal(await passes(body), false);
  }
});
