import assert from "node:assert/strict";
import { test } from "node:test";
import { decode, frames, inspect, sniff } from "pixelrelic";
import { collect, fixture, manifest, summarise } from "../support.mjs";

for (const { file, frames: expected, subfont } of manifest) {
  test(file, async () => {
    const bytes = fixture(file);
    const pictures = await collect(frames(bytes));
    assert.deepEqual(pictures.map(summarise), expected);
    assert.deepEqual(await decode(bytes, { frame: expected.length - 1 }), pictures.at(-1));

    const info = await inspect(bytes);
    const format = file.split(/[-/]/)[0];
    assert.deepEqual([await sniff(bytes.subarray(0, 4096)), info.format], [format, format]);
    assert.deepEqual(
      info.frames,
      pictures.map((picture) => picture.info),
    );
    for (const [key, value] of Object.entries(subfont ?? {}))
      assert.equal(info.subfont[key], value);

    const sections = info.frames.flatMap((frame) => frame.sections);
    const edges = [0, ...sections.map(({ end }) => end)];
    assert.deepEqual([...sections.map(({ start }) => start), bytes.length], edges);
  });
}
