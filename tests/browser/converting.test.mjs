// The dialog of "Save as".

import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";
import { decode, encode, frames, toPng } from "pixelrelic";
import { chunkOf, magick, pngOf } from "../foreign.mjs";
import {
  collect,
  greyPicfile,
  miff,
  paint,
  SINGLES,
  seededBytes,
  singles,
  summarise,
} from "../support.mjs";
import { downloaded, MAIN_PATH, test } from "./harness/index.mjs";
import { click, drop, handOver, press, save, settled, shows, text } from "./support.mjs";

const random = seededBytes(1);
const glass = paint(13, 11, () => [random(), random(), random(), random() | 1]);
const glassPng = await toPng(glass);

async function choose(page, label, value) {
  await page.getByRole("combobox", { name: label, exact: true }).selectOption(value);
  await settled(page);
}

const middleOfPreview = (page) =>
  page.$eval("dialog canvas", (canvas) => [
    ...canvas.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data,
  ]);

test("the preview and the size follow the options, and the file is what was previewed", async ({
  open,
}) => {
  const page = await open();
  const convertersLoaded = [];
  page
    .context()
    .on("request", (request) => convertersLoaded.push(/converter-/.test(request.url())));
  await drop(page, ["red.miff", miff("columns=1 rows=1", [255, 0, 0])]);
  assert.ok(convertersLoaded.length > 0 && !convertersLoaded.includes(true));
  await click(page, "Save");
  await click(page, "Save as…");
  assert.equal(
    await text(page, ".outcome"),
    "Plan 9 image · 1 × 1 · 8-bit index · uncompressed · 61 bytes Every pixel is kept exactly, and nothing else is lost.",
  );
  assert.deepEqual(await middleOfPreview(page), [255, 0, 0, 255]);

  await choose(page, "Channels", "k8");
  await choose(page, "Compression", "true");
  await shows(
    page,
    ".outcome",
    /LZ77.* 97 bytes Pixels change to fit the chosen channels \(1 of 1\)\.$/,
  );
  assert.deepEqual(await middleOfPreview(page), [76, 76, 76, 255]);
  const options = { format: "plan9", chan: "k8", compressed: true };
  const bytes = await encode(
    paint(1, 1, () => [255, 0, 0, 255]),
    options,
  );
  assert.deepEqual(await save(page), { name: "red.bit", bytes });

  await press(page, "a");
  await shows(page, ".outcome", /97 bytes/);
  await press(page, "Escape");
  await shows(page, ".summary", /^MIFF/);
});

test("a format that premultiplies alpha is said to round colours", MAIN_PATH, async ({ page }) => {
  await drop(page, ["glass.png", glassPng]);
  await shows(page, ".outcome", /Premultiplying alpha changes the colour of translucent pixels/);
  await click(page, "MIFF", "radio");
  await shows(page, ".outcome", /Every pixel is kept exactly/);
  assert.equal((await save(page)).name, "glass.miff");
});

test(
  "it keeps by default, lists what is lost, and then does not offer the source's name",
  MAIN_PATH,
  async ({ page }) => {
    const file = miff(`columns=1 rows=1 ${SINGLES} label=<b>`, singles(4, 0.5, NaN));
    await drop(page, ["hdr.miff", file]);
    await press(page, "a");
    await click(page, "MIFF", "radio");
    assert.match(await text(page, ".verdict"), /^Every pixel is kept exactly/);
    assert.deepEqual(await save(page), { name: "hdr.miff", bytes: new Uint8Array(file) });

    await press(page, "a");
    await click(page, "Keep depth and metadata", "checkbox");
    assert.deepEqual(await page.locator(".losses li").allInnerTexts(), [
      "32-bit floats are rounded to 8-bit integers.",
      "Samples outside 0 to 1 are clipped (1 in all).",
      "Samples that are NaN become numbers (1 in all).",
      'Metadata is dropped: "label".',
    ]);
    assert.equal((await save(page)).name, "hdr-converted.miff");

    await press(page, "a");
    await click(page, "Keep depth and metadata", "checkbox");
    await click(page, "PNG", "radio");
    assert.match(
      await text(page, ".outcome"),
      /^PNG · 1 × 1 · 16-bit · \d+ bytes 32-bit floats are rounded to 16-bit integers/,
    );
    assert.deepEqual(await middleOfPreview(page), [255, 128, 0, 255]);
    const { name, bytes } = await save(page);
    assert.deepEqual(
      [name, `${magick(bytes, "png:-", "-format", "%z %l", "info:-")}`],
      ["hdr.png", "16 <b>"],
    );
  },
);

test("it warns if another program will misread the result", async ({ page }) => {
  const chunks = Array.from({ length: 250 }, (_, key) =>
    chunkOf("tEXt", Buffer.from(`k${key}\0v`)),
  );
  const pixels = chunkOf("IDAT", deflateSync(Buffer.alloc(2)));
  await drop(page, ["wordy.png", pngOf(1, 1, Buffer.concat([...chunks, pixels]))]);
  await click(page, "MIFF", "radio");
  await shows(page, "[aria-label=Warnings]", /^Warning: .*GraphicsMagick/);
});

test("a dialog that is opened just as the last one closes stays open", async ({ page }) => {
  await drop(page, ["dot", greyPicfile(1, 1, 1)]);
  await press(page, "a");
  await page.$eval("dialog.conversion", (dialog) => {
    dialog.close();
    dispatchEvent(new KeyboardEvent("keydown", { key: "a" }));
  });
  await settled(page);
  await shows(page, "dialog[open] .outcome", /^Plan 9 image/);
});

test("dithering and the background reach a picfile", MAIN_PATH, async ({ page }) => {
  await drop(page, ["glass.png", glassPng]);
  await click(page, "picfile", "radio");
  assert.equal(await page.getByLabel("Background").count(), 0);
  await choose(page, "Channels", "rgba");
  await choose(page, "Type", "bitmap");
  await page.getByLabel("Background").fill("#ffffff");
  await click(page, "Dither", "checkbox");
  const options = { format: "picfile", type: "bitmap", dither: true, background: [255, 255, 255] };
  assert.deepEqual(await save(page), { name: "glass.pic", bytes: await encode(glass, options) });
});

test("what cannot be written says why, and cannot be saved until it is put right", async ({
  page,
}) => {
  const button = page.getByRole("button", { name: "Save" });
  await drop(page, ["glass.png", glassPng]);
  await choose(page, "Channels", "other");
  await page.getByLabel("Descriptor").pressSequentially("<b>");
  await shows(page, "dialog [role=alert]", /^The channel descriptor "<b>" is not pairs/);
  await page.getByLabel("Descriptor").press("Enter");
  assert.deepEqual([await button.isDisabled(), await text(page, ".outcome")], [true, ""]);
  await page.getByLabel("Descriptor").fill("");
  await page.getByLabel("Descriptor").pressSequentially("r3g3b2");
  await shows(page, ".outcome", /3-bit red, 3-bit green, 2-bit blue/);

  await click(page, "MIFF", "radio");
  await choose(page, "Compression", "rle");
  await shows(page, "dialog [role=alert]", /^A picture with alpha cannot be written as RLE/);
  await drop(page, ["cut.png", glassPng.subarray(0, 40)]);
  await shows(page, "dialog [role=alert]", /^The PNG ends too early \(at byte 40\)/);
});

test(
  "a sequence is saved whole, or as the frame or channel on show",
  MAIN_PATH,
  async ({ open }) => {
    const page = await open({ reducedMotion: "reduce" });
    const film = Buffer.concat([
      miff("columns=2 rows=1 delay=5", [1, 2, 3, 4, 5, 6]),
      miff("columns=1 rows=1 page=+1+0 delay=9", [7, 8, 9]),
    ]);
    const played = async (file) => (await collect(frames(file, { coalesce: true }))).map(summarise);
    await drop(page, ["film.miff", film]);
    await press(page, ".", "a");
    await click(page, "MIFF", "radio");
    const all = await save(page);
    assert.deepEqual([all.name, await played(all.bytes)], ["film.miff", await played(film)]);

    await press(page, "a");
    await click(page, "All 2 frames", "checkbox");
    assert.equal(await text(page, ".verdict"), "The other frames are left out.");
    const one = await save(page);
    assert.deepEqual(
      [one.name, await played(one.bytes)],
      ["film-2.miff", (await played(film)).slice(1)],
    );

    await press(page, "c", "a");
    const red = await save(page);
    assert.deepEqual(
      [red.name, [...(await decode(red.bytes)).data]],
      ["film-2-red.miff", [7, 7, 7, 255]],
    );
  },
);

test("a file saved before the chosen channel shows is named for what it holds", async ({
  page,
}) => {
  const pressAtOnce = (...keys) =>
    page.evaluate((keys) => {
      for (const key of keys) {
        document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
      }
    }, keys);
  await drop(page, ["dot.miff", miff("columns=1 rows=1", [7, 8, 9])]);
  const png = await downloaded(page, () => pressAtOnce("c", "s"));
  assert.deepEqual(
    [png.name, [...magick(png.bytes, "png:-", "-depth", "8", "rgb:-")]],
    ["dot.png", [7, 8, 9]],
  );
  await settled(page);
  await pressAtOnce("c", "a");
  const { name, bytes } = await save(page);
  assert.deepEqual([name, [...(await decode(bytes)).data]], ["dot-green.bit", [8, 8, 8, 255]]);
});

test(
  "a PNG among a gallery's files is converted from those skipped",
  MAIN_PATH,
  async ({ page }) => {
    const files = [
      ["a", greyPicfile(1, 1, 1)],
      ["b", greyPicfile(1, 1, 2)],
      ["c.png", glassPng],
      ["d.png", "words"],
    ];
    await drop(page, ...files);
    await page.getByText("2 other files").click();
    await click(page, "Convert…");
    assert.equal((await save(page)).name, "c.bit");
    await shows(page, ".gallery output", "2 files");
  },
);

test("a slow write never replaces that of a later choice, nor outlives its dialog", async ({
  page,
}) => {
  await drop(page, ["large", greyPicfile(3000, 3000, 100)]);
  await page.keyboard.press("a");
  await page.getByLabel("Dither").check();
  for (const chan of ["m8", "r5g6b5", "k1"]) await page.getByLabel("Channels").selectOption(chan);
  await settled(page);
  await shows(page, ".outcome", /1-bit gray/);

  await page.getByLabel("Channels").selectOption("m8");
  await handOver(page, "drop", [["small", greyPicfile(1, 1, 1)]]);
  await shows(page, ".summary", /^picfile · 1 × 1/);
  assert.equal(await page.getByRole("dialog").count(), 0);
});
