// Several open files: adding, closing, and what carries over from one to the next.

import assert from "node:assert/strict";
import { zipSync } from "fflate";
import { greyPicfile, miff } from "../support.mjs";
import { test } from "./harness/index.mjs";
import { levels, onStage } from "./screen.mjs";
import { click, drop, press, shows, text } from "./support.mjs";

const dot = (level) => [`${level}`, greyPicfile(1, 1, level)];
const green = (name, side, level) => [
  name,
  miff(`columns=${side} rows=${side}`, Buffer.alloc(3 * side * side, Buffer.of(0, level, 0))),
];

test("a second drop adds to what is open, and a file dropped again keeps its place", async ({
  page,
}) => {
  await drop(page, ["junk", "words"]);
  await drop(page, dot(1));
  assert.equal(await text(page, ".place"), "");
  await drop(page, dot(2));
  assert.deepEqual([await text(page, ".place"), await levels(page)], ["2 of 2", [2]]);
  await drop(page, dot(3), dot(4));
  await shows(page, ".gallery output", "4 files");
  await press(page, "/", "4");
  await drop(page, ["2", greyPicfile(1, 1, 9)]);
  assert.deepEqual([await text(page, ".place"), await levels(page)], ["2 of 4", [9]]);
});

test("files are closed one by one, or all at once", async ({ page }) => {
  await drop(page, dot(1), dot(2), dot(3), dot(4));
  await press(page, "ArrowRight", "Delete");
  await shows(page, ".card strong", "2 3 4");
  await press(page, "Enter");
  await click(page, "Close this file");
  assert.deepEqual([await text(page, ".place"), await levels(page)], ["1 of 2", [3]]);
  await press(page, "q");
  assert.deepEqual([await text(page, ".place"), await levels(page)], ["", [4]]);
  await press(page, "q");
  assert.ok(await page.isVisible(".welcome"));

  await drop(page, dot(1), ["notes", "words"]);
  await press(page, "q");
  assert.ok(await page.isVisible(".welcome"));

  await drop(page, dot(1), dot(2));
  await click(page, "Open");
  await click(page, "Close all files");
  assert.ok(await page.isVisible(".welcome"));
});

test("zoom, position, pin, channel and exposure carry over to a file of the same size", async ({
  page,
}) => {
  await drop(page, green("a", 8, 10), green("b", 8, 20), green("c", 9, 30));
  await press(page, "ArrowRight", "Enter");
  await press(page, "c", "c", "e", "e");
  await press(page, "-", "Shift+ArrowLeft", "ArrowUp");
  const view = async () => {
    const { x, y, width, at } = await onStage(page);
    return { x, y, width, color: at(width - 1, width - 1), pin: await text(page, ".where") };
  };
  const first = await view();
  assert.deepEqual([first.width, first.color], [40, [20, 20, 20]]);
  await press(page, "]");
  assert.deepEqual(await view(), { ...first, color: [40, 40, 40] });
  await shows(page, ".hint p", "The previous file’s exposure still applies.");
  await click(page, "All files");
  await press(page, "ArrowLeft", "Enter");
  assert.deepEqual(await view(), first);

  await press(page, "[");
  const { width, color, pin } = await view();
  assert.deepEqual([width, color, pin], [72, [0, 30, 0], ""]);
  assert.equal(await text(page, ".hint"), "");
});

test("another file of an open one's name does not replace it in silence", async ({ page }) => {
  await drop(page, ["out", greyPicfile(1, 1, 1)]);
  await drop(page, ["out", greyPicfile(2, 1, 2)]);
  await shows(page, ".toast p", "out has replaced the open file of that name.");
  await click(page, "Keep both");
  await shows(page, ".place", "1 of 2");
  await press(page, "]");
  assert.deepEqual([await page.textContent(".path"), await levels(page)], ["earlier/out", [1]]);

  await drop(page, ["more.zip", zipSync({ out: greyPicfile(1, 1, 3) })]);
  assert.deepEqual(
    [await page.textContent(".path"), await text(page, ".place")],
    ["more.zip/out", "3 of 3"],
  );
});
