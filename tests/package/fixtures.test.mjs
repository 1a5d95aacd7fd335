import assert from "node:assert/strict";
import { test } from "node:test";
import { decode, frames, inspect, sniff } from "pixelrelic";
import { collect, fixture, manifest, summarise } from "../support.mjs";

const AS_STORED = { orient: false };

for (const { file, frames: stored, coalesced, oriented, subfont } of manifest) {
  test(file, async () => {
    const bytes = fixture(file);
    const check = async (expected, options) => {
      const pictures = await collect(frames(bytes, options));
      assert.deepEqual(pictures.map(summarise), expected);
      const last = await decode(bytes, { ...options, frame: expected.length - 1 });
      assert.deepEqual(last, pictures.at(-1));
      return pictures;
    };
    const pictures = await check(stored, AS_STORED);
    if (coalesced) await check(coalesced, { coalesce: true });
    if (oriented) await check(oriented, {});

    const info = await inspect(bytes);
    const format = file.split("/")[0].replace("-historic", "");
    assert.deepEqual([await sniff(bytes.subarray(0, 4096)), info.format], [format, format]);
    assert.deepEqual(
      info.frames,
      pictures.map((picture) => picture.info),
    );
    for (const [key, value] of Object.entries(subfont ?? {}))
      assert.equal(info.subfont[key], value);

    for (const { name, start, end, meaning } of info.frames.flatMap((frame) => frame.fields)) {
      assert.ok(start < end && end <= bytes.length && /^[A-Z].*\.$/.test(meaning), name);
    }

    const sections = info.frames.flatMap((frame) => frame.sections);
    const edges = [0, ...sections.map(({ end }) => end)];
    assert.deepEqual([...sections.map(({ start }) => start), bytes.length], edges);
  });
}
