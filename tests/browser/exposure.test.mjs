// Seeing the values that 8 bits hide: exposure, hints, marks, the histogram and labels.

import assert from "node:assert/strict";
import { PNG } from "pngjs";
import {
  columns,
  deepGrey,
  floats,
  greyPicfile,
  miff,
  picfile,
  plan9,
  SINGLES,
  singles,
  words,
} from "../support.mjs";
import { chromiumOnly, MAIN_PATH, test } from "./harness/index.mjs";
import { actualPixels, countOnStage, levels, pointAt, writtenOnStage } from "./screen.mjs";
import { click, drop, fill, press, saved, settled, shows, text } from "./support.mjs";

const DARK = ["dark", deepGrey(4, 1, [46, 97, 199, 301])];
const MAGENTA = [255, 0, 255];
const CYAN = [0, 255, 255];
const BLUE = [0, 96, 255];
const RED = [255, 32, 0];

test(
  "a dark picture says so, is normalised from its stored precision, and is reset",
  MAIN_PATH,
  async ({ page }) => {
    await drop(page, DARK);
    assert.deepEqual(await levels(page), [0, 0, 1, 1]);
    await shows(page, ".hint p", "The values span only 46 to 301, of 0 to 65535.");
    await click(page, "Normalise");
    assert.deepEqual(await levels(page), [0, 51, 153, 255]);
    assert.equal(await page.getByRole("spinbutton", { name: "White" }).inputValue(), "301");
    assert.equal(await text(page, ".hint"), "");

    // The setting is kept, but applies only while its panel shows.
    await click(page, "Exposure");
    assert.deepEqual(await levels(page), [0, 0, 1, 1]);
    await click(page, "Exposure");
    assert.deepEqual(await levels(page), [0, 51, 153, 255]);
    await press(page, "r");
    assert.deepEqual(await levels(page), [0, 0, 1, 1]);
    await press(page, "n");
    assert.deepEqual(await levels(page), [0, 51, 153, 255]);
  },
);

test("a stop doubles a colour's light and a stored channel's value", async ({ page }) => {
  await drop(page, ["grey", plan9("k8 0 0 2 1", [50, 100])]);
  // 100 is 12.7% of white's light, and twice that is 138.
  await press(page, "e", "e");
  assert.deepEqual(await levels(page), [71, 138]);
  await press(page, "c");
  assert.deepEqual(await levels(page), [100, 200]);
  await press(page, "E", "E", "E", "E");
  assert.deepEqual(await levels(page), [25, 50]);
});

test(
  "the points and gamma are typed or dragged, and reach values that were clipped",
  MAIN_PATH,
  async ({ page }) => {
    await drop(page, ["wide", floats(4, 1, [-1, -0.2, 2.2, 3])]);
    await shows(page, ".hint", "4 samples are clipped. Mark Normalise");
    await click(page, "Exposure");
    await fill(page, "Black", "-1");
    await fill(page, "White", "3");
    assert.deepEqual(await levels(page), [0, 51, 204, 255]);
    await page.getByRole("slider", { name: "Gamma" }).fill("2");
    await settled(page);
    assert.deepEqual(await levels(page), [0, 114, 228, 255]);
  },
);

test("one channel shows in false colour, with its scale", async ({ page }) => {
  await drop(page, ["rgb", miff("columns=2 rows=1", [0, 9, 9, 255, 9, 9])]);
  await click(page, "Exposure");
  assert.equal(await page.getByRole("button", { name: "False colour" }).count(), 0);
  await press(page, "c", "l");
  const { at } = await actualPixels(page);
  assert.deepEqual(
    [at(0, 0), at(1, 0)],
    [
      [40, 14, 84],
      [250, 240, 80],
    ],
  );
  await press(page, "e", "e");
  assert.equal(await text(page, ".legend"), "0 127.5");
});

test(
  "pixels out of range are counted, marked, and gone to in turn",
  MAIN_PATH,
  async ({ page }) => {
    await drop(page, ["odd", floats(3, 2, [0.5, Number.NaN, -Infinity, -0.1, 1.5, Number.NaN])]);
    await shows(page, ".hint p", "2 samples are NaN, 1 is infinite, 2 are clipped.");
    await press(page, "m");
    assert.match(
      await text(page, ".findings"),
      /^2 NaN 1 infinite 1 below 0 1 above 1 ?Values from -0\.1 to 1\.5$/,
    );
    for (const where of ["x 1 y 0", "x 2 y 1", "x 1 y 0"]) {
      await press(page, "j");
      assert.equal(await text(page, ".where"), where);
    }
    await click(page, "Go to the next pixel that is above 1");
    assert.equal(await text(page, ".where, .samples"), "x 1 y 1 gray 1.5");

    await press(page, "g");
    await page.locator(".canvas-holder").click({ position: { x: 2, y: 2 } });
    await settled(page);
    const areas = () =>
      Promise.all([MAGENTA, CYAN, BLUE, RED].map((color) => countOnStage(page, color)));
    assert.deepEqual(await areas(), [512, 256, 256, 256]);
    await click(page, "2 NaN");
    assert.deepEqual(await areas(), [0, 256, 256, 256]);
  },
);

test("a single NaN stays visible in a reduced picture, and leads to its bytes", async ({
  page,
}) => {
  const samples = Buffer.alloc(4 * 3000 * 2000, singles(0.25));
  singles(Number.NaN).copy(samples, 4 * (1234 * 3000 + 2345));
  await drop(page, ["large", miff(`columns=3000 rows=2000 colorspace=Gray ${SINGLES}`, samples)]);
  await shows(page, ".hint", "1 sample is NaN. Mark");
  await click(page, "Mark");
  assert.ok(Number.parseInt(await text(page, ".zoom"), 10) < 30);
  assert.ok((await countOnStage(page, MAGENTA)) > 100);
  await press(page, "j");
  assert.equal(await text(page, ".where"), "x 2345 y 1234");
  await click(page, "Show its bytes");
  await shows(page, ".codes .selected", "7f c0 00 00");
});

test("a NaN that is in no colour is found in its stored channel", async ({ page }) => {
  const pixels = [2, Number.NaN, 4].flatMap((z) => [
    99,
    ...new Uint8Array(Float32Array.of(z).buffer),
  ]);
  await drop(page, ["depths", picfile("dump", "WINDOW=0 0 3 1\nNCHAN=5\nCHAN=mz...", pixels)]);
  await shows(page, ".hint", "1 sample is NaN. Mark");
  await click(page, "Mark");
  await shows(page, "[aria-label=Channel] :checked", "stored z");
  await shows(page, ".findings [aria-pressed=true]", "1 NaN");
});

test("a picture that needs no help has no hint, and a hint can be dismissed", async ({ page }) => {
  for (const samples of [
    [0, 65535],
    [7, 7],
  ]) {
    await drop(page, [`${samples}`, deepGrey(2, 1, samples)]);
    assert.equal(await text(page, ".hint"), "");
  }
  await drop(page, DARK);
  await click(page, "Dismiss the hint");
  assert.equal(await text(page, ".hint"), "");
});

test(
  "an 8-bit picture loads none of this",
  chromiumOnly("see a worker's requests"),
  async ({ open }) => {
    const page = await open();
    const requests = [];
    page.context().on("request", (request) => requests.push(request.url()));
    await drop(page, ["plain", greyPicfile(9, 9, 1)]);
    await click(page, "Pixels", "tab");
    const loaded = () => requests.filter((url) => /analys/.test(url)).length;
    assert.deepEqual([loaded(), page.workers().length], [0, 1]);
    await press(page, "e");
    assert.ok(loaded() > 0);
  },
);

test("the histogram covers the real range, at the stored precision", async ({ page }) => {
  const axisAt = async (fraction) => {
    const { width } = await page.locator(".chart").boundingBox();
    await page.locator(".chart").hover({ position: { x: fraction * width, y: 9 } });
    return text(page, ".axis");
  };
  await drop(page, DARK);
  await click(page, "Pixels", "tab");
  assert.equal(await axisAt(0.2), "46 97: 1 301");
  await drop(page, ["wide", floats(4, 1, [-1, 3, 3, Number.NaN])]);
  assert.equal(await axisAt(0.9), "-1 2.984 to 3: 2 3");
  await drop(page, ["mapped", plan9("m8 0 0 3 1", [10, 11, 17])]);
  await press(page, "c");
  assert.equal(await axisAt(0.2), "10 11: 1 17");
});

test("at high zoom each pixel shows its stored values", MAIN_PATH, async ({ page }) => {
  await drop(page, ["two", miff("columns=2 rows=1 depth=16", words(1, 2, 3, 40000, 50000, 60000))]);
  assert.deepEqual(await writtenOnStage(page), []);
  await press(page, "0");
  assert.deepEqual(await writtenOnStage(page), ["1", "2", "3", "40000", "50000", "60000"]);
  await press(page, "c", "c");
  assert.deepEqual(await writtenOnStage(page), ["2", "50000"]);
  await press(page, "g");
  assert.deepEqual(await writtenOnStage(page), []);
});

test("a pin leads to a pixel's own bytes, or else to its block or section", async ({ page }) => {
  const pin = async (x, y) => page.mouse.click(...(await pointAt(page, x, y)));
  await drop(page, ["turned", miff("columns=2 rows=1 orientation=RightTop", [1, 2, 3, 4, 5, 6])]);
  await press(page, "h");
  await pin(0, 1);
  await shows(page, ".codes .selected", "04 05 06");
  await drop(page, ["bits", plan9("k1 6 0 10 2", [1, 2, 3, 4])]);
  await pin(2, 1);
  await shows(page, ".codes .selected", "04");
  const frames = [7, 8].map((level) => miff("columns=1 rows=1 colorspace=Gray", [level]));
  await drop(page, ["reel", Buffer.concat(frames)]);
  await pin(0, 0);
  await shows(page, ".codes .selected", "07");
  await press(page, ".");
  await shows(page, ".codes .selected", "08");

  const block = (bottom, level) =>
    Buffer.concat([Buffer.from(columns(bottom, 2)), Buffer.of(0x80, level)]);
  const blocks = Buffer.concat([block(1, 7), block(2, 9)]);
  await drop(page, [
    "blocks",
    Buffer.concat([Buffer.from("compressed\n"), plan9("k8 0 0 1 2", blocks)]),
  ]);
  await pin(0, 1);
  await shows(page, ".caption", /^Bytes 97–122 \(26 bytes\)/);
  await drop(page, ["runs", picfile("runcode", "WINDOW=0 0 3 1", [1, 7, 0, 9])]);
  await pin(2, 0);
  await shows(page, ".codes .selected", "01 07 00 09");
});

test(
  "the picture is saved as the file has it, or on request as it shows",
  MAIN_PATH,
  async ({ page }) => {
    const savedReds = async (item) => {
      const { bytes } = await saved(page, item);
      return [...PNG.sync.read(bytes).data].filter((_, at) => at % 4 === 0);
    };
    await drop(page, DARK);
    await press(page, "n");
    assert.deepEqual(await savedReds("Save the adjusted view as PNG"), [0, 51, 153, 255]);
    assert.deepEqual(await savedReds("Save as PNG"), [0, 0, 1, 1]);
    await shows(page, ".toast", /^Saved \S+ without the adjustments/);
  },
);

test("the setting applies to every frame of a sequence", async ({ open }) => {
  const page = await open({ reducedMotion: "reduce" });
  await drop(page, [
    "film",
    Buffer.concat([10, 20].map((level) => deepGrey(1, 1, [level], "delay=5"))),
  ]);
  await click(page, "Exposure");
  await fill(page, "White", "51");
  assert.deepEqual(await levels(page), [50]);
  await press(page, ".");
  assert.deepEqual(await levels(page), [100]);
});

test("the points of a stretched channel stay with it", async ({ page }) => {
  await drop(page, [
    "mapped",
    miff("class=PseudoClass colors=3 columns=2 rows=1", [0, 0, 0, 50, 0, 0, 90, 0, 0, 1, 2]),
  ]);
  await press(page, "c");
  await press(page, "n");
  await press(page, "c");
  assert.deepEqual(await levels(page), [50, 90]);
});

test(
  "if its code does not load, the page says so and the picture stays",
  chromiumOnly("refuse a script"),
  async ({ open }) => {
    const page = await open();
    await page.route("**/analysis-*.js", (route) => route.abort());
    await drop(page, ["plain", greyPicfile(1, 1, 9)]);
    await press(page, "e");
    await shows(page, ".toast", /^A part of the viewer did not load/);
    assert.deepEqual(await levels(page), [9]);
  },
);

test("the count and the marks of clipped pixels follow the exposure", async ({ page }) => {
  await drop(page, ["bright", floats(4, 1, [-0.5, 0.6, 1.5, 3])]);
  // At a zoom of 12 and without the grid, a mark is 144 pixels of the screen and has no ring.
  await press(page, "m", "+", "g");
  const marked = async () => [await countOnStage(page, BLUE), await countOnStage(page, RED)];
  assert.deepEqual(await marked(), [144, 288]);
  await fill(page, "White", "2");
  assert.match(await text(page, ".findings"), /^1 below 0 1 above 2 ?Values from -0\.5 to 3$/);
  assert.deepEqual(await marked(), [144, 144]);
  await fill(page, "White", "0.5");
  assert.deepEqual(await marked(), [144, 432]);
  await click(page, "Normalise");
  assert.equal(await text(page, ".findings"), "Values from -0.5 to 3, none clipped");
  assert.deepEqual(await marked(), [0, 0]);
});

test("stops clip an 8-bit picture too", async ({ page }) => {
  await drop(page, ["grey", plan9("k8 0 0 3 1", [100, 200, 255])]);
  await click(page, "Exposure");
  assert.equal(await text(page, ".findings"), "Values from 100 to 255, none clipped");
  // Half of white's light is level 187.5.
  await press(page, "e", "e");
  assert.match(await text(page, ".findings"), /^2 above 187\.5/);
});

test("the hint marks clipped samples that only a stored channel has", async ({ page }) => {
  const samples = singles(0.5, 1.5, 0.5, 0.5);
  await drop(page, [
    "alpha",
    miff(`columns=2 rows=1 colorspace=Gray matte=True ${SINGLES}`, samples),
  ]);
  await click(page, "Mark");
  await shows(page, ".findings", /^1 above 1/);
  await press(page, "+", "g");
  assert.equal(await countOnStage(page, RED), 144);
});
