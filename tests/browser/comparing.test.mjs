// Comparing a picture with a reference.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { convert } from "pixelrelic";
import { PNG } from "pngjs";
import { ensureMagicks } from "../../scripts/setup/magick.mjs";
import { firstLine, start } from "../cli/support.mjs";
import { deepGrey, floats, makeTree, miff, picfile, plan9, words } from "../support.mjs";
import { chromiumOnly, drag, MAIN_PATH, test } from "./harness/index.mjs";
import { levels, onStage, pointAt, writtenOnStage } from "./screen.mjs";
import { click, closeAll, drop, fill, handOver, press, settled, shows, text } from "./support.mjs";

const grey = (name, ...samples) => [name, plan9(`k8 0 0 ${samples.length} 1`, samples)];

/** Shows the second file, with the first as its reference. */
async function compare(page, reference, picture) {
  await drop(page, reference);
  await press(page, "p");
  await drop(page, picture);
}

async function against(page, label) {
  await page.getByLabel("Against").selectOption({ label });
  await settled(page);
}

test("two files are flipped, wiped and subtracted", MAIN_PATH, async ({ page }) => {
  await compare(page, grey("old", 10, 20, 30, 40), grey("new", 11, 20, 33, 36));
  assert.deepEqual(await levels(page), [11, 20, 33, 36]);
  await press(page, "x");
  assert.deepEqual(
    [await levels(page), await text(page, ".tag")],
    [[10, 20, 30, 40], "Reference: old, as picked"],
  );
  await press(page, "x");
  assert.deepEqual([await levels(page), await text(page, ".tag")], [[11, 20, 33, 36], ""]);

  await press(page, "w");
  assert.deepEqual(await levels(page), [11, 20, 30, 40]);
  const { x, y, width, height } = await page.locator(".wipe input").boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 100, y + height / 2, { steps: 2 });
  await page.mouse.up();
  assert.deepEqual(await levels(page), [10, 20, 30, 40]);

  // The difference is amplified until its largest value, 4, is nearly white.
  await press(page, "d");
  assert.deepEqual(
    [await levels(page), await text(page, ".tag")],
    [[60, 0, 179, 239], "Difference × 59.7"],
  );
  await press(page, "r", "e", "e");
  assert.deepEqual(await levels(page), [2, 0, 6, 8]);
  await press(page, "d");
  assert.deepEqual(await levels(page), [11, 20, 33, 36]);
});

test(
  "the figures lead to the largest difference, and the probe has both values",
  MAIN_PATH,
  async ({ page }) => {
    await compare(
      page,
      ["old", deepGrey(2, 2, [5, 6, 7, 1000])],
      ["new", deepGrey(2, 2, [5, 9, 7, 996])],
    );
    assert.equal(
      await text(page, ".figures"),
      "2 of 4 pixels differ largest 4 (0.0000610361) in gray Go to it RMSE 2.5 (0.0000381476) PSNR 88.3707 dB",
    );
    await click(page, "Go to it");
    assert.equal(await text(page, ".readout .samples"), "gray 996 gray 1000 gray -4");
    await press(page, "0", "d");
    assert.deepEqual(await writtenOnStage(page), ["0", "+3", "0", "-4"]);
    await press(page, "j");
    assert.equal(await text(page, ".readout > .where"), "x 1 y 0");
  },
);

test("NaN equals NaN, and differs from any number", async ({ page }) => {
  await compare(
    page,
    ["old", floats(3, 1, [Number.NaN, 0.5, 0.5])],
    ["new", floats(3, 1, [Number.NaN, 0.5, Number.NaN])],
  );
  assert.equal(
    await text(page, ".verdict"),
    "1 of 3 pixels differs 1 by NaN or infinity Go to the first",
  );
  await press(page, "d");
  assert.deepEqual(await levels(page), [0, 0, 255]);
});

test(
  "a frame is the reference of the others, and two sequences go frame by frame",
  MAIN_PATH,
  async ({ page }) => {
    const reel = (name, ...samples) => [
      name,
      Buffer.concat(samples.map((one) => deepGrey(1, 1, [one]))),
    ];
    await drop(page, reel("a", 10, 20, 50), reel("b", 11, 22));
    await page.locator(".card").first().click();
    await settled(page);
    await press(page, ".", "p", ".");
    assert.equal(await page.textContent(".comparison label :checked"), "frame 2 of a, as picked");
    assert.match(await text(page, ".figures"), /largest 30 /);
    await against(page, "b");
    assert.equal(
      await text(page, ".comparison .fault"),
      "Cannot compare with b: there is no frame 3.",
    );
    await press(page, ",");
    assert.match(await text(page, ".figures"), /largest 2 /);
  },
);

test("a PNG is a reference at its own depth, whether it is dropped or chosen", async ({
  page,
  cleanup,
}) => {
  const png = (...samples) => {
    const data = Buffer.from(Uint16Array.from(samples).buffer);
    return PNG.sync.write(
      { width: 1, height: 1, data },
      { bitDepth: 16, colorType: 2, inputColorType: 2, inputHasAlpha: false },
    );
  };
  await drop(page, ["deep", miff("columns=1 rows=1 depth=16", words(1000, 2000, 3000))]);
  await click(page, "Compare");
  await drop(page, ["same.png", png(1000, 2000, 3000)]);
  assert.equal(await text(page, ".verdict"), "No pixel differs, of 1.");
  assert.equal(await page.getByLabel("Only what differs").count(), 0);

  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    click(page, "Choose a file…"),
  ]);
  await chooser.setFiles(
    join(makeTree(cleanup, ["other.png", png(1000, 2001, 3000)]), "other.png"),
  );
  await shows(page, ".figures", /^1 of 1 pixel differs largest 1 \S+ in green/);
});

test("pictures of unequal size line up by their origins, and say so", async ({ page }) => {
  await compare(page, grey("whole", 1, 2, 3, 4), ["part", plan9("k8 2 0 5 1", [3, 4, 5])]);
  assert.match(
    await text(page, ".verdict"),
    /^No pixel differs, of 2\. The reference is 4 × 1, not 3 × 1\. They line up by origin or page, with its corner at -2, 0\./,
  );
  await press(page, "1");
  const own = await onStage(page);
  await press(page, "x");
  const flipped = await onStage(page);
  assert.deepEqual([flipped.x - own.x, await levels(page)], [-2, [1, 2, 3, 4]]);
  await press(page, "x", "0");
  await pointAt(page, 2, 0);
  assert.equal(await text(page, ".compared"), "reference none here difference none here");

  await click(page, "Line up the corners");
  assert.match(await text(page, ".verdict"), /^3 of 3 pixels differ .* at their top left corners/);
});

test("the stored samples are compared, or on request the colours", async ({ page }) => {
  const file = (space) => [
    space,
    miff(`columns=1 rows=1 colorspace=${space} gamma=1`, [55, 55, 55]),
  ];
  await compare(page, file("sRGB"), file("RGB"));
  await shows(page, ".verdict", /^No pixel differs, of 1. Their colour spaces or profiles differ/);
  await page.getByLabel("What is compared").selectOption("sRGB colours");
  await shows(page, ".figures", /^1 of 1 pixel differs largest 72\.9/);
});

test("a picture that stores its colours multiplied by alpha is compared with a note", async ({
  page,
}) => {
  const glass = picfile("dump", "WINDOW=0 0 1 1\nCHAN=rgba", [10, 20, 30, 77]);
  await drop(page, ["glass.pic", glass]);
  await click(page, "Compare");
  await drop(page, ["glass.png", (await convert(glass, { format: "png", keep: true })).bytes]);
  await shows(
    page,
    ".verdict",
    /Every difference is less than one 8-bit level, and may be rounding/,
  );
});

test("the Header tab shows just the fields that differ", async ({ page }) => {
  const file = (name, keys) => [name, miff(`columns=1 rows=1 ${keys}`, [1, 2, 3])];
  await compare(page, file("old", "label=one gamma=1"), file("new", "scene=4 label=<b>"));
  await page.getByLabel("Only what differs").check();
  await shows(
    page,
    ".changes",
    "scene 4 In the reference: none label <b> In the reference: one gamma none In the reference: 1",
  );
});

test("a reference that is damaged or unreadable says so", async ({ page }) => {
  await compare(page, ["cut", plan9("k8 0 0 1 2", [7])], ["whole", plan9("k8 0 0 1 2", [7, 9])]);
  assert.match(
    await text(page, ".verdict"),
    /^1 of 2 pixels differs.* The reference has missing pixels: /,
  );
  await drop(page, ["broken.png", "\x89PNG\r\n".split("").map((letter) => letter.charCodeAt(0))]);
  await press(page, "x");
  assert.match(
    await text(page, ".comparison .fault"),
    /^Cannot compare with broken.png, as picked: /,
  );
  assert.deepEqual([await levels(page), await text(page, ".tag")], [[7, 9], ""]);

  await closeAll(page);
  await drop(page, grey("later", 1));
  await click(page, "Compare");
  assert.match(await text(page, ".comparison"), /Pick a reference/);
});

test("with --watch, each version is compared with the one before", async ({ visit, cleanup }) => {
  const tree = makeTree(cleanup, grey("a", 10));
  const { stdout } = start(cleanup, tree, ["view", "--no-open", "--watch", "a"]);
  const page = await visit({ url: await firstLine(stdout) });
  await shows(page, ".summary", /1 × 1/);
  await settled(page);
  writeFileSync(join(tree, "a"), grey("a", 13, 0)[1]);
  await shows(page, ".summary", /2 × 1/);
  await click(page, "Compare");
  await against(page, "the previous version");
  await shows(page, ".figures", /largest 3 /);
  writeFileSync(join(tree, "a"), grey("a", 20, 0)[1]);
  await shows(page, ".figures", /largest 7 /);
});

test(
  "so it is for a dropped file, which the disk no longer has",
  chromiumOnly("drag from the desktop"),
  async ({ page, cleanup }) => {
    const path = join(makeTree(cleanup, grey("a", 10)), "a");
    await drag(page, path);
    await shows(page, ".summary", /1 × 1/);
    await click(page, "Compare");
    await against(page, "the previous version");
    assert.match(await text(page, ".comparison"), /Waiting for the file to change/);
    await press(page, "e");
    for (const [level, change] of [
      [13, 3],
      [20, 7],
    ]) {
      writeFileSync(path, grey("a", level)[1]);
      await shows(page, ".figures", new RegExp(`largest ${change} `));
    }

    // A version with the same bytes is not a change. Its header rows are replaced, which shows that
    // it has loaded.
    const row = await page.locator(".fields").elementHandle();
    utimesSync(path, 1e9, 1e9);
    await page.waitForFunction((old) => !old.isConnected, row);
    await settled(page);
    assert.match(await text(page, ".figures"), /largest 7 /);

    await drop(page, grey("other", 1));
    await press(page, "[");
    await shows(page, ".figures", /largest 7 /);
  },
);

test("a small RMSE is not rounded to nothing", async ({ page }) => {
  const file = (name, last) => [
    name,
    plan9("k8 0 0 1000 100", Buffer.alloc(100_000).fill(last, 99_999)),
  ];
  await compare(page, file("old", 0), file("new", 1));
  assert.match(await text(page, ".figures"), / RMSE 0\.00316228 /);
});

test("an open file is the reference in its latest version, until it is closed", async ({
  page,
}) => {
  await drop(page, grey("b", 10));
  await drop(page, grey("a", 20));
  await click(page, "Compare");
  await against(page, "b");
  await drop(page, grey("a", 20), grey("b", 15));
  assert.match(await text(page, ".figures"), /largest 5 /);
  await press(page, "]");
  await press(page, "q");
  await shows(page, ".comparison p", "The reference has been closed.");
});

test("a stored channel is compared only with one of its name", async ({ page }) => {
  const frames = [
    miff("columns=1 rows=1", [1, 2, 3]),
    miff("columns=1 rows=1 colorspace=CMYK", [1, 2, 3, 4]),
  ];
  await drop(page, ["mixed", Buffer.concat(frames)]);
  await press(page, "c", "p");
  await press(page, ".");
  assert.match(await text(page, ".comparison .fault"), /the reference stores no cyan channel/);
});

test("a file that is dropped while the bar is open is offered at once", async ({ page }) => {
  await drop(page, grey("a", 1));
  await click(page, "Compare");
  await drop(page, grey("b", 2));
  await against(page, "a");
  assert.match(await text(page, ".figures"), /largest 1 /);
});

test("each difference has its own amplification, until one is set", async ({ page }) => {
  await compare(page, grey("a", 0), grey("b", 1));
  await press(page, "d");
  await drop(page, grey("c", 100));
  assert.equal(await text(page, ".tag"), "Difference × 2.46");
  await press(page, "E", "[");
  assert.deepEqual([await text(page, ".tag"), await levels(page)], ["Difference × 1.74", [2]]);
  await press(page, "n");
  assert.equal(await text(page, ".tag"), "Difference × 239");
});

test("pictures of unlike orientation line up at their corners, and say so", async ({ page }) => {
  const file = (name, keys, samples) => [name, miff(`colorspace=Gray ${keys}`, samples)];
  await compare(
    page,
    file("plain", "columns=3 rows=2", [3, 1, 9, 4, 2, 9]),
    file("turned", "columns=2 rows=2 orientation=RightTop", [1, 2, 3, 4]),
  );
  assert.match(
    await text(page, ".verdict"),
    /^No pixel differs, of 4\. .* top left corners\. .* Their orientations differ/,
  );
});

test("the probe gives a float and an integer in one unit", async ({ page }) => {
  await compare(page, grey("bytes", 51), ["floats", floats(1, 1, [0.5])]);
  await pointAt(page, 0, 0);
  assert.match(
    await text(page, ".compared"),
    /^picture red 0.5 .* reference red 0.2 .* difference red \+0.3 /,
  );
});

test("a GIF is a reference too, through the browser's decoder", MAIN_PATH, async ({ page }) => {
  const [magick] = (await ensureMagicks()).ImageMagick;
  const gif = execFileSync(magick, ["-size", "2x1", "xc:#0a141e", "gif:-"]);
  await drop(page, ["own", miff("columns=2 rows=1", [10, 20, 30, 10, 27, 30])]);
  await click(page, "Compare");
  await drop(page, ["other.gif", gif]);
  await shows(page, ".figures", /^1 of 2 pixels differs largest 7 \S+ in green/);
});

test("the arrow keys step through every reference in the menu", async ({ page }) => {
  await compare(page, grey("a", 1), grey("b", 2));
  await page.getByLabel("Against").focus();
  const seen = [];
  for (const key of ["ArrowDown", "ArrowDown", "ArrowDown", ...Array(4).fill("ArrowUp")]) {
    await press(page, key);
    seen.push(await page.textContent(".reference option:checked"));
  }
  const previous = "the previous version";
  assert.deepEqual(seen, [previous, "a", "b", "a", previous, "a, as picked", "nothing"]);
});

test("a file that is dropped on the panel becomes the reference, and is not opened", async ({
  page,
}) => {
  await drop(page, grey("new", 10, 20));
  await click(page, "Compare");
  await handOver(
    page,
    "drop",
    [["old.miff", miff("columns=2 rows=1 colorspace=Gray", [10, 25])]],
    ".comparison",
  );
  await shows(page, ".figures", /^1 of 2 pixels differs/);
  assert.deepEqual([await text(page, ".path"), await text(page, ".place")], ["new", ""]);
});

test("a difference whose black and white are equal names that threshold", async ({ page }) => {
  await compare(page, grey("old", 10, 10), grey("new", 11, 19));
  await press(page, "d", "e");
  await fill(page, "Black", "5");
  await fill(page, "White", "5");
  assert.equal(await text(page, ".tag"), "Difference above 5");
  assert.deepEqual(await levels(page), [0, 255]);
});
