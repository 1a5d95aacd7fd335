// The real programs read what the MIFF writer writes.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { encode } from "pixelrelic";
import { ensureMagicks } from "../../scripts/setup/magick.mjs";
import { paint, seededBytes } from "../support.mjs";

const random = seededBytes(1);
const few = () => random() & 0xc0;
const COLORS = {
  grey: () => [...Array(3).fill(random()), 255],
  palette: () => [few(), few(), few(), 255],
  colour: () => [random(), random(), random(), 255],
  "grey and alpha": () => [...Array(3).fill(random()), random()],
  "palette and alpha": () => [few(), few(), few(), random()],
  "colour and alpha": () => [random(), random(), random(), few()],
};
const SIZES = [
  [1, 1],
  [1, 1201],
  [37, 61],
  [701, 3],
];

/** Noise, and long runs, at each size. */
function picturesOf(nextColor) {
  return SIZES.flatMap(([width, height]) =>
    [1, 300].map((run) => {
      let color;
      return paint(width, height, (index) => {
        if (index % run === 0) color = nextColor();
        return color;
      });
    }),
  );
}

for (const [name, [program, ...verb]] of Object.entries(await ensureMagicks())) {
  const convert = (input, ...args) => {
    const { status, stdout, stderr } = spawnSync(program, [...verb, "miff:-", ...args], { input });
    assert.deepEqual([status, `${stderr}`], [0, ""]);
    return stdout;
  };
  const describe = (file, format) =>
    `${convert(file, "-format", `${format};`, "info:-")}`.replace(/\s*;\s*/g, ";");

  for (const [kind, nextColor] of Object.entries(COLORS)) {
    test(`${name} reads ${kind} pixel for pixel`, async () => {
      const pictures = picturesOf(nextColor);
      const compressions = [undefined, "none", "zip", ...(kind.endsWith("alpha") ? [] : ["rle"])];
      for (const compression of compressions) {
        for (const frames of [pictures, pictures.slice(4, 5)]) {
          const file = await encode(frames, { format: "miff", compression });
          const expected = Buffer.concat(frames.map(({ data }) => Buffer.from(data)));
          assert.ok(convert(file, "-depth", "8", "rgba:-").equals(expected), `${compression}`);
        }
      }
    });
  }

  test(`${name} reads a sequence's timing, pages and resolution`, async () => {
    const frame = (delay, dispose, x) => ({
      ...paint(2, 2, COLORS.colour),
      info: {
        animation: { delay, ticksPerSecond: 1000, iterations: 3, dispose },
        page: { width: 9, height: 8, x, y: 1 },
        resolution: { x: 28.5, y: 40, unit: "centimeter" },
      },
    });
    const frames = [frame(70, "none", 0), frame(1200, "background", 3), frame(0, "previous", 5)];
    const file = await encode(frames, { format: "miff" });
    assert.equal(describe(file, "%T %g"), "7 9x8+0+1;120 9x8+3+1;0 9x8+5+1;");
    const again = convert(file, "miff:-").toString("latin1").toLowerCase();
    assert.deepEqual(again.match(/(?<=dispose=)\w+/g), ["none", "background", "previous"]);
    assert.match(again, /iterations=3\s/);
    assert.match(again, /units=pixels-?per-?centimeter\s/);
    assert.match(again, /resolution=28.5x40\s/);
  });
}
