// The URL holds the view.

import assert from "node:assert/strict";
import { zipSync } from "fflate";
import { dotSubfont, floats, greyPicfile, miff, plan9, sha256 } from "../support.mjs";
import { chromiumOnly, MAIN_PATH, test } from "./harness/index.mjs";
import { inkOf, onStage } from "./screen.mjs";
import { click, drop, fill, listen, press, settled, shows, text, traverse } from "./support.mjs";

const ramp = (frame) =>
  Array.from({ length: 30 * 20 }, (_, at) => [
    at % 30,
    10 * Math.floor(at / 30),
    50 * frame,
  ]).flat();
const FILES = {
  film: Buffer.concat(
    [0, 1, 2].map((frame) => miff("columns=30 rows=20 delay=60000", ramp(frame))),
  ),
  offset: plan9("k8 -5 100 -2 101", [7, 8, 9]),
  turned: miff("columns=2 rows=1 orientation=RightTop colorspace=Gray", [1, 2]),
  floats: floats(3, 1, [Number.NaN, 0.5, 4]),
  "dots.font": "1 1\n0x61 0x61 dot\n",
  dot: dotSubfont(),
  "two.zip": zipSync({ "a & b#": greyPicfile(1, 1, 1), other: greyPicfile(2, 1, 2) }),
};

/** Returns a function that opens one of `FILES` by its URL, with a fragment. */
async function linkOpener(open, cleanup, options) {
  const origin = await listen(cleanup, ({ url }, response) => {
    const file = FILES[url.slice(1)];
    response.writeHead(file ? 200 : 404, { "access-control-allow-origin": "*" }).end(file);
  });
  return async (name, fragment = "") => {
    const page = await open({
      query: `?url=${origin}/${name}${fragment}`,
      allowed: origin,
      ...options,
    });
    await shows(page, "main > :is(.viewer, .gallery)", /./);
    await settled(page);
    return page;
  };
}

async function viewOf(page) {
  const { x, y, width, height, data } = await onStage(page);
  const texts = await text(page, ".zoom, .position, .where, .samples, .findings");
  return { x, y, width, height, pixels: sha256(data), texts };
}

async function reload(page) {
  await page.reload();
  await shows(page, ".summary", /./);
  await settled(page);
}

const hashIs = (page, expected) => page.waitForFunction((hash) => location.hash === hash, expected);

test(
  "a link shows one pixel of one frame, in its channel and exposure",
  MAIN_PATH,
  async ({ open, cleanup }) => {
    const fragment = "#frame=2&zoom=8&x=21&y=3&channel=green&stops=-1";
    const page = await (await linkOpener(open, cleanup))("film", fragment);
    assert.equal(
      await text(page, ".zoom, .position, .where, .samples"),
      "800% Frame 3 of 3 · 600000 ms x 21 y 3 red 21 green 30 blue 100",
    );
    const picture = await onStage(page);
    const stage = await page.locator(".stage").boundingBox();
    assert.deepEqual(picture.at(21 * 8 + 4, 3 * 8 + 4), [15, 15, 15]);
    assert.ok(Math.abs(picture.x + 21.5 * 8 - stage.width / 2) <= 1, "the pin is in the middle");
    assert.equal(await page.getByRole("button", { name: "Play" }).count(), 1);
    await press(page, ",");
    await hashIs(page, fragment.replace("frame=2", "frame=1"));
  },
);

test(
  "a reload restores the view to the pixel, and panning adds no step",
  MAIN_PATH,
  async ({ open, cleanup }) => {
    const page = await (await linkOpener(open, cleanup))("film");
    const entries = await page.evaluate(() => history.length);
    await press(
      page,
      ".",
      "ArrowRight",
      "+",
      "+",
      "Shift+ArrowLeft",
      "Shift+ArrowDown",
      "c",
      "e",
      "l",
      "b",
    );
    await fill(page, "Black", "3");
    await page.waitForFunction(() =>
      /^#frame=1&zoom=18&x=15&y=10&cx=.*&black=3&/.test(location.hash),
    );
    const before = await viewOf(page);
    await reload(page);
    assert.deepEqual(await viewOf(page), before);
    assert.equal(await page.evaluate(() => history.length), entries);
  },
);

test(
  "Copy link gives the view at once, and only for a file that has an address",
  chromiumOnly("read the clipboard"),
  async ({ open, cleanup }) => {
    const openLink = await linkOpener(open, cleanup, {
      permissions: ["clipboard-read", "clipboard-write"],
    });
    const page = await openLink("floats");
    await press(page, "m", "j");
    await click(page, "Copy link");
    await shows(page, ".toast", "Copied a link to this view.");
    const { hash } = new URL(await page.evaluate(() => navigator.clipboard.readText()));
    assert.equal(hash, "#zoom=16&x=0&y=0&marks=nan,infinite,below,above,differing");
    assert.deepEqual(await viewOf(await openLink("floats", hash)), await viewOf(page));

    await drop(page, ["local", greyPicfile(1, 1, 1)]);
    assert.equal(await page.getByRole("button", { name: "Copy link" }).count(), 0);
  },
);

test("the pin is in the file's own coordinates", async ({ open, cleanup }) => {
  const openLink = await linkOpener(open, cleanup);
  assert.equal(
    await text(await openLink("offset", "#x=-4&y=100"), ".where, .samples"),
    "x -4 y 100 gray 8",
  );
  assert.equal(
    await text(await openLink("turned", "#x=1&y=0"), ".where, .samples"),
    "x 1 y 0 gray 2",
  );
});

test("a fragment that is typed over the last one is a step of the history", async ({
  open,
  cleanup,
}) => {
  const page = await (await linkOpener(open, cleanup))("film", "#frame=1&x=1&y=1&stops=1");
  const first = await viewOf(page);
  await page.evaluate(() => location.assign("#frame=0&zoom=3"));
  await shows(page, ".zoom, .position, .where", /^300% Frame 1 of 3 · \d+ ms$/);
  await settled(page);
  assert.deepEqual((await onStage(page)).at(89, 59), [29, 190, 0]);
  await traverse(page, -1);
  await shows(page, ".where", "x 1 y 1");
  await settled(page);
  assert.deepEqual(await viewOf(page), first);
});

test("values that are bad, or do not suit the file, are ignored", async ({ open, cleanup }) => {
  const openLink = await linkOpener(open, cleanup, { reducedMotion: "reduce" });
  const bad =
    "#frame=3&zoom=1e99&x=30&y=0&channel=__proto__&stops=NaN&gamma=0&marks=all&falsecolor=1&%zz&palette=first-edition";
  const page = await openLink("film", bad);
  assert.deepEqual(await viewOf(page), await viewOf(await openLink("film")));
  await hashIs(page, "#frame=0");
  assert.equal(await text(page, ".toast, .notices"), "");
});

test("a link to a font has its text as text, and has its subfonts fetched again", async ({
  open,
  cleanup,
}) => {
  const page = await (await linkOpener(open, cleanup))("dots.font");
  await click(page, "Fetch subfonts");
  const typed = "a<img src=x onerror=alert(1)>&zoom=1#%a";
  await page.getByLabel("Text to preview").fill(typed);
  await page.waitForFunction(() => location.hash.endsWith("%25a"));
  await reload(page);
  assert.equal(await page.getByLabel("Text to preview").inputValue(), typed);
  assert.deepEqual(await inkOf(page.locator(".proof canvas").first()), ["###"]);
  assert.equal(await page.locator("main img").count(), 0);
});

test("a link names a member of an archive", async ({ open, cleanup }) => {
  const openLink = await linkOpener(open, cleanup);
  const page = await openLink("two.zip");
  await page.locator(".card").first().click();
  await hashIs(page, "#file=a+%26+b%23");
  assert.equal(await text(await openLink("two.zip", "#file=a+%26+b%23"), ".path"), "a & b#");
  await page.evaluate(() => location.assign("#file=other"));
  await shows(page, ".path", "other");
  await traverse(page, -1);
  assert.equal(await text(page, ".path"), "a & b#");

  const stale = await openLink("two.zip", "#file=absent");
  await shows(
    stale,
    ".gallery output, .toast",
    "2 files The link’s file, absent, is not among the open files.",
  );
});
