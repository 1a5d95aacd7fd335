// Warnings, errors, sections and channels as data.

import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { DecodeError, decode, frames, inspect, readPixel } from "pixelrelic";
import { collect, greyPicfile, miff, picfile } from "../support.mjs";

const PARTIAL = { partial: true };
const dot = miff("columns=1 rows=1", [1, 2, 3]);
const badIndex = miff("columns=2 rows=1 class=PseudoClass colors=1", [9, 9, 9, 0, 1]);
const badHeader = miff("rows=1", []);
const about = ({ warnings }) => warnings.map(({ kind, frame }) => [kind, frame]);

test("a warning has its kind, its cause and the frame that it is about", async () => {
  const file = Buffer.concat([badIndex, badHeader]);
  const [own, ahead] = (await decode(file, PARTIAL)).warnings;
  const reason = "pixel 1,0 has an index outside the colormap";
  const offset = badIndex.length - 1;
  assert.deepEqual(own, {
    kind: "corrupt",
    message: `${reason} (at byte ${offset})`,
    reason,
    offset,
    frame: 0,
  });
  assert.deepEqual([ahead.reason, ahead.frame], ['the header has no "columns"', 1]);
});

test("a damaged first header is reported with the picture after it, under its own number", async () => {
  const file = Buffer.concat([badHeader, dot, dot.subarray(0, -1)]);
  const pictures = await collect(frames(file, PARTIAL));
  assert.deepEqual(pictures.map(about), [[["corrupt", 0]], [["truncated", 2]]]);
  assert.deepEqual(about(await inspect(file, PARTIAL)), pictures.flatMap(about));
});

test("a warning about a wrapper has no frame", async () => {
  const { warnings } = await decode(gzipSync(dot).subarray(0, -4), PARTIAL);
  assert.deepEqual(
    warnings.map((warning) => [warning.kind, "frame" in warning]),
    [["truncated", false]],
  );
});

test("a limit error names its limit, and one for lack of memory names none", async () => {
  const file = greyPicfile(2, 2, 0);
  const reason = "the file has more than 3 pixels in a frame";
  const message = `${reason}; raise limits.maxPixels to read it (at byte 0)`;
  await assert.rejects(decode(file, { limits: { maxPixels: 3 } }), {
    limit: "maxPixels",
    reason,
    message,
  });
  await assert.rejects(inspect(file, { limits: { maxFields: 1 } }), { limit: "maxFields" });
  const tooWide = miff("columns=5000000000 rows=1", []);
  await assert.rejects(decode(tooWide), { code: "limit", limit: undefined });
});

test("an error that a caller makes has its message as its reason", () => {
  assert.equal(new DecodeError("corrupt", "why", 3).reason, "why");
});

test("a sample has the kind of its channel", async () => {
  const samples = await readPixel(
    picfile("dump", "WINDOW=0 0 1 1\nNCHAN=3\nCHAN=rzq", [1, 2, 3]),
    0,
    0,
  );
  assert.deepEqual(
    samples.map(({ kind, name }) => `${kind} ${name}`),
    ["gray gray", "depth z", "extra q"],
  );
});
