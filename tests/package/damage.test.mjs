// Damaged files among valid ones. The rules of recovery themselves are tested in Rust.

import assert from "node:assert/strict";
import { test } from "node:test";
import { decode, frames, inspect, readChannel } from "pixelrelic";
import { collect, fixture, greyPicfile, manifest, miff, summarise } from "../support.mjs";

const PARTIAL = { partial: true };

const dot = (red, keys = "") => miff(`columns=1 rows=1 ${keys}`, [red, 0, 0]);
const badPixels = miff("columns=1 rows=1 compression=Zip", Buffer.from("\0\0\0\x03bad"));
const badHeader = miff("rows=1", []);

test("a frame has the same number everywhere, whatever damage precedes it", async () => {
  const file = Buffer.concat([badHeader, dot(1), badPixels, badHeader, dot(4)]);
  assert.equal((await inspect(file, PARTIAL)).frames.length, 5);
  for (const coalesce of [false, true]) {
    const at = (frame) => decode(file, { frame, coalesce, partial: true });
    assert.deepEqual([(await at(1)).data[0], (await at(4)).data[0]], [1, 4]);
    assert.equal((await at(2)).info.isIncomplete, true);
    await assert.rejects(at(0), { code: "corrupt", offset: 0 });
    await assert.rejects(at(3), { code: "corrupt", message: /"columns"/ });
    await assert.rejects(at(5), RangeError);
  }
  assert.equal((await readChannel(file, "red", { frame: 4, partial: true })).data[0], 4);
  await assert.rejects(decode(file, { frame: 4 }), { code: "corrupt" });
});

test("frames passes over a damaged header", async () => {
  const file = Buffer.concat([dot(1), badHeader, dot(0, "colorspace=XYZ"), badHeader, dot(5)]);
  const pictures = await collect(frames(file, PARTIAL));
  assert.deepEqual(
    pictures.map(({ frame, data, warnings }) => [frame, data[0], warnings.length > 0]),
    [
      [0, 1, true],
      [2, 0, true],
      [4, 5, false],
    ],
  );
});

test("with partial, a frame of an unknown type does not hide those after it", async () => {
  const file = Buffer.concat([1, 2, 3].map((level) => greyPicfile(1, 1, level)));
  file.write("X", file.length / 3 + "TYPE=".length);
  assert.equal((await inspect(file, PARTIAL)).frames.length, 3);
  assert.equal((await decode(file, { frame: 2, partial: true })).data[0], 3);
  await assert.rejects(decode(file, { frame: 2 }), { code: "unsupported" });
});

test("damage that hides the frame asked for is the error", async () => {
  const cut = Buffer.concat([dot(1), dot(2).subarray(0, -1)]);
  await assert.rejects(decode(cut, { frame: 2, partial: true }), { code: "truncated" });
  await assert.rejects(collect(frames(badHeader, PARTIAL)), { code: "corrupt" });
});

test("calls that run together, fail or are aborted do not disturb each other", async () => {
  const calls = manifest.map(async ({ file, frames: [expected] }) => {
    const bytes = fixture(file);
    const stop = new AbortController();
    const [whole, cut, aborted] = await Promise.allSettled([
      decode(bytes, { orient: false }),
      decode(bytes.subarray(0, 28)),
      decode(bytes, { signal: stop.signal, onStart: () => stop.abort() }),
    ]);
    assert.deepEqual(summarise(whole.value), expected, file);
    assert.deepEqual([cut.reason.name, aborted.reason.name], ["DecodeError", "AbortError"]);
  });
  await Promise.all(calls);
});
