// The package's `convert`. The crate's tests cover the rules of what is kept and lost.

import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import {
  convert,
  convertFrames,
  decode,
  encode,
  frames,
  inspect,
  readChannel,
  toPng,
} from "pixelrelic";
import { PNG } from "pngjs";
import { collect, fixture, greyPicfile, manifest, miff, plan9, words } from "../support.mjs";

const film = Buffer.concat(
  [5, 6, 7].map((level) => miff(`columns=1 rows=1 delay=${level}`, [level, 0, 0])),
);
const kinds = ({ losses }) => losses.map(({ kind }) => kind);

async function storedSamples(file) {
  const planes = (await inspect(file)).frames.flatMap(({ channels }, frame) =>
    channels.map((_, index) => readChannel(file, index, { frame, orient: false })),
  );
  return (await Promise.all(planes)).map(({ name, data }) => ({ name, data }));
}

test("without keep, every fixture gives the bytes of toPng and encode", async () => {
  for (const { file: name } of manifest) {
    const file = fixture(name);
    const all = await collect(frames(fixture(name)));
    assert.deepEqual((await convert(file, { format: "png" })).bytes, await toPng(all[0]), name);
    for (const format of ["plan9", "picfile", "miff"]) {
      const expected = await encode(format === "miff" ? all : all[0], { format });
      assert.deepEqual((await convert(file, { format })).bytes, expected, `${name} as ${format}`);
    }
  }
});

test("with keep, every fixture has the same stored samples in its own format, or a loss", async () => {
  const LAYOUTS = {
    plan9: [{}, { compressed: true }],
    picfile: [{}],
    miff: [{}, { compression: "zip" }],
  };
  let exact = 0;
  for (const { file: name } of manifest) {
    const file = fixture(name);
    const { format } = await inspect(fixture(name));
    const before = await storedSamples(file);
    for (const layout of LAYOUTS[format] ?? []) {
      const { bytes, losses } = await convert(file, { format, keep: true, ...layout });
      // Without run-length encoding, opacity is stored as alpha, so the samples differ.
      if (layout.compression && (losses.length > 0 || before.at(-1).name === "opacity")) continue;
      assert.deepEqual([await storedSamples(bytes), losses], [before, []], name);
      exact++;
    }
  }
  assert.ok(exact > manifest.length);
});

test("a kept PNG is grey, in the fewest bits", async () => {
  for (const [file, depth, colorType, reds] of [
    [plan9("k1 0 0 2 1", [0x40]), 1, 0, [0, 255]],
    [plan9("k8 0 0 2 1", [17, 34]), 4, 0, [17, 34]],
    [plan9("k8 0 0 2 1", [17, 35]), 8, 0, [17, 35]],
    [miff("columns=2 rows=1 colorspace=Gray matte=True", [0, 9, 255, 255]), 8, 4, [0, 255]],
    [miff("columns=2 rows=1 colorspace=Gray depth=16", words(1, 300)), 16, 0, [1, 300]],
  ]) {
    const { bytes, losses } = await convert(file, { format: "png", keep: true });
    const png = PNG.sync.read(Buffer.from(bytes), { skipRescale: depth === 16 });
    assert.deepEqual(
      [png.depth, png.colorType, png.data[0], png.data[4], losses],
      [depth, colorType, ...reds, []],
    );
  }
});

test("frames are chosen by number, or all are taken together or apart", async () => {
  const redsOf = async ({ bytes }) => (await collect(frames(bytes))).map(({ data }) => data[0]);
  const first = await convert(film, { format: "picfile" });
  assert.deepEqual([await redsOf(first), kinds(first)], [[5], ["frames", "metadata"]]);
  assert.deepEqual(await redsOf(await convert(film, { format: "miff", frame: 1 })), [6]);
  assert.deepEqual(
    await redsOf(await convert(gzipSync(film), { format: "picfile", frame: "all" })),
    [5, 6, 7],
  );

  const apng = await convert(film, { format: "png", keep: true });
  const apart = await collect(convertFrames(apng.bytes, { format: "miff" }));
  assert.deepEqual(
    await Promise.all(apart.map(async (one) => [one.frame, ...(await redsOf(one))])),
    [
      [0, 5],
      [1, 6],
      [2, 7],
    ],
  );
});

test("a PNG is a source for convert alone", async () => {
  const png = await toPng(await decode(greyPicfile(1, 1, 9)));
  assert.deepEqual(
    [...(await decode((await convert(new Blob([png]), { format: "plan9" })).bytes)).data],
    [9, 9, 9, 255],
  );
  await assert.rejects(decode(png), { code: "unknown-format" });
});

test("it reports progress, warns, and stops when it is told to", async () => {
  const progress = [];
  const cut = film.subarray(0, -1);
  const converted = await convert(cut, {
    format: "miff",
    partial: true,
    onProgress: (...counts) => progress.push(counts),
  });
  assert.deepEqual(
    [kinds(converted), converted.warnings[0].frame, progress.at(-1)],
    [["damage"], 2, [cut.length, cut.length]],
  );

  const stop = new AbortController();
  const options = {
    format: "png",
    keep: true,
    signal: stop.signal,
    onProgress: () => stop.abort("enough"),
  };
  await assert.rejects(convert(film, options), (reason) => reason === "enough");
});

test("what cannot be done is refused with its cause, and the next call works", async () => {
  for (const [options, expected] of [
    [{ format: "gif" }, { name: "RangeError", message: /one of png, plan9, picfile, miff/ }],
    [
      { format: "png", chan: "k1" },
      { name: "RangeError", message: /png has no option chan/ },
    ],
    [
      { format: "plan9", chan: "q1" },
      { name: "RangeError", message: /descriptor "q1"/ },
    ],
    [
      { format: "miff", compression: "lzma" },
      { name: "RangeError", message: /none, rle, zip/ },
    ],
    [
      { format: "png", frame: 3 },
      { name: "RangeError", message: /no frame 3: the last is frame 2/ },
    ],
    [
      { format: "png", frame: -1 },
      { name: "RangeError", message: /whole number/ },
    ],
    [
      { format: "miff", limits: { maxFrames: 2 } },
      { name: "DecodeError", limit: "maxFrames" },
    ],
  ]) {
    await assert.rejects(convert(film, options), expected);
  }
  assert.deepEqual(
    (await convert(film, { format: "miff", keep: true })).bytes,
    new Uint8Array(film),
  );
});
