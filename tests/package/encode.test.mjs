import assert from "node:assert/strict";
import { test } from "node:test";
import { decode, encode, frames, inspect } from "pixelrelic";
import {
  collect,
  fixture,
  manifest,
  miff,
  paint,
  picfile,
  seededBytes,
  summarise,
} from "../support.mjs";

const FORMATS = ["plan9", "picfile", "miff"];
const dot = paint(1, 1, () => [200, 100, 50, 255]);

async function fieldsOf(file) {
  const [{ fields }] = (await inspect(file)).frames;
  return Object.fromEntries(fields.map(({ name, value }) => [name, value]));
}

test("every fixture comes back from each format, but for the rounding of premultiplied alpha", async () => {
  const premultiplied = ({ data }) =>
    data.map((level, at) => (at % 4 < 3 ? (level * data[at | 3]) / 255 : level));
  for (const { file } of manifest.filter((entry) => entry.frames?.length > 0)) {
    const pictures = await collect(frames(fixture(file)));
    for (const format of FORMATS) {
      const kept = format === "miff" ? ({ data }) => data : premultiplied;
      const again = await collect(frames(await encode(pictures, { format })));
      assert.deepEqual(again.map(kept), pictures.map(kept), `${file} as ${format}`);
    }
  }
});

test("each option reaches the file", async () => {
  for (const [options, expected] of [
    [
      { format: "plan9", chan: "m8", compressed: true },
      { compressed: "yes", chan: "m8" },
    ],
    [
      { format: "picfile", type: "runcode", chan: "rgba" },
      { TYPE: "runcode", CHAN: "rgba" },
    ],
    [
      { format: "picfile", type: "dump", chan: "m" },
      { TYPE: "dump", CHAN: "m" },
    ],
    [{ format: "picfile", type: "bitmap", chan: undefined }, { TYPE: "bitmap" }],
    [{ format: "miff", compression: "none" }, { compression: "None" }],
    [{ format: "miff", compression: "rle" }, { compression: "RLE" }],
    [{ format: "miff", compression: "zip" }, { compression: "Zip" }],
  ]) {
    const fields = await fieldsOf(await encode(dot, options));
    assert.deepEqual({ ...fields, ...expected }, fields);
  }
  const clear = paint(8, 1, () => [0, 0, 0, 0]);
  const options = { format: "plan9", chan: "k1", background: [128, 128, 128] };
  assert.equal((await encode(clear, options)).at(-1), 0b1111_1111);
  assert.equal((await encode(clear, { ...options, dither: true })).at(-1), 0b1010_1010);
});

test("a picture of many bands, in part of a larger buffer, is written whole", async () => {
  const random = seededBytes(1);
  const picture = paint(333, 301, () => [random(), random(), 7, 255]);
  const data = Buffer.concat([Buffer.alloc(3), Buffer.from(picture.data)]).subarray(3);
  for (const format of FORMATS) {
    const file = await encode({ ...picture, data }, { format });
    assert.deepEqual(summarise(await decode(file)), summarise(picture));
    assert.equal(file.buffer.byteLength, file.length);
  }
});

test("timing needs only a delay", async () => {
  const timed = { ...dot, info: { animation: { delay: 7 } } };
  const { frames } = await inspect(await encode([timed, dot], { format: "miff" }));
  assert.deepEqual(
    frames.map(({ animation }) => animation),
    [{ delay: 7, ticksPerSecond: 100, iterations: 0, dispose: "background" }, undefined],
  );
});

test("an animation plays the same whether it was decoded as stored or composed", async () => {
  const played = async (file) =>
    (await collect(frames(file, { coalesce: true }))).map((picture) => {
      const { delay, ticksPerSecond, iterations } = picture.info.animation;
      return [summarise(picture), delay / ticksPerSecond, iterations];
    });
  const original = fixture("miff/im7-anim-previous.miff");
  for (const coalesce of [false, true]) {
    const pictures = await collect(frames(original, { coalesce }));
    assert.deepEqual(
      await played(await encode(pictures, { format: "miff" })),
      await played(original),
    );
  }
});

test("the origin and the resolution go where a format has a place for them", async () => {
  const picture = await decode(picfile("dump", "WINDOW=-3 4 -2 5\nRES=204 98", [9]));
  const infoAs = async (format) => (await decode(await encode(picture, { format }))).info;
  assert.deepEqual((await infoAs("plan9")).origin, { x: -3, y: 4 });
  assert.deepEqual((await infoAs("miff")).resolution, { x: 204, y: 98, unit: "inch" });
});

test("a frame keeps its page, and its resolution's axes, unless it was turned", async () => {
  const keys = "columns=1 rows=1 page=4x3+2+1 resolution=72x36 orientation=RightTop";
  const written = async (orient) => {
    const picture = await decode(miff(keys, [1, 2, 3]), { orient });
    const { page, resolution } = (await decode(await encode(picture, { format: "miff" }))).info;
    return [picture.info.isTurned, page, resolution];
  };
  const page = { width: 4, height: 3, x: 2, y: 1 };
  assert.deepEqual(await written(false), [undefined, page, { x: 72, y: 36 }]);
  assert.deepEqual(await written(true), [true, undefined, { x: 36, y: 72 }]);
});

test("what cannot be written is refused with its cause, and the next call works", async () => {
  const asMiff = { format: "miff" };
  for (const [picture, options, name, message] of [
    [dot, undefined, "RangeError", /format must be one of plan9, picfile, miff/],
    [dot, { format: "constructor" }, "RangeError", /format must be/],
    [dot, { format: "plan9", chan: "k8k8" }, "RangeError", /"k8k8" repeats a channel/],
    [dot, { format: "plan9", chan: 8 }, "TypeError", /chan must be a string/],
    [dot, { format: "plan9", compressed: "no" }, "TypeError", /true or false/],
    [dot, { format: "plan9", background: [0, 0, 256] }, "TypeError", /from 0 to 255/],
    [dot, { format: "plan9", compression: "zip" }, "RangeError", /no option compression/],
    [dot, { format: "picfile", chan: "m8" }, "RangeError", /one of m, rgb, rgba, not "m8"/],
    [dot, { format: "picfile", type: "bitmap", chan: "rgb" }, "RangeError", /black and white/],
    [dot, { ...asMiff, compression: "bzip" }, "RangeError", /one of none, rle, zip/],
    [paint(1, 1, () => [0]), { ...asMiff, compression: "rle" }, "RangeError", /alpha.*RLE/],
    [[], asMiff, "RangeError", /no picture/],
    [Promise.resolve(dot), asMiff, "RangeError", /needs a width, a height and data/],
    [null, asMiff, "RangeError", /needs a width/],
    [{ ...dot, width: 0 }, asMiff, "RangeError", /cannot be 0 by 1 pixels/],
    [{ ...dot, data: [...dot.data] }, asMiff, "RangeError", /must be a Uint8ClampedArray/],
    [{ ...dot, width: 2 }, asMiff, "RangeError", /4 bytes for each of 2 by 1/],
    [{ ...dot, info: { animation: { delay: -1 } } }, asMiff, "RangeError", /delay.*whole number/],
    [{ ...dot, info: { page: { x: 0.5 } } }, asMiff, "RangeError", /x in a picture's info/],
  ]) {
    await assert.rejects(encode(picture, options), { name, message });
  }
  assert.deepEqual((await decode(await encode(dot, asMiff))).data, dot.data);
});

test("a long call lets others run, and can be stopped midway", async (t) => {
  const stop = new AbortController();
  let hasRun = false;
  const large = paint(1500, 1500, (index) => [index % 251, 0, 0, 255]);
  await encode(dot, { format: "miff" });
  // The clock is read once for each band, and with this mock every read yields the thread.
  let now = 0;
  t.mock.method(performance, "now", () => {
    if (hasRun) stop.abort("enough");
    process.nextTick(() => (hasRun = true));
    now += 10;
    return now;
  });
  const writing = encode(large, { format: "miff", signal: stop.signal });
  await assert.rejects(writing, (reason) => reason === "enough");
  assert.deepEqual((await decode(await encode(dot, { format: "plan9" }))).data, dot.data);
});
