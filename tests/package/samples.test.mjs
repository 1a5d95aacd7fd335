import assert from "node:assert/strict";
import { test } from "node:test";
import { decode, encode, readChannel, readPixel, toPng } from "pixelrelic";
import { fixture, greyPicfile, miff } from "../support.mjs";

test("a pixel is its channels with their values", async () => {
  const bytes = miff(
    "columns=2 rows=1 depth=16 colorspace=Gray matte=True",
    [0, 0, 0, 0, 1, 2, 3, 4],
  );
  assert.deepEqual(await readPixel(bytes, 1, 0), [
    { kind: "gray", name: "gray", bits: 16, float: false, value: 0x102 },
    { kind: "alpha", name: "alpha", bits: 16, float: false, value: 0x304 },
  ]);
});

test("each precision has its own array and loses nothing", async () => {
  const float = "quantum:format=floating-point";
  const cases = [
    ["depth=8", Uint8Array.of(1, 255)],
    ["depth=16", Uint16Array.of(1, 65534)],
    ["depth=32", Uint32Array.of(1, 2 ** 32 - 2)],
    ["depth=64", BigUint64Array.of(1n, 2n ** 64n - 2n)],
    [`depth=16 ${float}`, Float32Array.of(-2.5, Infinity), Uint16Array.of(0xc100, 0x7c00)],
    [`depth=32 ${float}`, Float32Array.of(0.1, -1e30)],
    [`depth=64 ${float}`, Float64Array.of(0.1, NaN)],
  ];
  for (const [keys, expected, stored = expected] of cases) {
    const bytes = miff(`columns=1 rows=2 colorspace=Gray endian=LSB ${keys}`, stored.buffer);
    assert.deepEqual((await readChannel(bytes, "gray")).data, expected);
    assert.equal((await readPixel(bytes, 0, 1))[0].value, expected[1]);
  }
});

test("a channel lines up with the picture, turned or not, and in any frame", async () => {
  const cases = [
    ["miff/im6-orient-righttop.miff", {}],
    ["miff/im6-orient-righttop.miff", { orient: false }],
    ["miff/im7-anim-background.miff", { frame: 2 }],
  ];
  for (const [name, options] of cases) {
    const picture = await decode(fixture(name), options);
    const plane = await readChannel(fixture(name), 1, { ...options, coalesce: true });
    assert.deepEqual([plane.name, plane.width, plane.info], ["green", picture.width, picture.info]);
    const levels = [...plane.data].map((value) =>
      Math.round((value * 255) / (2 ** plane.bits - 1)),
    );
    assert.deepEqual(levels, [...picture.data.filter((_, at) => at % 4 === 1)]);
    const [, green] = await readPixel(fixture(name), 3, 5, options);
    assert.equal(green.value, plane.data[5 * plane.width + 3]);
  }
});

test("a pixel or a channel that the frame lacks is a RangeError", async () => {
  const bytes = greyPicfile(2, 1, 0);
  for (const [x, y] of [
    [2, 0],
    [0, 1],
    [-1, 0],
    [0.5, 0],
    [2 ** 32, 0],
    ["0", 0],
  ]) {
    await assert.rejects(readPixel(bytes, x, y), /^RangeError.*the frame is 2 by 1/);
  }
  for (const channel of ["z", 1, -1]) {
    await assert.rejects(readChannel(bytes, channel), /^RangeError.*the frame has gray/);
  }
});

test("damage is a DecodeError, or with partial a warning", async () => {
  const bytes = greyPicfile(1, 2, 9).subarray(0, -1);
  await assert.rejects(readPixel(bytes, 0, 1), { name: "DecodeError", code: "truncated" });
  await assert.rejects(readChannel(bytes, 0), { name: "DecodeError", code: "truncated" });
  const { data, warnings } = await readChannel(bytes, 0, { partial: true });
  assert.deepEqual([[...data], warnings.length], [[9, 0], 1]);
});

test("a channel is not taken for a picture, though it has four bytes a pixel", async () => {
  for (const keys of ["depth=32", "depth=32 quantum:format=floating-point"]) {
    const plane = await readChannel(
      miff(`columns=1 rows=1 colorspace=Gray ${keys}`, [1, 2, 3, 4]),
      0,
    );
    await assert.rejects(toPng(plane), /^RangeError.*not a picture/);
    await assert.rejects(encode(plane, { format: "miff" }), /^RangeError.*not a picture/);
  }
  const lone = { width: 1, height: 1, data: Float32Array.of(0.5) };
  await assert.rejects(toPng(lone), /^RangeError.*16 bytes for each/);
});
