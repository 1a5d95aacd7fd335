import assert from "node:assert/strict";
import { test } from "node:test";
import { paint, seededBytes } from "../support.mjs";
import { source } from "./support.mjs";

const { shrink } = await source("engine/shrink.ts");

/** One channel of one pixel of the result, unrounded. */
function meanOf({ width, data }, area, factor, [column, line, channel]) {
  let sum = 0;
  let weights = 0;
  let count = 0;
  for (let y = line * factor; y < Math.min(area.height, (line + 1) * factor); y++) {
    for (let x = column * factor; x < Math.min(area.width, (column + 1) * factor); x++) {
      const at = 4 * ((area.y + y) * width + area.x + x);
      sum += data[at + channel] * data[at + 3];
      weights += data[at + 3];
      count++;
    }
  }
  return channel === 3 ? weights / count : sum / weights;
}

test("each pixel is the mean of its square, with colour weighted by alpha", async () => {
  const byte = seededBytes(1);
  for (const alphaAt of [() => 255, (at) => (at % 97 ? 255 : 1), () => byte() | 1]) {
    const picture = paint(41, 38, (at) => [byte(), byte(), byte(), alphaAt(at)]);
    for (const factor of [1, 2, 3, 4, 16]) {
      for (const area of [
        { x: 3, y: 2, width: 32, height: 32 },
        { x: 0, y: 1, width: 41, height: 37 },
      ]) {
        const used = new Uint8Array(4 * 41 * 38).fill(9).buffer;
        const { width, height, data } = await shrink(picture, area, factor, 1, used);
        assert.deepEqual(
          [width, height],
          [area.width, area.height].map((side) => Math.ceil(side / factor)),
        );
        for (const [at, level] of data.entries()) {
          const place = [(at >> 2) % width, Math.floor((at >> 2) / width), at % 4];
          assert.ok(
            Math.abs(level - meanOf(picture, area, factor, place)) <= 0.5,
            `${factor}: ${place}`,
          );
        }
      }
    }
  }
});

test("white stays white in the largest squares, and a draft takes each one's first pixel", async () => {
  const white = paint(512, 512, () => [255, 255, 255, 255]);
  for (const factor of [256, 512]) {
    const { data } = await shrink(white, { x: 0, y: 0, width: 512, height: 512 }, factor);
    assert.deepEqual([...new Set(data)], [255]);
  }
  const numbered = paint(5, 3, (at) => [at, 0, 0, 255]);
  const { data } = await shrink(numbered, { x: 0, y: 0, width: 5, height: 3 }, 2, 2);
  assert.deepEqual([...data.filter((_, at) => at % 4 === 0)], [0, 2, 4, 10, 12, 14]);
});
