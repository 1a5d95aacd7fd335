// The boundary between the wasm and JavaScript.

import assert from "node:assert/strict";
import { truncateSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { decode, inspect } from "pixelrelic";
import { greyPicfile, makeTree, miff, plan9, printedBy } from "../support.mjs";

/** A file of `size` bytes that starts with `start`. The rest are zero, and take no room on disk. */
function sparseFile(t, start, size = start.length) {
  const path = join(makeTree(t, ["file", start]), "file");
  truncateSync(path, size);
  return pathToFileURL(path);
}

/**
 * Decodes in a new process. Returns the pixel at `index`, and the growth of wasm memory in bytes.
 */
function decodeAlone(url, index) {
  return printedBy(`
    const { instantiate } = WebAssembly;
    let memory;
    WebAssembly.instantiate = async (...args) => {
      const instance = await instantiate(...args);
      memory = instance.exports.memory;
      return instance;
    };
    const { decode, sniff } = await import("pixelrelic");
    await sniff(new Uint8Array(1));
    const before = memory.buffer.byteLength;
    const { data } = await decode(new URL(${JSON.stringify(url)}));
    const pixel = [...data.subarray(${4 * index}, ${4 * index + 4})];
    console.log(JSON.stringify([pixel, memory.buffer.byteLength - before]));`);
}

test("wasm memory does not grow with the picture", (t) => {
  const file = sparseFile(t, plan9("k8 0 0 4096 4096", []), 60 + 4096 * 4096);
  const [pixel, growth] = decodeAlone(file, 4096 * 4096 - 1);
  assert.deepEqual(pixel, [0, 0, 0, 255]);
  assert.ok(growth <= 1 << 20, `${growth}`);
});

test("neither a wrapper nor an orientation keeps the picture in wasm memory", (t) => {
  const levels = Buffer.alloc(4096 * 4096).fill(7, 0, 1);
  const file = miff("columns=4096 rows=4096 colorspace=Gray orientation=RightTop", levels);
  const [pixel, growth] = decodeAlone(sparseFile(t, gzipSync(file)), 4095);
  assert.deepEqual(pixel, [7, 7, 7, 255]);
  // The bound is an eighth of the picture. A band takes 3 MiB before rotation, and 3 MiB after.
  assert.ok(growth <= 8 << 20, `${growth}`);
});

test("offsets pass 4 GiB", async (t) => {
  const { frames } = await inspect(sparseFile(t, plan9("k8 0 0 100000 50000", []), 5e9 + 61));
  const { kind, start, end } = frames[0].sections.at(-1);
  assert.deepEqual([kind, start, end], ["trailing-bytes", 5e9 + 60, 5e9 + 61]);
});

test("a file that becomes shorter while it is read is an ordinary error", async (t) => {
  const url = sparseFile(t, greyPicfile(1000, 1000, 0));
  const onStart = () => truncateSync(url, 100);
  await assert.rejects(decode(url, { onStart }), { name: "Error", message: /has become shorter/ });
});

test("a read that fails rejects with what it threw", async () => {
  const file = Uint8Array.from(greyPicfile(1000, 1000, 0));
  const onStart = () => structuredClone(file.buffer, { transfer: [file.buffer] });
  await assert.rejects(decode(file, { onStart }), { name: "RangeError", message: /transferred/ });
});
