// What "Save as" reads from a PNG, JPEG, GIF or WebP.

import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";
import { convertFrames, frames, toPng } from "pixelrelic";
import { apngOf, chunkOf, magick, pngOf, webpOf } from "../foreign.mjs";
import { collect, paint, seededBytes, summarise } from "../support.mjs";
import { MAIN_PATH, test } from "./harness/index.mjs";
import { click, drop, save, shows, text } from "./support.mjs";

const random = seededBytes(1);
const glass = paint(13, 11, () => [random(), random(), random(), random() | 1]);
const glassPng = await toPng(glass);
const rampPng = await toPng(
  paint(64, 64, (index) => [4 * (index % 64), 90, 200 - (index >> 5), 255]),
);
const EXACT = /Every pixel is kept exactly/;

const make = (input, recipe) => magick(input, ...recipe.split(" "));
const pixelsOf = (file) => [...make(file, "- -depth 8 rgba:-")];
const lossless = (png) => make(png, "- -define webp:lossless=true webp:-");
const flat = (width, height, color) => paint(width, height, () => color);

/** Saves `file` as a MIFF, and returns its pictures and what the dialog said about them. */
async function converted(page, file) {
  await drop(page, ["no name tells", file]);
  await click(page, "MIFF", "radio");
  await shows(page, ".outcome", /^MIFF/);
  const verdict = await text(page, ".verdict");
  const pictures = await collect(frames((await save(page)).bytes));
  return { verdict, pictures, levels: pictures.map(({ data }) => [...data]) };
}

test("a PNG is read exactly, with the colour under its alpha", MAIN_PATH, async ({ page }) => {
  for (const file of [glassPng, make(rampPng, "- -colors 16 -interlace PNG png8:-")]) {
    const { levels, verdict } = await converted(page, file);
    assert.deepEqual(levels, [pixelsOf(file)]);
    assert.match(verdict, EXACT);
  }
});

test(
  "a WebP is read exactly too, except in WebKit, where the dialog says so",
  MAIN_PATH,
  async ({ page, browserName }) => {
    for (const file of [lossless(glassPng), make(glassPng, "- -quality 80 webp:-")]) {
      const { levels, verdict } = await converted(page, file);
      if (browserName === "webkit") {
        assert.match(verdict, /^This browser rounds or drops/);
      } else {
        assert.deepEqual(levels, [pixelsOf(file)]);
        assert.match(verdict, EXACT);
      }
    }
  },
);

test("a PNG's gamma and orientation are not applied", async ({ page }) => {
  const upsideDown = Buffer.from("4d4d002a00000008000101120003000000010003000000000000", "hex");
  const chunks = [
    chunkOf("gAMA", [0, 1, 0x86, 0xa0]),
    chunkOf("eXIf", upsideDown),
    chunkOf("IDAT", deflateSync(Buffer.from([0, 50, 100]))),
  ];
  const { levels } = await converted(page, pngOf(2, 1, Buffer.concat(chunks)));
  assert.deepEqual(levels, [[50, 50, 50, 255, 100, 100, 100, 255]]);
});

test("what follows a PNG's rows is passed over, as browsers do, and any chunks are named", async ({
  page,
}) => {
  const rows = deflateSync(Buffer.from([0, 50]));
  for (const chunks of [
    [chunkOf("IDAT", [...rows, 0])],
    [chunkOf("IDAT", [...rows.subarray(0, -1), rows.at(-1) ^ 1])],
    [chunkOf("IDAT", deflateSync(Buffer.alloc(50 << 20).fill(50, 1)))],
  ]) {
    const { levels, verdict } = await converted(page, pngOf(1, 1, Buffer.concat(chunks)));
    assert.deepEqual(levels, [[50, 50, 50, 255]]);
    assert.match(verdict, EXACT);
  }
  const late = [
    chunkOf("tRNS", [0, 50]),
    chunkOf("acTL", [0, 0, 0, 1, 0, 0, 0, 0]),
    chunkOf("fdAT", [0, 0, 0, 0, ...rows]),
  ];
  const { levels, verdict } = await converted(
    page,
    pngOf(1, 1, Buffer.concat([chunkOf("IDAT", rows), ...late])),
  );
  assert.deepEqual(levels, [[50, 50, 50, 255]]);
  assert.equal(verdict, 'Metadata is dropped: a "tRNS" chunk, a "acTL" chunk, a "fdAT" chunk.');
});

test("a JPEG is read as ImageMagick reads it", MAIN_PATH, async ({ page }) => {
  const file = make(rampPng, "- -quality 95 jpg:-");
  const { levels, verdict } = await converted(page, file);
  const gaps = pixelsOf(file).map((level, at) => Math.abs(level - levels[0][at]));
  assert.ok(Math.max(...gaps) <= 3);
  assert.match(verdict, /^Only the JPEG's pixels are kept/);
});

test(
  "a GIF keeps its timing, and is composed as ImageMagick composes it",
  MAIN_PATH,
  async ({ open }) => {
    const file = make(
      "",
      [
        "-delay 7 -dispose none -size 4x2 xc:red",
        "-delay 30 -dispose previous -page +1+0 -size 1x1 xc:blue",
        "-dispose background -page +2+1 -size 2x1 xc:lime",
        "-dispose none -page +0+0 -size 1x2 xc:white -loop 4 gif:-",
      ].join(" "),
    );
    const { pictures } = await converted(await open({ reducedMotion: "reduce" }), file);
    const composed = make(file, "- -background none -coalesce -depth 8 rgba:-");
    assert.deepEqual(
      pictures.map(summarise),
      [0, 1, 2, 3].map((frame) =>
        summarise({ width: 4, height: 2, data: composed.subarray(32 * frame, 32 * (frame + 1)) }),
      ),
    );
    assert.deepEqual(
      pictures.map(({ info: { animation } }) => [animation.delay, animation.iterations]),
      [7, 30, 30, 30].map((delay) => [delay, 4]),
    );
  },
);

test("a GIF without delays becomes a PNG with all its frames", async ({ open }) => {
  const page = await open({ reducedMotion: "reduce" });
  await drop(page, ["quick.gif", make("", "-delay 0 -size 1x1 xc:red xc:lime xc:blue gif:-")]);
  await click(page, "PNG", "radio");
  await shows(page, ".outcome", /3 frames .* The frames have no delay, so each gets the 100 ms/);
  const { bytes } = await save(page);
  assert.equal((await collect(convertFrames(bytes, { format: "miff" }))).length, 3);
});

test("a GIF keeps a pause, a long control block, and its frames before a bad one", async ({
  open,
}) => {
  const screen = "474946383961 0100 0100 80 00 00 0a0b0c 141516";
  const dot = (codeSize, codes) => `2c 0000 0000 0100 0100 00 ${codeSize} 02 ${codes} 00`;
  const frames = [
    dot("02", "4401"),
    "21f9 04 00 0900 00 00 2c 0000 0000 0000 0000 00 02 00",
    `21f9 05 01 0300 01 00 00 ${dot("02", "4c01")}`,
    dot("ff", "4401"),
  ];
  const file = Buffer.from([screen, ...frames, "3b"].join("").replaceAll(" ", ""), "hex");
  const page = await open({ reducedMotion: "reduce" });
  const { levels, pictures, verdict } = await converted(page, file);
  assert.deepEqual(levels, Array(3).fill([10, 11, 12, 255]));
  assert.deepEqual(
    pictures.map(({ info }) => info.animation.delay),
    [0, 9, 3],
  );
  assert.match(verdict, /^The browser cannot read this GIF.*, after 3 whole frames/);
});

const FAINT = [200, 100, 50, 3];
const BLUE = [0, 0, 255, 255];
const HALF_RED = [255, 0, 0, 51];
const SCENE = [
  { ...flat(3, 1, FAINT), x: 0 },
  { ...flat(1, 1, BLUE), x: 2 },
  { ...flat(1, 1, HALF_RED), x: 2, blends: true, clears: true },
  { ...flat(1, 1, HALF_RED), x: 0 },
];
const SCENE_LEVELS = [
  [FAINT, FAINT, FAINT],
  [FAINT, FAINT, BLUE],
  [FAINT, FAINT, [51, 0, 204, 255]],
  [HALF_RED, FAINT, [0, 0, 0, 0]],
].map((row) => row.flat());

for (const [name, animate] of [
  ["PNG", apngOf],
  ["WebP", webpOf],
]) {
  test(`an animated ${name} is composed exactly, and a cut one keeps its whole frames`, async ({
    open,
  }) => {
    const page = await open({ reducedMotion: "reduce" });
    const file = animate(SCENE, { milliseconds: 70, iterations: 3 });
    const { levels, pictures, verdict } = await converted(page, file);
    const { delay, ticksPerSecond, iterations } = pictures[3].info.animation;
    assert.deepEqual([levels, (1000 * delay) / ticksPerSecond, iterations], [SCENE_LEVELS, 70, 3]);
    assert.match(verdict, name === "PNG" ? /^Translucent pixels are blended/ : EXACT);

    const cut = await converted(page, file.subarray(0, -30));
    assert.deepEqual(cut.levels.slice(0, 3), SCENE_LEVELS.slice(0, 3));
    assert.match(cut.verdict, /ends too early \(at byte \d+\)/);
  });
}

test("an APNG keeps hidden colour over nothing, and ends at a frame outside its page", async ({
  page,
}) => {
  const hidden = { ...flat(1, 1, [200, 100, 50, 0]), x: 0, blends: true };
  const file = apngOf([hidden, { ...hidden, x: 5 }], { milliseconds: 70, iterations: 0 });
  const { levels, verdict } = await converted(page, file);
  assert.deepEqual(levels, [[200, 100, 50, 0]]);
  assert.match(verdict, /a frame of the PNG does not lie on its page/);
});

test("a file that lacks pixels, depth or metadata is never called exact", async ({ page }) => {
  const half = (file) => file.subarray(0, file.length / 2);
  for (const [file, expected] of [
    [half(make(rampPng, "- -quality 95 jpg:-")), /The JPEG ends too early \(at byte \d+\)/],
    [half(make(rampPng, "- gif:-")), /The GIF ends too early \(at byte \d+\)/],
    [half(make(rampPng, "- webp:-")), /The WebP ends too early \(at byte \d+\)/],
    [pngOf(1, 2, chunkOf("IDAT", deflateSync(Buffer.alloc(2)))), /enough data.* \(at byte 33\)/],
    [pngOf(1, 1, chunkOf("IDAT", deflateSync(Buffer.of(9, 0)))), /Unknown filter/],
    [half(rampPng), /the PNG ends too early \(at byte \d+\)/],
    [make(rampPng, "- -evaluate add 9 png48:-"), /16-bit samples are rounded to 8 bits/],
    [make(rampPng, "- -density 300 -colorspace CMYK jpg:-"), /8-bit sRGB: any resolution/],
    [make(rampPng, "- -set comment a gif:-"), /The GIF's profiles, comments and other data/],
    [Buffer.concat([make(rampPng, "- gif:-"), Buffer.from("more")]), /The GIF's .* other data/],
    [Buffer.concat([lossless(rampPng), Buffer.from("more")]), /The WebP's .* other data/],
  ]) {
    await drop(page, ["damaged", file]);
    await shows(page, "dialog", expected);
    assert.doesNotMatch(await text(page, "dialog"), EXACT);
  }
});

test("a browser that has only a canvas says so where that rounds colours", async ({ open }) => {
  const page = await open();
  await page.context().route("**/assets/*.js", async (route) => {
    const script = await (await fetch(route.request().url())).text();
    const body = `delete globalThis.VideoFrame;${script}`;
    await route.fulfill({ body, contentType: "text/javascript" });
  });
  assert.match(
    (await converted(page, lossless(glassPng))).verdict,
    /^This browser rounds or drops/,
  );
  const opaque = await converted(page, lossless(rampPng));
  assert.deepEqual(opaque.levels, [pixelsOf(rampPng)]);
  assert.match(opaque.verdict, EXACT);
});
