// `compare`. Its figures are checked against ImageMagick's in tests/unit/comparison.test.mjs.

import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { compare, convert, decode, encode, toPng } from "pixelrelic";
import {
  deepGrey,
  fixture,
  fixtureUrl,
  floats,
  manifest,
  miff,
  paint,
  picfile,
  plan9,
  seededBytes,
  words,
} from "../support.mjs";

const grey = (...levels) => plan9(`k8 0 0 ${levels.length} 1`, levels);
const sequence = (...frames) => Buffer.concat(frames);
const kindsOf = ({ notes }) => notes.map(({ kind }) => kind);
const inPieces = (bytes) =>
  Readable.from(
    Array.from({ length: Math.ceil(bytes.length / 3) }, (_, at) =>
      bytes.subarray(3 * at, 3 * at + 3),
    ),
  );

test("the figures are fractions of the range, with the place of the largest difference", async () => {
  const result = await compare(
    plan9("k8 0 0 2 2", [0, 10, 20, 30]),
    plan9("k8 0 0 2 2", [0, 13, 16, 30]),
  );
  const { rmse, psnr, ...exact } = result;
  const figures = { pixels: 4, differing: 2, largest: 4 / 255, at: { x: 0, y: 1 }, frame: 0 };
  assert.deepEqual(exact, { sameSize: true, frameCounts: [1, 1], ...figures, notes: [] });
  assert.ok(Math.abs(rmse - 2.5 / 255) < 1e-15);
  assert.ok(Math.abs(psnr - 20 * Math.log10(255 / 2.5)) < 1e-9);
});

test("every fixture is the same as itself, and as its PNG if that has lost no pixels", async () => {
  for (const { file } of manifest.filter(({ frames }) => frames?.length)) {
    const itself = await compare(fixture(file), fixtureUrl(file));
    assert.deepEqual(
      [itself.sameSize, itself.differing, itself.at, itself.psnr],
      [true, 0, undefined, Infinity],
      file,
    );
    const { bytes, losses } = await convert(fixture(file), { format: "png", keep: true });
    if (losses.some(({ kind }) => kind !== "metadata")) continue;
    // Dividing by alpha has rounded the colours of the PNG.
    const { sameSize, differing } = await compare(bytes, fixture(file), { tolerance: 0.5 / 255 });
    assert.deepEqual([sameSize, differing], [true, 0], file);
  }
});

test("the last of 16 bits counts, in a PNG too", async () => {
  const { bytes } = await convert(deepGrey(2, 1, [1000, 2000]), { format: "png", keep: true });
  const { differing, largest } = await compare(bytes, deepGrey(2, 1, [1000, 2001]));
  assert.deepEqual([differing, largest], [1, 1 / 65535]);
});

test("a difference of exactly the tolerance is within it, at any depth", async () => {
  const levels = Array.from({ length: 252 }, (_, level) => level);
  const brighter = levels.map((level) => level + 3);
  for (const other of [
    grey(...brighter),
    deepGrey(
      252,
      1,
      brighter.map((level) => 257 * level),
    ),
  ]) {
    const differing = async (tolerance) =>
      (await compare(grey(...levels), other, { tolerance })).differing;
    assert.deepEqual([await differing(3 / 255), await differing(2.999 / 255)], [0, 252]);
  }
});

test("NaN differs from a number at any tolerance, and not from NaN", async () => {
  const one = floats(3, 1, [Number.NaN, Infinity, Number.NaN]);
  const result = await compare(one, floats(3, 1, [Number.NaN, Infinity, 0.5]), { tolerance: 1 });
  assert.deepEqual([result.differing, result.largest], [1, 0]);
  assert.deepEqual(result.notFinite, { count: 1, frame: 0, at: { x: 2, y: 0 } });
});

test("integers are the same as their floats, under alpha too", async () => {
  const levels = Array.from({ length: 200 }, seededBytes(3));
  const integers = miff("columns=100 rows=1 colorspace=Gray matte=True", levels);
  const singles = floats(
    100,
    1,
    levels.map((level) => level / 255),
    "matte=True",
  );
  assert.equal((await compare(integers, singles)).differing, 0);
});

test("another size is told, and the pixels that both have are compared", async () => {
  const { sameSize, sizeMismatch, pixels, differing } = await compare(
    grey(1, 2, 3),
    plan9("k8 0 0 2 2", [1, 9, 0, 0]),
  );
  assert.deepEqual([sameSize, pixels, differing], [false, 2, 1]);
  assert.deepEqual(sizeMismatch, {
    frame: 0,
    a: { width: 3, height: 1 },
    b: { width: 2, height: 2 },
  });
});

test("all frames are compared and counted, unless one is chosen", async () => {
  const three = sequence(grey(1), grey(2), grey(3));
  const all = await compare(three, sequence(grey(1), grey(2), grey(8)));
  assert.deepEqual([all.sameSize, all.pixels, all.differing, all.frame], [true, 3, 1, 2]);
  for (const [a, b, counts] of [
    [three, grey(1), [3, 1]],
    [grey(1), three, [1, 3]],
  ]) {
    const { sameSize, frameCounts, differing } = await compare(a, b);
    assert.deepEqual([sameSize, frameCounts, differing], [false, counts, 0]);
  }
  const chosen = await compare(three, sequence(grey(7), grey(2)), { frame: 1 });
  assert.deepEqual([chosen.sameSize, chosen.pixels, chosen.differing], [true, 1, 0]);
  await assert.rejects(compare(three, grey(1), { frame: 1 }), { name: "RangeError", side: "b" });
});

test("a still PNG is compared with the chosen frame", async () => {
  const png = await toPng(await decode(grey(2)));
  assert.equal((await compare(png, sequence(grey(1), grey(2)), { frame: 1 })).differing, 0);
  await assert.rejects(compare(png, png, { frame: 1 }), RangeError);
});

test("an animation is composed to be compared with an animated PNG", async () => {
  const animation = fixture("miff/im7-anim-previous.miff");
  const { bytes } = await convert(animation, { format: "png", keep: true });
  for (const options of [{}, { frame: 2 }]) {
    const { sameSize, frameCounts, differing } = await compare(animation, bytes, options);
    assert.deepEqual([sameSize, frameCounts, differing], [true, [4, 4], 0]);
  }
});

test("damage anywhere is an error that names its side, even if both files have it", async () => {
  const whole = plan9("k8 0 0 1 2", [1, 2]);
  const cut = whole.subarray(0, -1);
  const badSum = gzipSync(whole);
  badSum[badSum.length - 5] ^= 1;
  const badIndex = miff("class=PseudoClass colors=1 columns=1 rows=1", [1, 2, 3, 9]);
  const png = await toPng(await decode(whole));
  const badChunk = Buffer.from(png);
  badChunk[badChunk.indexOf("sRGB") + 4] ^= 1;
  const cases = [
    [cut, cut, {}, "truncated", "a"],
    [grey(1), cut, {}, "truncated", "b"],
    [whole, sequence(whole, cut), {}, "truncated", "b"],
    [sequence(whole, cut), whole, { frame: 0 }, "truncated", "a"],
    [whole, badSum, {}, "corrupt", "b"],
    [whole, sequence(miff("columns=1 rows=1", [1, 2, 3]), badIndex), {}, "corrupt", "b"],
    ...[1, 12, 20, 30].map((lost) => [whole, png.subarray(0, -lost), {}, "truncated", "b"]),
    [badChunk, whole, {}, "corrupt", "a"],
    [Buffer.alloc(0), whole, {}, "unknown-format", "a"],
    [Buffer.from("9 7\n0 9 glyphs\n"), Buffer.from("9 7\n0 9 glyphs\n"), {}, "unsupported", "a"],
    [grey(1), whole, { limits: { maxPixels: 1 } }, "limit", "b"],
  ];
  for (const [a, b, options, code, side] of cases)
    await assert.rejects(compare(a, b, options), { name: "DecodeError", code, side });
});

test("equal samples that stand for other colours are never silently the same", async () => {
  const oldHeader = await compare(plan9("k1 0 0 8 1", [0xf0]), plan9("0 0 0 8 1", [0xf0]));
  assert.equal(oldHeader.differing, 8);
  const mapped = (level) =>
    picfile("dump", "WINDOW=0 0 1 1\nCHAN=rgb\nCMAP=", Buffer.alloc(771, level).fill(0, 768));
  assert.equal((await compare(mapped(1), mapped(2))).differing, 1);

  const pair = ["colorspace=RGB", "colorspace=RGB gamma=1"].map((keys) =>
    miff(`columns=1 rows=1 ${keys}`, [9, 9, 9]),
  );
  assert.deepEqual(kindsOf(await compare(...pair)), ["color"]);
  assert.deepEqual(kindsOf(await compare(pair[0], miff("columns=1 rows=1", [9, 9, 9]))), []);
  const asColors = await compare(...pair, { srgb: true });
  assert.deepEqual([asColors.differing, asColors.notes], [1, []]);
});

test("the notes tell what was not compared, and what is irregular in a file", async () => {
  const withExtra = (level) => picfile("dump", "WINDOW=0 0 1 1\nNCHAN=2\nCHAN=mq", [5, level]);
  assert.equal((await compare(withExtra(1), withExtra(2))).differing, 1);
  assert.deepEqual(kindsOf(await compare(withExtra(1), grey(5))), ["channels"]);
  const { notes } = await compare(grey(5), miff("columns=1 rows=1", [5, 5, 5, 5]));
  assert.deepEqual(
    notes.map(({ kind, side }) => [kind, side]),
    [["file", "b"]],
  );
});

test("bands of any shape line up: other depths, a very long row, and a turned frame", async () => {
  const random = seededBytes(5);
  for (const [width, height] of [
    [301, 700],
    [150_000, 3],
  ]) {
    const picture = paint(width, height, () => [random(), random(), random(), 255]);
    const eight = await encode(picture, { format: "miff", compression: "zip" });
    const last = picture.data.length - 2;
    picture.data[last] ^= 1;
    const deep = { width, height, data: Uint16Array.from(picture.data, (level) => 257 * level) };
    for (const other of [
      await encode(deep, { format: "miff" }),
      await encode(picture, { format: "picfile" }),
    ]) {
      const { differing, at } = await compare(eight, other);
      assert.deepEqual([differing, at], [1, { x: width - 1, y: height - 1 }]);
    }
  }
  const samples = Array.from({ length: 500 * 400 }, random);
  const turned = miff("columns=500 rows=400 colorspace=Gray orientation=RightTop", samples);
  const upright = await encode(await decode(turned), { format: "miff" });
  for (const srgb of [false, true]) {
    const result = await compare(upright, turned, { srgb });
    assert.deepEqual(
      [result.sameSize, result.differing, kindsOf(result)],
      [true, 0, ["orientation"]],
    );
  }
});

test("streams and blobs give what bytes do", async () => {
  const file = deepGrey(2, 2, [1, 2, 3, 4]);
  const png = Buffer.from(await toPng(await decode(plan9("k8 0 0 2 2", [0, 1, 2, 3]))));
  const expected = await compare(file, png);
  assert.equal(expected.differing, 4);
  assert.deepEqual(await compare(inPieces(file), inPieces(png)), expected);
  assert.deepEqual(await compare(new Blob([file]), new Response(png)), expected);
});

test("the difference picture is amplified for its largest, wherever that is", async () => {
  const rgb = (rows, ...samples) => miff(`columns=1 rows=${rows} depth=16`, words(...samples));
  const picture = rgb(4, 0, 62, 0, 0, 0, 0, 256, 0, 0, 9, 9, 9);
  const { diff } = await compare(picture, rgb(3, ...Array(9).fill(0)), { diff: true });
  const { gain, data, ...about } = diff;
  assert.deepEqual(about, { width: 1, height: 4, frame: 0 });
  const level = (difference) => Math.round((255 * gain * difference) / 65535);
  assert.ok(level(256) > 235 && level(256) <= 255);
  assert.deepEqual(
    [...data],
    [
      [0, level(62), 0, 255],
      [0, 0, 0, 255],
      [level(256), 0, 0, 255],
      [0, 0, 0, 0],
    ].flat(),
  );
});

test("the difference picture is of the frame that differs most, and NaN is white", async () => {
  const black = floats(1, 2, [0, 0]);
  const frames = [
    [0, 0.9],
    [Number.NaN, 0.25],
    [0.5, 0],
  ].map((samples) => floats(1, 2, samples));
  const { diff } = await compare(sequence(black, black, black), sequence(...frames), {
    diff: true,
  });
  assert.deepEqual([diff.frame, diff.gain, [...diff.data]], [1, 4, Array(8).fill(255)]);
});

test("a bad option or an abort rejects, and cancels both streams", async () => {
  const cases = [
    [{ tolerance: 2 }, RangeError],
    [{ tolerance: "0.1" }, RangeError],
    [{ frame: -1 }, RangeError],
    [{ signal: AbortSignal.abort() }, { name: "AbortError" }],
  ];
  for (const [options, error] of cases) {
    const cancelled = [];
    const stream = (name) => new ReadableStream({ cancel: () => cancelled.push(name) });
    await assert.rejects(compare(stream("a"), stream("b"), options), error);
    await new Promise(setImmediate);
    assert.deepEqual(cancelled, ["a", "b"]);
  }
});
