// The viewer on a phone, in portrait and landscape.

import assert from "node:assert/strict";
import { fixture, greyPicfile, miff, SINGLES, singles } from "../support.mjs";
import { audit } from "./audit.mjs";
import { test } from "./harness/index.mjs";
import { countOnStage, onStage } from "./screen.mjs";
import { click, drop, press, settled, shows, text } from "./support.mjs";

const PHONE = { hasTouch: true, isMobile: true, deviceScaleFactor: 3, reducedMotion: "reduce" };
const UPRIGHT = { ...PHONE, viewport: { width: 390, height: 720 } };
const PIN_COLOR = [0xff, 0xd2, 0x3f];
const floatFrame = (frame) =>
  miff(
    `columns=40 rows=30 matte=True delay=5 ${SINGLES}`,
    Buffer.alloc(40 * 30 * 16, singles(0.12345678, 0.0012345678, frame / 16, 1)),
  );
const FILM = ["film", Buffer.concat(Array.from({ length: 11 }, (_, frame) => floatFrame(frame)))];

/** Whether all of the element is on the screen, and neither covered nor cut off. */
function isInView(page, selector) {
  return page.$eval(selector, (element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const corners = [
      [left + 2, top + 2],
      [right - 2, bottom - 2],
    ];
    return corners.every(([x, y]) => element.contains(document.elementFromPoint(x, y)));
  });
}

/** Moves a finger in a straight line, from a fraction of the way across an element. */
async function swipe(page, locator, fraction, by) {
  const { x, y, width, height } = await locator.boundingBox();
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints });
  const at = (step) => ({
    x: x + width * fraction + (by.x * step) / 10,
    y: y + height / 2 + (by.y * step) / 10,
  });
  await touch("touchStart", at(0));
  for (let step = 1; step <= 10; step++) await touch("touchMove", at(step));
  await touch("touchEnd");
  await settled(page);
}

for (const [width, height] of [
  [360, 640],
  [390, 720],
  [844, 390],
  [667, 375],
]) {
  test(`at ${width} × ${height} a pixel, its values and its bytes show together, and frames are scrubbed`, async ({
    open,
  }) => {
    const page = await open({ ...PHONE, viewport: { width, height } });
    await drop(page, FILM);
    assert.ok(await isInView(page, "[role=tab]:first-child"), "the header's tab");
    assert.ok(await isInView(page, ".summary"), "the summary");
    await audit(page, "header");

    const scrubber = page.getByRole("slider", { name: "Frame" });
    const { width: length } = await scrubber.boundingBox();
    assert.ok(length > 100, `a scrubber of ${length} pixels`);
    await swipe(page, scrubber, 0.05, { x: length * 0.45, y: 0 });
    await page.locator(".canvas-holder").tap();
    await shows(page, ".samples", "red 0.12345678 green 0.0012345678 blue 0.3125 alpha 1");

    await page.getByRole("tab", { name: "Hex" }).tap();
    await shows(page, ".caption", /\(16 bytes\) · pixel data$/);
    await settled(page);
    for (const part of [".canvas-holder", ".where", ".samples > :last-child", ".codes .selected"])
      assert.ok(await isInView(page, part), part);
    assert.ok((await page.locator(".stage").boundingBox()).height > 180);
    await audit(page, "hex");

    const area = async () => {
      const stage = await page.locator(".stage").boundingBox();
      return stage.width * stage.height;
    };
    const before = await area();
    await click(page, "Panels");
    assert.ok((await area()) > 1.5 * before, "hiding the sheet gives the picture its room");
    await audit(page, "collapsed");
  });
}

test("scrolling changes neither a slider nor the selection, and a tap changes both", async ({
  open,
}) => {
  const page = await open(UPRIGHT);
  await drop(page, FILM);
  const panel = page.getByRole("tabpanel");
  const hasScrolled = (locator) => locator.evaluate(({ scrollTop }) => scrollTop > 0);

  await click(page, "Exposure", "tab");
  const stops = page.getByRole("spinbutton", { name: "Stops" });
  const slider = page.getByRole("slider", { name: "Stops" });
  await stops.evaluate((field) => {
    window.seenStops = new Set();
    addEventListener("touchmove", () => seenStops.add(field.value));
  });
  await swipe(page, slider, 0.9, { x: 3, y: -80 });
  assert.ok(await hasScrolled(panel));
  assert.deepEqual([await stops.inputValue(), await slider.inputValue()], ["0", "0"]);
  assert.deepEqual(await page.evaluate(() => [...seenStops]), ["0"]);
  await slider.tap();
  await settled(page);
  assert.ok(Math.abs((await stops.inputValue()) - 4) < 0.3);

  await click(page, "Hex", "tab");
  await page.locator(".codes [data-offset='9']").tap();
  await shows(page, ".caption", /^Byte 9 /);
  await swipe(page, page.locator(".hex"), 0.4, { x: 0, y: -60 });
  assert.ok(await hasScrolled(page.locator(".hex")));
  assert.match(await text(page, ".caption"), /^Byte 9 /);
});

test("a tool stays on behind other tabs until it is turned off, and its results are in view", async ({
  open,
}) => {
  const page = await open(UPRIGHT);
  await drop(page, FILM);
  await click(page, "Compare", "tab");
  await click(page, "Pick this picture");
  await click(page, "Next frame");
  await click(page, "Go to it");
  for (const part of [".where", ".compared p:last-child"])
    assert.ok(await isInView(page, part), part);
  await click(page, "Header", "tab");
  await page.getByRole("button", { name: /^columns/ }).click();
  assert.deepEqual(
    [await text(page, "[role=tab][aria-selected=true]"), await text(page, ".active")],
    ["Header", "Compare"],
  );
  await click(page, "Compare", "tab");
  await click(page, "Turn Compare off");
  assert.equal(await page.locator(".active, .compared").count(), 0);
});

test("the next file's message is in view, however far the last file's header was scrolled", async ({
  open,
}) => {
  const page = await open(UPRIGHT);
  await drop(
    page,
    ["a", fixture("miff/im7-montage.miff")],
    ["b", greyPicfile(9, 9, 0).subarray(0, -9)],
  );
  await page.locator(".card").first().click();
  await page.getByRole("button", { name: "Copy as JSON" }).scrollIntoViewIfNeeded();
  await click(page, "Next file");
  assert.ok(await isInView(page, ".notices p"));
  await page.getByRole("button", { name: /^Show byte/ }).click();
  await shows(page, ".caption", /the end of the file$/);
});

test("every target takes a finger, and nothing is to be dropped", async ({ open }) => {
  const page = await open(UPRIGHT);
  const small = () =>
    page.$$eval("button, select, summary, input:not([type=checkbox])", (controls) =>
      controls
        .filter((one) => one.checkVisibility() && Math.min(one.offsetWidth, one.offsetHeight) < 44)
        .map(({ outerHTML }) => outerHTML),
    );
  assert.doesNotMatch(await text(page, ".welcome"), /drop/i);
  assert.deepEqual(await small(), []);
  await drop(page, ["film", fixture("miff/im7-anim-previous.miff")], ["notes", "words"]);
  await press(page, "p", ".", "d");
  for (const name of await page.getByRole("tab").allInnerTexts()) {
    await click(page, name, "tab");
    assert.deepEqual(await small(), [], name);
  }
  await click(page, "All files");
  assert.deepEqual(await small(), []);

  await drop(page, ["wide", greyPicfile(780, 100, 0)]);
  assert.equal((await onStage(page)).width, 3 * (390 - 24));
});

test("a pin near the edge stays in view when the sheet opens on its bytes", async ({ open }) => {
  const page = await open({ ...UPRIGHT, query: "?sample=dusk.bit#zoom=32" });
  await click(page, "Panels");
  const { height } = await page.locator(".stage").boundingBox();
  await page.locator(".canvas-holder").tap({ position: { x: 100, y: height - 20 } });
  await click(page, "Show its bytes");
  assert.ok((await countOnStage(page, PIN_COLOR)) > 0);
});
