// Converting from PNG, and to the other formats.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { decode, encode, frames, toPng } from "pixelrelic";
import { chunkOf, magick, pngOf } from "../foreign.mjs";
import {
  collect,
  greyPicfile,
  makeTree,
  miff,
  paint,
  root,
  seededBytes,
  summarise,
} from "../support.mjs";
import { listing, readPng, run } from "./support.mjs";

const random = seededBytes(1);
const glass = paint(13, 11, () => [random(), random(), random(), random()]);
const glassPng = await toPng(glass);
const reel = Buffer.concat(
  [5, 6, 7].map((delay) => miff(`columns=1 rows=1 delay=${delay}`, [delay, 0, 0])),
);

const read = (...path) => new Uint8Array(readFileSync(join(...path)));
const delaysOf = async (file) =>
  (await collect(frames(file))).map(({ info }) => info.animation.delay);
const rows = (...bytes) => chunkOf("IDAT", deflateSync(Uint8Array.from(bytes)));
const withWrongSum = (chunk) => Buffer.from(chunk).fill(0, chunk.length - 4);

/** A PNG's pixels as the command reads them. */
async function through(png, flags = "") {
  const { status, bytes } = run(root, `convert - - --format miff ${flags}`.trim(), png);
  return { status, ...(await decode(bytes)) };
}

test("the name or --format tells the format, and the flags are the options of encode", async (t) => {
  const tree = makeTree(t, ["in", glassPng]);
  for (const [args, options] of Object.entries({
    "a.bit": { format: "plan9" },
    "b.BIT --chan m8 --dither --compressed": {
      format: "plan9",
      chan: "m8",
      dither: true,
      compressed: true,
    },
    "c --format plan9 --chan k1 --no-compressed --background white": {
      format: "plan9",
      chan: "k1",
      compressed: false,
      background: [255, 255, 255],
    },
    "d.pic --type runcode --chan rgb --background #0080ff": {
      format: "picfile",
      type: "runcode",
      chan: "rgb",
      background: [0, 128, 255],
    },
    "e.miff --compression Zip": { format: "miff", compression: "zip" },
    "f.mif": { format: "miff" },
  })) {
    assert.equal(run(tree, `convert in ${args}`).status, 0);
    assert.deepEqual(read(tree, args.split(" ")[0]), await encode(glass, options), args);
  }
});

test("a picture goes through every format and back, by files and by pipes", async (t) => {
  const picture = paint(7, 5, () => [random(), random(), random(), 255]);
  const tree = makeTree(t, ["a.png", await toPng(picture)]);
  for (const step of ["a.png a.bit", "a.bit a.pic", "a.pic a.miff", "a.miff b.png"]) {
    assert.equal(run(tree, `convert ${step}`).status, 0);
  }
  assert.deepEqual(summarise(readPng(tree, "b.png")), summarise(picture));
  const { bytes } = run(root, "convert - - --format miff", glassPng);
  assert.deepEqual((await decode(bytes)).data, glass.data);
});

test("a MIFF gets every frame, and the others one each", async (t) => {
  const tree = makeTree(t, ["reel", reel]);
  assert.equal(run(tree, "convert reel out/all.miff").err, "");
  assert.deepEqual(await delaysOf(read(tree, "out/all.miff")), [5, 6, 7]);
  assert.deepEqual(await delaysOf(run(tree, "convert reel - --format miff --frame 1").bytes), [6]);
  assert.match(run(tree, "convert reel out/first.bit").err, /Only the first frame/);
  run(tree, "convert reel out/x.pic --frame all");
  run(tree, "convert reel out/y.7 --frame all --format plan9");
  assert.deepEqual(listing(join(tree, "out")), [
    "all.miff",
    "first.bit",
    "x-0.pic",
    "x-1.pic",
    "x-2.pic",
    "y.7-0",
    "y.7-1",
    "y.7-2",
  ]);
});

test("a damaged sequence is written only with --partial", async (t) => {
  const tree = makeTree(t, ["cut", reel.subarray(0, -1)]);
  assert.deepEqual([run(tree, "convert cut a.miff").status, listing(tree)], [1, ["cut"]]);
  assert.equal(run(tree, "convert cut a.miff --partial").status, 1);
  assert.deepEqual(await delaysOf(read(tree, "a.miff")), [5, 6, 7]);
});

test("a folder's PNGs are taken unless PNGs are being made, and one failure stops no other", (t) => {
  const tree = makeTree(t, ["in/a.png", glassPng], ["in/b.pic", greyPicfile(1, 1, 1)]);
  run(tree, "convert in bits --format plan9");
  run(tree, "convert in pngs");
  assert.deepEqual(
    [listing(join(tree, "bits")), listing(join(tree, "pngs"))],
    [["a.bit", "b.bit"], ["b.png"]],
  );
  const { status, err } = run(tree, "convert in runs --format miff --compression rle");
  assert.deepEqual([status, listing(join(tree, "runs"))], [1, ["b.miff"]]);
  assert.match(err, /a\.png: a picture with alpha cannot be written as RLE/);
  assert.match(run(tree, "convert in x.miff").err, /"x.miff" is treated as a folder/);
});

test("a run that is repeated does not take its earlier results for inputs", (t) => {
  for (const [out, expected] of [
    ["in", ["a.miff", "a.png"]],
    ["in/out", ["a.png", "out/a.miff"]],
  ]) {
    const tree = makeTree(t, ["in/a.png", glassPng]);
    const statuses = [1, 2].map(() => run(tree, `convert in ${out} --format miff -f`).status);
    assert.deepEqual([statuses, listing(join(tree, "in"))], [[0, 0], expected]);
  }
  const tree = makeTree(t, ["all/in/a.miff", reel]);
  assert.equal(run(tree, "convert all/in all --format miff").status, 0);
  assert.deepEqual(listing(join(tree, "all")), ["a.miff", "in/a.miff"]);
});

test("an input that is not converted is told what to do instead", (t) => {
  const files = ["in/a.png", "in/b.png"].map((name) => [name, glassPng]);
  const tree = makeTree(t, ...files, ["c", Buffer.from("GIF89a")]);
  for (const [args, expected] of [
    ["in out", /no picture was found to convert to png; see --format/],
    ["in/a.png in/b.png both.miff", /is a PNG already; choose another format with --format/],
    ["c c.bit", /reads PNG but not image\/gif, which the viewer converts/],
  ]) {
    const { status, err } = run(tree, `convert ${args}`);
    assert.deepEqual([status, listing(tree)], [1, ["c", "in/a.png", "in/b.png"]]);
    assert.match(err, expected);
  }
});

test("every kind of PNG gives the pixels that ImageMagick reads from it", async () => {
  const grey = "-colorspace Gray -define png:color-type=0 -alpha off";
  for (const recipe of [
    `${grey} -monochrome -define png:bit-depth=1 png`,
    `${grey} -depth 4 -define png:bit-depth=4 -interlace PNG png`,
    "-colorspace Gray -depth 8 -define png:color-type=4 png",
    "-colors 3 png8",
    "-alpha off -fuzz 40% -fill red -opaque red -transparent red -define png:color-type=2 png",
    "-interlace PNG png24",
    "-interlace PNG png64",
  ]) {
    const png = magick(glassPng, "png:-", ...`${recipe}:-`.split(" "));
    const expected = { ...glass, data: magick(png, "png:-", "-depth", "8", "rgba:-") };
    const { bytes } = run(
      root,
      "convert - - --format miff",
      Buffer.concat([png, Buffer.from("more")]),
    );
    assert.deepEqual(summarise(await decode(bytes)), summarise(expected), recipe);
  }
});

test("a PNG's resolution is kept", async () => {
  const resolution = { x: 204, y: 98, unit: "inch" };
  const { bytes } = run(
    root,
    "convert - - --format picfile",
    await toPng({ ...glass, info: { resolution } }),
  );
  assert.deepEqual((await decode(bytes)).info.resolution, resolution);
});

test("the colour that stands for transparency in a PNG is kept", async () => {
  const keyed = Buffer.concat([chunkOf("tRNS", [0, 9]), rows(0, 9, 8)]);
  assert.deepEqual([...(await through(pngOf(2, 1, keyed))).data], [9, 9, 9, 0, 8, 8, 8, 255]);
});

test("damage to a PNG that leaves its pixels whole is passed over", async () => {
  const note = chunkOf("tEXt", "a\0b");
  for (const file of [
    pngOf(1, 1, Buffer.concat([withWrongSum(note), rows(0, 9)])),
    pngOf(1, 1, rows(0, 9)).subarray(0, -12),
    pngOf(1, 1, Buffer.concat([rows(0, 9), note])).subarray(0, -14),
  ]) {
    const { status, data } = await through(file);
    assert.deepEqual([status, ...data], [0, 9, 9, 9, 255]);
  }
});

test("--partial keeps the whole rows of a PNG that is cut short", async () => {
  const picture = paint(16, 16, () => [random(), random(), random(), 255]);
  const pixelsOf = ({ data }) => [...new Uint32Array(data.slice().buffer)];
  for (const interlace of ["None", "PNG"]) {
    const png = magick(await toPng(picture), "png:-", "-strip", "-interlace", interlace, "png24:-");
    const cut = await through(png.subarray(0, png.length / 2), "--partial");
    const kept = pixelsOf(cut).filter(Boolean);
    assert.deepEqual(
      [cut.status, kept],
      [1, pixelsOf(picture).filter((_, index) => pixelsOf(cut)[index])],
    );
    assert.ok(kept.length > 64 && kept.length < 128, `${kept.length} pixels`);
  }
});

test("a bad PNG is refused with the cause and the offset", () => {
  for (const [file, expected] of [
    [glassPng.subarray(0, 99), /the PNG ends too early \(at byte 99\)/],
    [pngOf(1, 2, rows(0, 9)), /does not have enough data.* \(at byte 33\)/],
    [pngOf(20_000, 20_000, rows(0, 9)), /ends inside the pixel data/],
    [pngOf(1, 1, chunkOf("IDAT", "words")), /pixel data is damaged/],
    [pngOf(1, 1, rows(0, 9), [8, 5, 0, 0, 0]), /unknown layout \(at byte 8\)/],
    [pngOf(1, 1, rows(0, 9), [8, 0, 0, 0, 2]), /unknown layout/],
    [pngOf(0, 1, rows(0)), /is 0 by 1 pixels \(at byte 8\)/],
    [pngOf(99_999, 99_999, rows(0)), /--no-limits lifts this limit/],
    [pngOf(1, 1, withWrongSum(rows(0, 9))), /chunk fails its checksum \(at byte 33\)/],
    [pngOf(1, 1, rows(9, 9)), /is damaged: .*filter.*at byte 33/],
    [glassPng.subarray(0, 20), /the PNG ends too early \(at byte 20\)/],
  ]) {
    const { status, out, err } = run(root, "convert - - --format plan9", file);
    assert.deepEqual([status, out], [1, ""]);
    assert.match(err, expected);
  }
});
