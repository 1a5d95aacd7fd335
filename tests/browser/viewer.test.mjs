// The built site, as a user meets it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { preview } from "vite";
import { expectedFrames, fixture, fixtureUrl, greyPicfile, miff, picfile } from "../support.mjs";
import { canvasPixels, canvasSummary, drop, LOOPBACK, settled, useSite } from "./support.mjs";

const open = useSite(() => preview({ logLevel: "error", preview: LOOPBACK }));

const SPECIMENS = [
  [
    "plan9/r8g8b8-gradient-68x41-at3_0-z.bit",
    "Plan 9 image",
    /chan\s+r8g8b8\s+11–22\s+Each channel/,
  ],
  ["picfile/runcode-negative-window.pic", "picfile", /TYPE\s+runcode\s+0–11\s+How the pixels/],
  ["plan9-text/face-2bit.txt", "Plan 9 text picture", /face\s+48 by 48, 2-bit/],
  ["miff/im7-rgb16-bzip.miff", "MIFF", /compression\s+BZip/],
];
for (const [name, format, field] of SPECIMENS) {
  test(`a dropped ${format} is painted and explained, whatever it is called`, async (context) => {
    const page = await open(context);
    await drop(page, ["misleading.png", fixture(name)]);
    const [expected] = expectedFrames(name);
    assert.deepEqual(await canvasSummary(page), expected);
    assert.ok(await page.isVisible("canvas"));
    assert.match(
      await page.innerText("#summary"),
      new RegExp(`^${format} · ${expected.width} × ${expected.height}`),
    );
    assert.match(await page.innerText("#panel"), field);
    assert.equal(await page.innerText("#notices"), "");
    assert.equal(page.workers().length, 1);
  });
}

test("a file can be chosen with the keyboard, and its frames stepped through", async (context) => {
  // Opaque frames, since a canvas does not give back partly transparent pixels exactly.
  const names = ["im7-rgb8-zip", "gm-pal30-d16-bzip", "im6-montage"].map(
    (name) => `miff/${name}.miff`,
  );
  const expected = names.flatMap(expectedFrames);
  const file = { name: "pages", mimeType: "image/miff", buffer: Buffer.concat(names.map(fixture)) };
  const page = await open(context);
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Choose a file" }).press("Enter");
  await (await chooser).setFiles(file);

  for (const [button, index] of [
    [undefined, 0],
    ["Next", 1],
    ["Previous", 0],
    ["Previous", expected.length - 1],
  ]) {
    if (button) await page.getByRole("button", { name: button }).click();
    await settled(page);
    assert.equal(await page.innerText("#position"), `Frame ${index + 1} of ${expected.length}`);
    assert.deepEqual(await canvasSummary(page), expected[index]);
  }
});

test("a checkerboard shows through transparency", async (context) => {
  const page = await open(context);
  await drop(page, ["clear", picfile("dump", "WINDOW=0 0 4 4\nCHAN=ma", Buffer.alloc(32))]);
  const screenshot = [...(await page.locator("canvas").screenshot())];
  const levels = await page.evaluate(async (png) => {
    const context = new OffscreenCanvas(32, 32).getContext("2d");
    context.drawImage(await createImageBitmap(new Blob([new Uint8Array(png)])), 0, 0);
    return [4, 12, 20].map((x) => context.getImageData(x, 4, 1, 1).data[0]);
  }, screenshot);
  assert.deepEqual(levels, [255, 200, 255]);
});

test("a bad file gets its cause and offset, and the page goes on working", async (context) => {
  const page = await open(context);
  await drop(page, ["first", greyPicfile(1, 1, 1)]);
  await drop(page, ["notes.txt", "not a picture"]);
  assert.match(
    await page.innerText("#notices"),
    /^The file is not a Plan 9 image.*\(at byte 0\)\.$/,
  );
  assert.ok((await page.isHidden("canvas")) && (await page.isHidden("#panel")));

  await drop(page, ["second", greyPicfile(1, 1, 2)]);
  assert.deepEqual((await canvasPixels(page)).data, [2, 2, 2, 255]);
  assert.equal(await page.innerText("#notices"), "");
});

test("a file dragged from the desktop opens, and a folder gets a plain message", async (context) => {
  const page = await open(context);
  const browser = await page.context().newCDPSession(page);
  const drag = async (name) => {
    const data = { items: [], files: [fileURLToPath(fixtureUrl(name))], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await browser.send("Input.dispatchDragEvent", { type, x: 200, y: 200, data });
    }
    await page.getByText(name.split("/").at(-1), { exact: true }).waitFor();
    await settled(page);
  };
  await drag("plan9");
  assert.match(await page.innerText("#notices"), /may be a folder/);
  await drag("plan9/ldepth3-z.bit");
  assert.deepEqual(await canvasSummary(page), expectedFrames("plan9/ldepth3-z.bit")[0]);
});

test("a cut file shows the rows that it has", async (context) => {
  const page = await open(context);
  await drop(page, ["cut", greyPicfile(1, 2, 9).subarray(0, -1)]);
  assert.deepEqual((await canvasPixels(page)).data, [9, 9, 9, 255, 0, 0, 0, 0]);
  assert.equal(
    await page.innerText("#notices"),
    "The file ends inside the pixel data (at byte 27).",
  );
});

test("an unsupported file still shows its header", async (context) => {
  const page = await open(context);
  await drop(page, ["other", picfile("tiff", "WINDOW=0 0 1 1", [])]);
  assert.match(await page.innerText("#notices"), /"tiff" is not supported/);
  assert.match(await page.innerText("#panel"), /WINDOW\s+0 0 1 1/);
});

test("a font lists its ranges, and having no picture is not a failure", async (context) => {
  const page = await open(context);
  await drop(page, ["unicode.font", Buffer.from("13 10\n0x20 0x7e ../latin\n")]);
  assert.match(await page.innerText("#summary"), /^Plan 9 font · 1 range ·/);
  assert.match(await page.innerText("#panel"), /range\s+0x20 0x7e \.\.\/latin/);
  assert.match(await page.innerText("#notices .note"), /no picture of its own/);
  assert.equal(await page.locator("#notices .failure").count(), 0);
});

test("a wrapped file is named even when its start does not tell its format", async (context) => {
  const page = await open(context);
  const file = Buffer.concat([
    Buffer.from(`{${" ".repeat(9000)}}`),
    miff("columns=1 rows=1", [1, 2, 3]),
  ]);
  await drop(page, ["x.miff.gz", gzipSync(file, { level: 0 })]);
  assert.deepEqual((await canvasPixels(page)).data, [1, 2, 3, 255]);
  assert.match(await page.innerText("#summary"), /^MIFF · 1 × 1/);
});

test("markup in a name or a header stays text", async (context) => {
  const markup = "<img src=x><b>bold</b>";
  const page = await open(context);
  await drop(page, [markup, picfile("dump", `WINDOW=0 0 1 1\n<i>=${markup}`, [0])]);
  assert.equal(await page.innerText("#name"), markup);
  assert.ok((await page.innerText("#panel")).includes(markup));
  assert.equal(await page.locator("img, b, i").count(), 0);
});

test("an earlier file never replaces a later one", async (context) => {
  const page = await open(context);
  await drop(page, ["slow", greyPicfile(1000, 1000, 1)], ["quick", greyPicfile(1, 1, 2)]);
  assert.deepEqual((await canvasPixels(page)).data, [2, 2, 2, 255]);
  assert.match(await page.innerText("#summary"), /1 × 1/);
});

test("a picture too wide for a canvas is averaged down", async (context) => {
  const page = await open(context);
  await drop(page, [
    "strip",
    picfile("dump", "WINDOW=0 0 70002 1", Buffer.alloc(70_002, "\x00\x1e\x3c")),
  ]);
  const { width, data } = await canvasPixels(page);
  assert.deepEqual([width, data.slice(-4)], [23_334, [30, 30, 30, 255]]);
  assert.match(await page.innerText("#notices"), /1\/3 of its size/);
});

test("nothing overflows a phone's width", async (context) => {
  const page = await open(context, { viewport: { width: 360, height: 640 } });
  await drop(page, ["long-name-".repeat(20), greyPicfile(900, 300, 0)]);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  assert.ok((await page.locator("canvas").boundingBox()).width <= 360);
});
