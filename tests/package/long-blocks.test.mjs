// bzip2 blocks that grow past 900 KB, as GraphicsMagick writes them for noise.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { decode, frames, sniff } from "pixelrelic";
import { ensureMagicks } from "../../scripts/setup/magick.mjs";
import { collect, makeTree, paint, seededBytes, summarise } from "../support.mjs";

/** What GraphicsMagick writes for these RGB samples. */
async function writtenByGm(folder, name, size, samples, ...flags) {
  const [program, verb] = (await ensureMagicks()).GraphicsMagick;
  const path = join(folder, name);
  const input = ["-size", size, "-depth", "8", "rgb:-"];
  execFileSync(program, [verb, ...input, "-quality", "90", ...flags, path], { input: samples });
  return readFileSync(path);
}

/** Noise that bzip2 enlarges past 900 KB. */
const noise = Buffer.alloc(3 * 300_000).map(seededBytes(1));
const asPicture = (width, samples) =>
  summarise(
    paint(width, samples.length / 3 / width, (at) => [
      ...samples.subarray(3 * at, 3 * at + 3),
      255,
    ]),
  );

test("a bzip2 wrapper with a long block is sniffed and opened", async (t) => {
  const file = await writtenByGm(makeTree(t), "x.miff.bz2", "600x500", noise);
  assert.equal(await sniff(file), "miff");
  assert.deepEqual(summarise(await decode(file)), asPicture(600, noise));
});

test("a long block is read in the middle of a frame", async (t) => {
  // Each row is a block, and only the second is long.
  const samples = Buffer.concat([Buffer.alloc(noise.length, 7), noise]);
  const file = await writtenByGm(makeTree(t), "x.miff", "300000x2", samples, "-compress", "BZip");
  assert.deepEqual(summarise(await decode(file)), asPicture(300_000, samples));
});

test("a frame keeps its info when a long block follows a pause", async (t) => {
  const folder = makeTree(t);
  const small = await writtenByGm(folder, "small.miff.bz2", "4x4", Buffer.alloc(48, 7));
  const large = await writtenByGm(folder, "large.miff.bz2", "600x500", noise);
  async function* pausing() {
    yield small;
    await sleep(300);
    yield large;
  }
  const infos = async (source) => (await collect(frames(source))).map(({ info }) => info);
  const streamed = await infos(pausing());
  assert.deepEqual([streamed[0].width, streamed[1].width], [4, 600]);
  assert.deepEqual(streamed, await infos(Buffer.concat([small, large])));
});
