// Files beyond what a canvas or a scroll bar can hold.

import assert from "node:assert/strict";
import { closeSync, openSync, truncateSync, utimesSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { firstLine, start } from "../cli/support.mjs";
import { greyPicfile, makeTree, plan9 } from "../support.mjs";
import { WAIT_TIMEOUT_MS } from "../waiting.mjs";
import { drag, test } from "./harness/index.mjs";
import { onStage } from "./screen.mjs";
import { click, drop, press, settled, shows, text } from "./support.mjs";

// This test must run first: once Chromium's initial limit on blobs is lifted, it stays lifted.
test("files that the command hands over may exceed Chromium's first limit on blobs", async ({
  open,
  cleanup,
}) => {
  const header = plan9("k8 0 0 1 1", [7]);
  const tree = makeTree(cleanup, ["a", header], ["b", header]);
  for (const name of "ab") truncateSync(join(tree, name), 280e6);
  const { stdout } = start(cleanup, tree, ["view", "--no-open", "."]);
  const page = await open({ url: await firstLine(stdout) });
  await shows(page, ".gallery output, header", /2 files|of 2/);
});

test("a strip wider than any canvas opens legibly at its start, and shows whole", async ({
  page,
}) => {
  const row = Buffer.alloc(70_000, 40).fill(200, 35_000).fill(90, 0, 1);
  await drop(page, ["strip", plan9("k8 0 0 70000 16", Buffer.concat(Array(16).fill(row)))]);
  const first = await onStage(page);
  assert.deepEqual([first.height, first.at(0, 0)[0], first.at(1, 15)[0]], [16, 90, 40]);
  await press(page, "0");
  const { at, width } = await onStage(page);
  assert.deepEqual([at(9, 0)[0], at(width - 1, 0)[0]], [40, 200]);
});

test("a scan of 20,000 by 20,000 paints as it arrives, can be cancelled, and shows whole", async ({
  page,
  cleanup,
}) => {
  const side = 20_000;
  const scan = plan9(
    `k1 0 0 ${side} ${side}`,
    Buffer.alloc((side * side) / 8, Buffer.alloc(side / 8).fill(0xaa, side / 16)),
  );
  // Cancel from within the page, so that a delay in the test cannot let the file finish first.
  const cancelled = page.evaluate(async (patience) => {
    const deadline = performance.now() + patience;
    const isPainted = () => {
      const canvas = document.querySelector(".canvas-holder canvas");
      const pixel = canvas?.getContext("2d").getImageData(canvas.width / 2 - 99, 12, 1, 1).data;
      return `${pixel}` === "0,0,0,255";
    };
    while (!isPainted()) {
      if (performance.now() > deadline) throw new Error("nothing is painted");
      await new Promise(requestAnimationFrame);
    }
    const { value } = document.querySelector("progress");
    document.querySelector(".progress button").click();
    return value;
  }, WAIT_TIMEOUT_MS);
  await drag(page, join(makeTree(cleanup, ["scan", scan]), "scan"));
  const fraction = await cancelled;
  assert.ok(fraction > 0 && fraction < 1, `${fraction}`);
  await settled(page);
  assert.match(await text(page, ".notices"), /^Reading was cancelled/);
  const part = await onStage(page);
  assert.ok(part.at(9, 0)[0] === 0 && part.at(9, part.height - 1)[0] > 200);

  await click(page, "Read again");
  const { at, width, height } = await onStage(page);
  assert.deepEqual([at(9, height - 1)[0], at(width - 9, height - 1)[0]], [0, 128]);
  await press(page, "1");
  await page.locator(".canvas-holder").press("ArrowRight");
  // The fitted picture is centred to within a screen pixel, which covers about 35 picture pixels.
  await shows(page, ".samples", /^gray/);
  const [, x, gray] = (await text(page, ".readout"))
    .match(/^x (\d+) y .* gray (\d) Show/)
    .map(Number);
  assert.ok(Math.abs(x - side / 2) < 40, `${x}`);
  assert.equal(gray, x >= side / 2 && x % 2 === 0 ? 1 : 0);
});

test("a file too large to load is read in slices, each row from its own place", async ({
  page,
  cleanup,
}) => {
  const width = 8000;
  const height = 6000;
  const rows = Array.from({ length: height }, (_, y) => Buffer.alloc(3 * width, y % 251));
  const file = plan9(`r8g8b8 0 0 ${width} ${height}`, Buffer.concat(rows));
  await drag(page, join(makeTree(cleanup, ["wide", file]), "wide"));
  await shows(page, ".summary", /8000/);
  await settled(page);
  await press(page, "1");
  await page.locator(".canvas-holder").press("ArrowRight");
  await shows(page, ".readout", /^x \d+ y \d+ #/);
  const [, y, level] = (await text(page, ".readout")).match(/y (\d+) #(..)/);
  assert.deepEqual([y > 1000, Number.parseInt(level, 16)], [true, y % 251]);
});

test("a file that changes on disk between two slices is said to have", async ({
  page,
  cleanup,
}) => {
  const path = join(makeTree(cleanup, ["long", plan9("r8g8b8 0 0 1 1", [1, 2, 3])]), "long");
  truncateSync(path, 2 ** 28);
  await drag(page, path);
  await shows(page, ".map", /trailing bytes/);
  await settled(page);
  writeFileSync(path, "other");
  utimesSync(path, 0, 0);
  await press(page, "c");
  await shows(page, ".failure", /^The file cannot be read: it may have been changed or moved/);
});

test("the hex view scrolls through a gigabyte", async ({ page, cleanup }) => {
  const path = join(makeTree(cleanup, ["long", greyPicfile(1, 1, 0)]), "long");
  const file = openSync(path, "r+");
  writeSync(file, "middle", 600_000_000);
  writeSync(file, "end", 2 ** 30 - 3);
  closeSync(file);
  await drag(page, path);
  await shows(page, ".map", /trailing bytes 1.07 GB/);
  await press(page, "h");
  await page.$eval(".hex", (hex) => hex.scrollTo(0, hex.scrollHeight));
  await shows(page, ".codes", /65 6e 64 ∎$/);

  await page.getByLabel("Go to offset").fill("600000000");
  await press(page, "Enter");
  await shows(page, ".codes .selected", "6d");
  const offsets = (await text(page, ".hex .offset")).split(" ");
  assert.ok(offsets.length < 20);
  await page.locator(".hex").hover();
  await page.mouse.wheel(0, 3 * 18);
  await shows(page, ".hex .offset", new RegExp(`^${offsets[3]} `));
});
