// The keys do what the help says, whatever was clicked last.

import assert from "node:assert/strict";
import { greyPicfile, miff, plan9 } from "../support.mjs";
import { chromiumOnly, MAIN_PATH, test } from "./harness/index.mjs";
import { levels, pointAt } from "./screen.mjs";
import { click, drop, press, settled, shows, text } from "./support.mjs";

const SQUARE = ["square", greyPicfile(40, 40, 9)];
const slowFrame = (level) => miff("columns=1 rows=1 delay=60000", [level, 0, 0]);
const FILM = ["film", Buffer.concat([slowFrame(1), slowFrame(2)])];

test(
  "the zoom keys and buttons keep the pinned pixel in its place",
  MAIN_PATH,
  async ({ page }) => {
    await drop(page, SQUARE);
    const [x, y] = await pointAt(page, 2, 37);
    await page.mouse.down();
    await page.mouse.up();
    await press(page, "+", "+", "+", "+");
    await click(page, "Zoom in");
    assert.equal(await text(page, ".zoom"), "6200%");
    await page.mouse.move(x, y);
    await shows(page, ".where", "x 2 y 37");
  },
);

test("the arrows move from the pin and not from the mouse, and Esc unpins before it leaves", async ({
  page,
}) => {
  await drop(page, SQUARE, ["tiny", greyPicfile(1, 1, 1)]);
  await press(page, "ArrowRight", "Enter");
  await press(page, "ArrowRight");
  await pointAt(page, 3, 3);
  await press(page, "ArrowRight");
  assert.equal(await text(page, ".where"), "x 21 y 20");
  await press(page, "Escape");
  assert.deepEqual([await text(page, ".where"), await text(page, ".path")], ["", "square"]);
  await press(page, "Escape");
  assert.equal(await text(page, ".path"), "");
});

test(
  "after a click on a button, Space plays and the arrows move the pin",
  MAIN_PATH,
  async ({ open }) => {
    const page = await open({ reducedMotion: "reduce" });
    await drop(page, FILM);
    await click(page, "Zoom in");
    await press(page, " ", "ArrowRight");
    assert.deepEqual([await text(page, ".zoom"), await text(page, ".where")], ["1200%", "x 0 y 0"]);
    await click(page, "Pause");
  },
);

test("a button that the keyboard has reached is pressed by Space, and leaves the arrows to the picture", async ({
  page,
}) => {
  await drop(page, SQUARE);
  await page.getByRole("button", { name: "Zoom in" }).focus();
  await press(page, " ", " ", "ArrowRight");
  assert.deepEqual([await text(page, ".zoom"), await text(page, ".where")], ["1800%", "x 20 y 20"]);
});

test("a key that has nothing to do says so, and does not act later", async ({ page }) => {
  await drop(page, ["colour", miff("columns=2 rows=1", [0, 9, 9, 200, 9, 9])]);
  for (const [key, message] of [
    ["l", "False colour shows a single channel. Choose a channel first."],
    ["m", "No pixel is NaN, infinite or clipped."],
    ["r", "The exposure is already at its default."],
    ["j", "No pixel is NaN, infinite or clipped."],
  ]) {
    await press(page, key);
    await shows(page, ".toast", message);
  }
  await press(page, "c", "e", "e");
  assert.deepEqual(await levels(page), [0, 255]);
});

test("a key that needs the picture's values pauses an animation", async ({ page }) => {
  await drop(page, FILM);
  await page.getByRole("button", { name: "Pause" }).waitFor();
  await press(page, "n");
  assert.deepEqual(await levels(page), [255]);
  assert.equal(await page.getByRole("button", { name: "Play" }).count(), 1);
});

test("Ctrl+C copies the selected bytes", chromiumOnly("read the clipboard"), async ({ open }) => {
  const page = await open({ permissions: ["clipboard-read", "clipboard-write"] });
  await drop(page, ["three", plan9("k8 0 0 3 1", [0, 15, 255])]);
  await page.getByRole("button", { name: /^pixel data/ }).click();
  await settled(page);
  await press(page, "ControlOrMeta+c");
  await shows(page, ".toast", "Copied 3 bytes in hexadecimal.");
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "00 0f ff");
});
