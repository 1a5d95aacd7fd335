import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "./support.mjs";

const { contains, cornerOf, pixelShape, stretched, toShown, toStored } =
  await source("shared/geometry.ts");

const PIXEL = { width: 1, height: 1 };

/** Where the first two stored pixels of a 3 by 2 frame show, as EXIF defines each orientation. */
const FIRST_PIXELS = {
  1: "0,0 1,0",
  2: "2,0 1,0",
  3: "2,1 1,1",
  4: "0,1 1,1",
  5: "0,0 0,1",
  6: "1,0 1,1",
  7: "1,2 1,1",
  8: "0,2 0,1",
};

for (const [number, expected] of Object.entries(FIRST_PIXELS)) {
  test(`orientation ${number} places pixels as EXIF says, and finds them again`, () => {
    const orientation = Number(number);
    const size = orientation < 5 ? { width: 3, height: 2 } : { width: 2, height: 3 };
    const placement = { ...size, orientation, offset: { x: 0, y: 0 } };
    const shown = [0, 1].map((x) => toShown({ x, y: 0, ...PIXEL }, placement));
    assert.equal(shown.map(({ x, y }) => `${x},${y}`).join(" "), expected);
    assert.deepEqual(toStored(shown[1], placement), { x: 1, y: 0 });
  });
}

test("a frame is placed on its page before the page is rotated", () => {
  const placement = { width: 10, height: 20, orientation: 6, offset: { x: 3, y: 1 } };
  const shown = toShown({ x: 0, y: 0, width: 4, height: 2 }, placement);
  assert.deepEqual(shown, { x: 7, y: 3, width: 2, height: 4 });
  assert.deepEqual(toStored({ x: 9, y: 0 }, placement), { x: -3, y: -1 });
});

test("a rectangle holds its first pixel and not the one past its last", () => {
  const rect = { x: 2, y: 3, width: 2, height: 1 };
  const holds = (x, y) => contains(rect, { x, y });
  assert.deepEqual([holds(2, 3), holds(3, 3)], [true, true]);
  assert.deepEqual(
    [holds(1, 3), holds(4, 3), holds(2, 2), holds(2, 4)],
    [false, false, false, false],
  );
});

test("pixels are stretched along the axis with the lower resolution, within bounds", () => {
  const shape = (x, y, orientation) => pixelShape({ resolution: { x, y }, orientation });
  assert.deepEqual(shape(200, 100), { x: 1, y: 2 });
  assert.deepEqual(shape(200, 100, 6), { x: 2, y: 1 });
  assert.deepEqual(shape(1, 1000), { x: 16, y: 1 });
  for (const square of [shape(72, 72.5), shape(0, 0), pixelShape({})])
    assert.deepEqual(square, { x: 1, y: 1 });
  assert.deepEqual(stretched({ width: 3, height: 3 }, { x: 1, y: 1.5 }), { width: 3, height: 5 });
});

test("a frame's corner is its origin, or else its place on the page", () => {
  assert.deepEqual(cornerOf({ origin: { x: -4, y: 2 } }), { x: -4, y: 2 });
  assert.equal(cornerOf({ page: { x: 5, y: 6 } }).y, 6);
  assert.deepEqual(cornerOf({}), { x: 0, y: 0 });
});
