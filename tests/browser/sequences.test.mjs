import assert from "node:assert/strict";
import { greyPicfile, miff } from "../support.mjs";
import { MAIN_PATH, test } from "./harness/index.mjs";
import { levels, pointAt } from "./screen.mjs";
import { click, drop, handOver, press, settled, shows, text } from "./support.mjs";

/**
 * Three grey pixels in a row. Each later frame repaints one. The frames last 1, 3 and 2 minutes.
 */
function animation(iterations) {
  const frame = (columns, x, delay, level) =>
    miff(
      `columns=${columns} rows=1 page=3x1+${x}+0 delay=${delay * 600} ticks-per-second=10 iterations=${iterations}`,
      Buffer.alloc(3 * columns, level),
    );
  return ["animation", Buffer.concat([frame(3, 0, 1, 10), frame(1, 1, 3, 20), frame(1, 2, 2, 30)])];
}

test("an animation plays with its own delays, as often as it says", async ({ open }) => {
  const page = await open();
  await page.clock.install();
  await drop(page, animation(2));
  const after = async (seconds, frame) => {
    await page.clock.fastForward(seconds * 1000);
    await settled(page);
    assert.match(await text(page, ".position"), new RegExp(`^Frame ${frame} of 3`));
  };
  for (const [seconds, frame] of [
    [30, 1],
    [30, 2],
    [150, 2],
    [30, 3],
    [120, 1],
    [60, 2],
    [180, 3],
    [600, 3],
  ]) {
    await after(seconds, frame);
  }
  assert.deepEqual(await levels(page), [10, 20, 30]);

  await click(page, "Play");
  await after(60, 2);
  await click(page, "Pause");
  await after(600, 2);
});

test("frames whose time is over are skipped, and the clock is kept", async ({ open }) => {
  const page = await open();
  await page.clock.install();
  const frame = (_, level) => miff("columns=1 rows=1 delay=100", [level, level, level]);
  await drop(page, ["reel", Buffer.concat(Array.from({ length: 200 }, frame))]);
  const position = async () => Number((await text(page, ".position")).match(/\d+/)[0]);
  const first = await position();
  // Each leap fires the one timer that is set, four seconds late.
  for (let leap = 0; leap < 10; leap++) {
    await page.clock.fastForward(4000);
    await settled(page);
  }
  await click(page, "Pause");
  const last = await position();
  assert.ok(last - first >= 36, `${first} to ${last}`);
  assert.deepEqual(await levels(page), [last - 1]);
});

test(
  "with reduced motion it waits, and can be stepped and scrubbed, composed or as stored",
  MAIN_PATH,
  async ({ open }) => {
    const page = await open({ reducedMotion: "reduce" });
    await drop(page, animation(0));
    assert.ok(await page.getByRole("button", { name: "Play", exact: true }).isVisible());
    await press(page, ".");
    assert.equal(await text(page, ".position"), "Frame 2 of 3 · 180000 ms");
    await pointAt(page, 1, 0);
    assert.equal(await text(page, ".readout"), "x 1 y 0 #141414 red 20 green 20 blue 20");
    await pointAt(page, 0, 0);
    assert.equal(await text(page, ".readout"), "x 0 y 0 #0a0a0a nothing is stored here");
    assert.deepEqual(await levels(page), [10, 20, 10]);

    await page.getByRole("slider", { name: "Frame" }).fill("2");
    await settled(page);
    assert.deepEqual(await levels(page), [10, 20, 30]);
    await click(page, "Composed");
    assert.deepEqual(await levels(page), [30]);
    await click(page, "Previous frame");
    assert.deepEqual(await levels(page), [20]);
    assert.match(await text(page, ".fields"), /page 3x1\+1\+0/);
  },
);

test("pages wait to be turned, and a bad one does not hide the others", async ({ page }) => {
  const pages = [
    miff("columns=1 rows=1", [1, 1, 1]),
    miff("columns=1 rows=1 colorspace=ICtCp", [2, 2, 2]),
    miff("columns=2 rows=1", Buffer.alloc(6, 3)),
  ];
  await drop(page, ["pages", Buffer.concat(pages)]);
  assert.equal(await text(page, ".position"), "Frame 1 of 3");
  await press(page, ".");
  assert.match(await text(page, ".notices .failure"), /"ICtCp" is not supported/);
  await press(page, ".");
  assert.deepEqual(await levels(page), [3, 3]);
  await press(page, ".");
  assert.deepEqual(await levels(page), [1]);
});

test("frames after a damaged one show, and each fault is told at its own frame", async ({
  open,
}) => {
  const page = await open({ reducedMotion: "reduce" });
  const dot = (level) => miff("columns=1 rows=1 delay=5", [level, 0, 0]);
  const badPixels = miff("columns=1 rows=1 compression=Zip", Buffer.from("\0\0\0\x03bad"));
  await drop(page, ["reel", Buffer.concat([dot(1), badPixels, miff("rows=1", []), dot(4)])]);
  assert.match(await text(page, ".position"), /^Frame 1 of 4/);
  await press(page, ".");
  assert.match(await text(page, ".notices .warning"), /Zip stream is damaged/);
  await press(page, ".");
  assert.match(await text(page, ".notices .failure"), /has no "columns"/);
  await press(page, ".");
  assert.deepEqual(await levels(page), [4]);
});

test("the space bar plays pages too, and another file stops them", MAIN_PATH, async ({ page }) => {
  await drop(page, [
    "pages",
    Buffer.concat(Array.from({ length: 999 }, () => greyPicfile(1, 1, 1))),
  ]);
  await page.keyboard.press("Space");
  await shows(page, ".position", /^Frame ([3-9]|\d\d+) of 999/);
  await handOver(page, "drop", [["still", greyPicfile(1, 1, 2)]]);
  await settled(page);
  assert.deepEqual([await levels(page), await text(page, ".playback")], [[2], ""]);
});

test("the pin and a chosen view stay on their pixel of the page, however the frame is shown", async ({
  open,
}) => {
  const page = await open({ reducedMotion: "reduce" });
  await drop(page, animation(0));
  await press(page, ",");
  await press(page, "+");
  const point = await pointAt(page, 2, 0);
  await click(page, "Composed");
  assert.deepEqual(await pointAt(page, 0, 0), point);
  assert.match(await text(page, ".summary"), /1 × 1 on a page of 3 × 1/);

  await page.mouse.click(...point);
  const reading = "x 2 y 0 #1e1e1e red 30 green 30 blue 30";
  await shows(page, ".readout > span:not(.to-bytes)", reading);
  await click(page, "Composed");
  assert.equal(await text(page, ".readout > span:not(.to-bytes)"), reading);
});

test("the byte map's other frames lead to the nearest of them", async ({ open }) => {
  const page = await open({ reducedMotion: "reduce" });
  await drop(page, animation(0));
  for (const [name, frame] of [
    ["later", 2],
    ["later", 3],
    ["earlier", 2],
  ]) {
    await page.getByRole("button", { name: `${name} frames` }).click();
    await shows(page, ".position", new RegExp(`^Frame ${frame}`));
    await shows(page, ".caption", /\) · header, pixel data ›/);
  }
});
