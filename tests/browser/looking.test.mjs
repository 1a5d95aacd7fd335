import assert from "node:assert/strict";
import { greyPicfile, miff, picfile, plan9, SINGLES, singles, words } from "../support.mjs";
import { chromiumOnly, test } from "./harness/index.mjs";
import { actualPixels, levels, onStage, pointAt } from "./screen.mjs";
import { click, drop, press, resize, settled, shows, text } from "./support.mjs";

/** Returns a black and white chequerboard. */
function chequers(side) {
  const pixels = Array.from(
    { length: side * side },
    (_, at) => ((at + Math.floor(at / side)) % 2) * 255,
  );
  return ["chequers", plan9(`k8 0 0 ${side} ${side}`, pixels)];
}

function assertCrisp({ width, height, at }, side) {
  const zoom = width / side;
  assert.ok(Number.isInteger(zoom) && height === width, `${width} by ${height}`);
  for (let x = 0; x < width; x++) {
    const expected = (Math.floor(x / zoom) % 2) * 255;
    assert.deepEqual([at(x, 0)[0], at(0, x)[0]], [expected, expected]);
  }
}

const size = ({ width, height }) => [width, height];

for (const deviceScaleFactor of [1, 1.25, 1.5, 3]) {
  test(`an icon opens enlarged and stays crisp at a pixel ratio of ${deviceScaleFactor}`, async ({
    open,
  }) => {
    const page = await open({ deviceScaleFactor });
    await drop(page, chequers(16));
    await press(page, "g");
    assert.equal((await onStage(page)).width, 16 * 8 * deviceScaleFactor);
    for (const key of ["-", "-", "0", "1", "+"]) {
      await press(page, key);
      assertCrisp(await onStage(page), 16);
    }
    const box = await page.locator(".canvas-holder").boundingBox();
    assert.equal(
      await page.$eval(".canvas-holder canvas", ({ width }) => width),
      Math.round(box.width * deviceScaleFactor),
    );
  });
}

test("the wheel zooms about the pointer, and dragging and keys pan", async ({ page }) => {
  await drop(page, chequers(20));
  const [x, y] = await pointAt(page, 3, 17);
  for (const [turn, zoom] of [
    [-100, "1100%"],
    [-100, "1500%"],
    [100, "1100%"],
  ]) {
    await page.mouse.wheel(0, turn);
    await settled(page);
    assert.deepEqual([await text(page, ".zoom"), await text(page, ".where")], [zoom, "x 3 y 17"]);
  }

  const before = await onStage(page);
  await page.mouse.down();
  await page.mouse.move(x + 30, y + 20, { steps: 2 });
  await page.mouse.up();
  await press(page, "Shift+ArrowRight");
  const after = await onStage(page);
  assert.deepEqual([after.x - before.x, after.y - before.y], [30 - 80, 20]);
});

test("a pinch zooms, and ends on whole pixels", chromiumOnly("touch"), async ({ open }) => {
  const page = await open({ hasTouch: true });
  await drop(page, chequers(16));
  await press(page, "g");
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...xs) =>
    session.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: xs.map((x, id) => ({ x, y: 360, id })),
    });
  await touch("touchStart", 400, 500);
  await touch("touchMove", 370, 533);
  await touch("touchEnd");
  await settled(page);
  assert.equal(await text(page, ".zoom"), "1300%");
  assertCrisp(await onStage(page), 16);
});

test("a large picture opens fitted and averaged, and refits with the window", async ({ open }) => {
  const page = await open();
  await drop(page, chequers(2400));
  const fitted = await onStage(page);
  assert.equal(fitted.height, (await page.locator(".canvas-holder").boundingBox()).height - 24);
  for (let at = 0; at < fitted.width; at++) assert.ok(Math.abs(fitted.at(at, at)[0] - 128) <= 1);

  await resize(page, 1280, 620);
  assert.equal((await onStage(page)).height, fitted.height - 100);
  await click(page, "1:1");
  const { at } = await onStage(page);
  assert.equal(Math.abs(at(0, 0)[0] - at(1, 0)[0]), 255);
  await click(page, "Fit");
  assert.equal((await onStage(page)).height, fitted.height - 100);
});

test("a grid appears at high zoom, and can be turned off", async ({ page }) => {
  await drop(page, ["flat", greyPicfile(4, 4, 0)]);
  const lines = async () => {
    const { width, at } = await onStage(page);
    return Array.from({ length: width }, (_, x) => x).filter((x) => at(x, 1)[0] > 0);
  };
  assert.deepEqual(await lines(), []);
  await press(page, "+");
  assert.deepEqual(await lines(), [12, 24, 36]);
  await click(page, "Pixel grid and values");
  assert.deepEqual(await lines(), []);
});

test("transparency shows a checker, black or white", async ({ page }) => {
  await drop(page, ["clear", picfile("dump", "WINDOW=0 0 4 4\nCHAN=ma", Buffer.alloc(32))]);
  const greys = async () =>
    [...new Set((await onStage(page)).data.filter((_, at) => at % 4 === 0))].sort();
  assert.deepEqual(await greys(), [204, 255]);
  await click(page, "black background");
  assert.equal((await greys())[0], 0);
  await press(page, "b");
  assert.ok(
    (await greys()).every((level) => level > 200) && !(await onStage(page)).data.includes(0),
  );
  assert.equal(await page.getAttribute("[aria-label='white background']", "aria-pressed"), "true");
});

test("pixels that are not square show in proportion, with a switch", async ({ page }) => {
  const file = (keys) => ["fax", miff(`columns=10 rows=6 ${keys}`, Buffer.alloc(180))];
  await drop(page, file("resolution=72x72.009"));
  assert.equal(await page.getByText("True proportions").count(), 0);
  await drop(page, file("resolution=200x100 orientation=RightTop"));
  assert.deepEqual(size(await actualPixels(page)), [12, 10]);
  await drop(page, file("resolution=200x100"));
  assert.deepEqual(size(await actualPixels(page)), [10, 12]);
  await click(page, "True proportions");
  assert.deepEqual(size(await actualPixels(page)), [10, 6]);
});

test("only an old 8-bit picture has a switch to the first edition's palette", async ({ page }) => {
  await drop(page, ["new", plan9("m8 0 0 1 1", [0])]);
  assert.equal(await page.getByText("First edition").count(), 0);
  // Inverted, the byte is 111 000 00.
  await drop(page, ["old", plan9("3 0 0 1 1", [0x1f])]);
  assert.notDeepEqual((await actualPixels(page)).at(0, 0), [255, 0, 0]);
  await click(page, "First edition’s palette");
  assert.deepEqual((await actualPixels(page)).at(0, 0), [255, 0, 0]);
});

test("each channel shows alone, as stored or as displayed", async ({ page }) => {
  const view = async (label) => {
    await page.getByLabel("Channel").selectOption({ label });
    await settled(page);
    return levels(page);
  };
  await drop(page, [
    "inks",
    miff("columns=2 rows=1 colorspace=CMYK", [255, 0, 0, 0, 0, 30, 0, 55]),
  ]);
  assert.deepEqual(await view("stored cyan"), [255, 0]);
  assert.deepEqual(await view("stored black"), [0, 55]);
  assert.deepEqual(await view("displayed red"), [0, 200]);

  const depths = [-4, 2, 6].flatMap((z) => [9, 99, ...new Uint8Array(Float32Array.of(z).buffer)]);
  await drop(page, ["deep", picfile("dump", "WINDOW=0 0 3 1\nNCHAN=6\nCHAN=maz...", depths)]);
  assert.deepEqual(await view("stored z"), [0, 153, 255]);
  assert.deepEqual(await view("stored alpha"), [99, 99, 99]);

  await drop(page, ["mapped", plan9("m8 0 0 3 1", [10, 11, 15])]);
  assert.deepEqual(await view("stored index"), [0, 51, 255]);
});

test("the histogram counts what is on show", async ({ page }) => {
  await drop(page, ["three", miff("columns=3 rows=1", [10, 0, 5, 10, 0, 5, 40, 255, 5])]);
  await click(page, "Pixels", "tab");
  const { width } = await page.locator(".chart").boundingBox();
  await page.locator(".chart").hover({ position: { x: (10.5 * width) / 256, y: 9 } });
  assert.equal(await text(page, ".axis"), "0 10: 2 / 0 / 0 255");
});

test("the figures are those of the stored samples, at their own precision", async ({ page }) => {
  await drop(page, [
    "dark",
    miff("columns=2 rows=1 depth=16 colorspace=Gray matte=True", words(46, 9, 328, 9)),
  ]);
  await click(page, "Pixels", "tab");
  const gray = "gray 46 to 328, mean 187, deviation 199.404";
  await shows(page, ".statistics", `${gray} alpha 9 to 9, mean 9, deviation 0`);
  await press(page, "c");
  await shows(page, ".statistics", gray);
});

test("a histogram of two levels has bars that can be seen", async ({ page }) => {
  await drop(page, ["two", plan9("k1 0 0 8 1", [0x0f])]);
  await click(page, "Pixels", "tab");
  const filled = (path) => [8, 128, 248].map((x) => path.isPointInFill(new DOMPoint(x, 50)));
  assert.deepEqual(await page.$eval(".chart path", filled), [true, false, true]);
});

test("the switches for the background and the grid appear only where they apply", async ({
  page,
}) => {
  const switches = () =>
    page.$$eval(".toolbar [aria-pressed][aria-label]", (all) =>
      all.map(({ ariaLabel }) => ariaLabel),
    );
  await drop(page, ["flat", greyPicfile(4, 4, 0)]);
  assert.deepEqual(await switches(), []);
  await press(page, "+");
  assert.deepEqual(await switches(), ["Pixel grid and values"]);
  await drop(page, ["clear", picfile("dump", "WINDOW=0 0 5 5\nCHAN=ma", Buffer.alloc(50))]);
  assert.deepEqual(await switches(), [
    "checker background",
    "black background",
    "white background",
  ]);
});

test("in an 800-pixel window the tools take no room from the picture, and floats are not clipped", async ({
  open,
}) => {
  const page = await open({ viewport: { width: 780, height: 600 } });
  const samples = singles(-0.0012345678, 0.12345678, 1.2345678e-12, 0.98765432);
  await drop(page, ["floats", miff(`columns=1 rows=1 matte=True ${SINGLES}`, samples)]);
  const stage = () => page.locator(".stage").boundingBox();
  const before = await stage();
  assert.ok(before.height > 380, `${before.height}`);
  await click(page, "Exposure");
  await click(page, "Compare");
  await press(page, "ArrowRight");
  assert.match(await text(page, ".samples"), /alpha 0\.9876543/);
  assert.deepEqual(await stage(), before);
  assert.ok(await page.$eval(".readout", (box) => box.scrollHeight <= box.clientHeight));
});
