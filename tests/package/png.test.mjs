import assert from "node:assert/strict";
import { test } from "node:test";
import { inflateSync } from "node:zlib";
import { decode, toPng } from "pixelrelic";
import { PNG } from "pngjs";
import { miff, paint, picfile, seededBytes } from "../support.mjs";

const read = (png) => PNG.sync.read(Buffer.from(png));

/** `colors` different pixels, scattered. */
function picture(width, height, colors, isOpaque) {
  const data = Buffer.alloc(width * height * 4);
  for (let at = 0; at < width * height; at++) {
    const color = Math.imul(((at * 7919) % colors) + 1, 0x9e3779b1);
    data.writeInt32BE(isOpaque ? color | 255 : color, 4 * at);
  }
  return { width, height, data };
}

test("every layout holds its pixels exactly, and the smallest is chosen", async () => {
  const depths = { 1: 1, 2: 1, 3: 2, 16: 4, 17: 8, 256: 8 };
  for (const colors of [1, 2, 3, 16, 17, 256, 257, 90_000]) {
    for (const isOpaque of [true, false]) {
      const original = picture(301, 307, colors, isOpaque);
      const { width, height, data, depth, colorType } = read(await toPng(original));
      assert.deepEqual({ width, height, data }, original);
      const direct = [isOpaque ? 2 : 6, 8];
      assert.deepEqual([colorType, depth], colors > 256 ? direct : [3, depths[colors]]);
    }
  }
});

/** The rows as they are stored, each with the number of its filter first. */
function storedRows(png) {
  const file = Buffer.from(png);
  const pieces = [];
  for (let at = 8; at < file.length; at += 12 + file.readUInt32BE(at)) {
    const data = file.subarray(at + 8, at + 8 + file.readUInt32BE(at));
    if (file.toString("latin1", at + 4, at + 8) === "IDAT") pieces.push(data);
  }
  return inflateSync(Buffer.concat(pieces));
}

test("each row gets the filter that suits it", async () => {
  const width = 400;
  const grain = seededBytes(1);
  const [first, second] = [0, 1].map(() => Array.from({ length: 3 * width }, grain));
  const rows = [first, first, first.map(() => 77), second, [], []];
  // The mean of the bytes to the left and above, and then bytes that stay near 0.
  for (const [at, above] of second.entries()) rows[4].push(((rows[4][at - 3] ?? 0) + above) >> 1);
  rows[5] = first.map((_, at) => (Math.floor(at / 3) % 2 ? 0 : 1 + (at % 2) * 254));
  const samples = rows.flat();
  const original = paint(width, 6, (at) => [...samples.slice(3 * at, 3 * at + 3), 255]);
  const png = await toPng(original);
  assert.deepEqual([...read(png).data], [...original.data]);
  const filterOf = (y) => storedRows(png)[y * (1 + 3 * width)];
  assert.deepEqual([2, 4, 5].map(filterOf), [1, 3, 0]);
  assert.ok([2, 4].includes(filterOf(1)));
});

test("grain and repeats each deflate well", async () => {
  const grain = seededBytes(2);
  const tile = Array.from({ length: 50 * 3 }, grain);
  // Several bands of each kind.
  const original = paint(600, 700, (at) => {
    const x = at % 600;
    const y = Math.floor(at / 600);
    const color =
      y < 350 ? [0, 0, 0].map(() => 100 + (grain() & 7)) : tile.slice(3 * ((x + 7 * y) % 50));
    return [...color.slice(0, 3), 255];
  });
  const png = await toPng(original);
  assert.ok(Buffer.from(original.data).equals(read(png).data));
  // The grain has 3 bits a sample, and filtering adds less than 1.
  assert.ok(png.length < (600 * 350 * 3 * 4) / 8, `${png.length}`);
});

test("colour under full transparency survives, from memory at any alignment", async () => {
  const data = new Uint8ClampedArray([0, 9, 8, 7, 0]).subarray(1);
  assert.deepEqual([...read(await toPng({ width: 1, height: 1, data })).data], [9, 8, 7, 0]);
});

test("the resolution is kept, and turned with the pixels", async () => {
  const density = async (file, options) => {
    const png = Buffer.from(await toPng(await decode(file, options)));
    const at = png.indexOf("pHYs");
    return at < 0 ? undefined : [png.readUInt32BE(at + 4), png.readUInt32BE(at + 8), png[at + 12]];
  };
  assert.deepEqual(
    await density(picfile("dump", "WINDOW=0 0 1 1\nRES=254 127", [0])),
    [1e4, 5e3, 1],
  );
  const turned = miff("columns=1 rows=1 resolution=1x2 orientation=RightTop", [0, 0, 0]);
  assert.deepEqual(await density(turned), [79, 39, 0]);
  assert.deepEqual(await density(turned, { orient: false }), [39, 79, 0]);
});

test("a size that does not match the data is a RangeError", async () => {
  for (const [width, height, length] of [
    [2, 2, 12],
    [0, 0, 0],
    [0.5, 2, 4],
  ]) {
    await assert.rejects(toPng({ width, height, data: new Uint8ClampedArray(length) }), RangeError);
  }
});
