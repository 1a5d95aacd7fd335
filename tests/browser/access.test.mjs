// Every state, for every kind of screen and user.

import assert from "node:assert/strict";
import axe from "axe-core";
import { toPng } from "pixelrelic";
import { fixture, floats, greyPicfile, miff, paint } from "../support.mjs";
import { test } from "./harness/index.mjs";
import { onStage } from "./screen.mjs";
import { click, closeAll, drop, press, resize, settled, shows, text } from "./support.mjs";

async function audit(page, state) {
  await settled(page);
  const found = await page.evaluate(async () => {
    const { violations } = await axe.run({ rules: { "target-size": { enabled: true } } });
    const wide = [
      document.documentElement,
      document.querySelector("main"),
      ...document.querySelectorAll("header, dialog, [role=tabpanel]"),
    ];
    return [
      ...violations.flatMap(({ id, nodes }) =>
        nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
      ),
      ...wide
        .filter((box) => box.scrollWidth > box.clientWidth)
        .map((box) => `${box.tagName} overflows`),
    ];
  });
  assert.deepEqual(found, [], state);
}

for (const [colorScheme, width, paper] of [
  ["light", 1280, "rgb(255, 254, 250)"],
  ["dark", 360, "rgb(28, 29, 33)"],
]) {
  test(`${colorScheme} and ${width} wide, nothing overflows and axe finds no fault`, async ({
    open,
  }) => {
    const page = await open({
      colorScheme,
      viewport: { width, height: 720 },
      reducedMotion: "reduce",
    });
    await page.evaluate(axe.source);
    assert.equal(
      await page.$eval("header", (header) => getComputedStyle(header).backgroundColor),
      paper,
    );
    await audit(page, "welcome");
    await press(page, "?");
    await audit(page, "help");
    await press(page, "Escape");

    await drop(page, ["clear.png", await toPng(paint(3, 3, () => [1, 2, 3, 4]))]);
    await page.getByLabel("Channels").selectOption("other");
    for (const chan of ["k3", "k4"]) {
      await page.getByLabel("Descriptor").fill(chan);
      await audit(page, `save as ${chan}`);
    }
    await press(page, "Escape");

    const fixtures = [
      "plan9/x8r8g8b8-bytes-21x15-z.bit",
      "plan9/strip.subfont",
      "picfile/header-history.pic",
      "miff/im7-montage.miff",
      "miff/im7-anim-previous.miff",
    ];
    const files = [
      ...fixtures.map((name) => [name.split("/")[1], fixture(name)]),
      [
        "long-name-".repeat(20),
        miff("class=PseudoClass colors=1 columns=2 rows=2 profile-xmp=1", [0, 1, 2, 3, 0, 0]),
      ],
      ["a.font", "9 7\n0 255 strip.subfont\n256 300 gone\n"],
    ];
    await drop(page, ...files, ["notes", "words"]);
    await page.getByText("skipped").click();
    await audit(page, "gallery");
    await page.locator(".card").first().click();
    const audited = new Set();
    for (const _ of files) {
      await audit(page, await text(page, ".path"));
      for (const name of await page.getByRole("tab", { selected: false }).allInnerTexts()) {
        if (audited.has(name)) continue;
        audited.add(name);
        await click(page, name, "tab");
        await audit(page, name);
      }
      await click(page, "Next file");
    }
    assert.deepEqual([...audited].filter((name) => name !== "Header").sort(), [
      "Blocks",
      "History",
      "Palette",
      "Pixels",
      "Profiles",
      "Subfonts",
      "Tiles",
    ]);

    await closeAll(page);
    await drop(page, ["floats", floats(2, 2, [Number.NaN, 2, -1, 0.5])]);
    await audit(page, "hint");
    await press(page, "p", "m", "l");
    await drop(page, ["others", floats(3, 1, [0, 2, 1], "page=+1+0")]);
    await page.getByLabel("Only what differs").check();
    await page.locator(".canvas-holder").press("ArrowRight");
    for (const key of ["w", "d"]) {
      await press(page, key);
      await audit(page, `comparison, after ${key}`);
    }
    await closeAll(page);

    await drop(page, ["cut", greyPicfile(9, 9, 0).subarray(0, -9)]);
    await page.getByRole("button", { name: /^WINDOW/ }).click();
    await audit(page, "hex");
    await click(page, "Save");
    await audit(page, "menu");
    await drop(page, ["notes", "words"]);
    await audit(page, "failure");
  });
}

test("the Tab key reaches every control, and ? lists the shortcuts", async ({ open }) => {
  const page = await open({ reducedMotion: "reduce" });
  await drop(page, ["film", fixture("miff/im7-anim-previous.miff")]);
  await press(page, "h");
  const controls = await page.evaluateHandle(() => {
    const all = document.querySelectorAll(
      "button:not([role=tab], .row), li:first-child > .row, input, select, .canvas-holder, .hex, [aria-selected=true]",
    );
    const unvisited = new Set([...all].filter((control) => control.checkVisibility()));
    addEventListener("focusin", ({ target }) => unvisited.delete(target));
    return unvisited;
  });
  const count = await controls.evaluate(({ size }) => size);
  assert.ok(count > 25);
  await press(page, ...Array(count + 5).fill("Tab"));
  assert.deepEqual(
    await controls.evaluate((left) => [...left].map(({ outerHTML }) => outerHTML)),
    [],
  );

  await page.locator(".canvas-holder").press("?");
  await shows(
    page,
    "dialog",
    /^Keyboard shortcuts.*\+ Zoom in.*Space Play or pause.*s Save as PNG/,
  );
  await press(page, "b", "Escape");
  assert.ok(await page.isHidden("dialog"));
  assert.equal(
    await page.getAttribute("[aria-label='checker background']", "aria-pressed"),
    "true",
  );
});

test("a font's glyphs get the keys when it opens", async ({ page }) => {
  await drop(page, ["a.font", "9 7\n65 66 strip\n"], ["strip", fixture("plan9/strip.subfont")]);
  await press(page, "ArrowRight");
  await shows(page, ".metrics", /^U\+0041/);
});

test("on a phone the probe's values are in view, and hidden panels can be brought back", async ({
  open,
}) => {
  const page = await open({ viewport: { width: 740, height: 340 } });
  await drop(page, ["one", greyPicfile(1, 1, 1)]);
  const bottom = () => page.$eval(".readout", (box) => box.getBoundingClientRect().bottom);
  assert.ok((await bottom()) <= 340);
  await press(page, "i");
  await click(page, "Panels");
  assert.ok(await page.isVisible(".inspector"));

  await resize(page, 360, 740);
  await press(page, "i", "h");
  assert.ok((await bottom()) <= (await page.locator(".dock").boundingBox()).y);
});

test("a list of fields is one stop of the Tab key, and the arrows go through it", async ({
  page,
}) => {
  await drop(page, ["one", miff("columns=1 rows=1", [1, 2, 3])]);
  await page.getByRole("button", { name: "Copy as JSON" }).focus();
  await press(page, "Tab", "ArrowDown", "ArrowDown", "ArrowUp");
  assert.equal(await text(page, ":focus .name"), "version");
  await press(page, "End", "Enter");
  await shows(page, ".caption", /header › rows$/);
  await press(page, "Home", "Tab");
  assert.equal(await page.locator(".row:focus").count(), 0);
});

test("a gallery's names are read whole", async ({ page }) => {
  await drop(page, ["cut.miff", miff("columns=2 rows=1", [1, 2, 3])], ["a", greyPicfile(1, 1, 1)]);
  const name = "cut.miff · MIFF · 2 × 1 · damaged";
  assert.equal(await page.getByRole("option", { name, exact: true }).count(), 1);
});

const PHONE = { hasTouch: true, isMobile: true, deviceScaleFactor: 3, reducedMotion: "reduce" };

test("on a phone every target takes a finger, and nothing is to be dropped", async ({ open }) => {
  const page = await open({ ...PHONE, viewport: { width: 390, height: 844 } });
  const small = () =>
    page.$$eval("button, select, summary, input:not([type=checkbox])", (controls) =>
      controls
        .filter((one) => one.checkVisibility() && Math.min(one.offsetWidth, one.offsetHeight) < 44)
        .map(({ outerHTML }) => outerHTML),
    );
  assert.doesNotMatch(await text(page, ".welcome"), /drop/i);
  assert.deepEqual(await small(), []);
  await drop(page, ["film", fixture("miff/im7-anim-previous.miff")], ["notes", "words"]);
  await press(page, "p", ".", "d", "e", "h");
  assert.deepEqual(await small(), []);
  await page.getByRole("button", { name: "Reset" }).scrollIntoViewIfNeeded();
  const { y, height } = await page.locator(".stage").boundingBox();
  assert.ok(y >= 0 && height > 300, "the picture stays in view of its controls");
  await press(page, "Escape");
  assert.deepEqual(await small(), []);

  await drop(page, ["wide", greyPicfile(780, 100, 0)]);
  assert.equal((await onStage(page)).width, 3 * (390 - 24));
});

test("a phone on its side gives most of its height to the picture", async ({ open }) => {
  const page = await open({ ...PHONE, viewport: { width: 844, height: 390 } });
  const room = async () => (await page.locator(".canvas-holder").boundingBox()).height;
  await drop(page, ["film", fixture("miff/im7-anim-previous.miff")]);
  assert.ok((await room()) > 240);
  await drop(page, ["still", greyPicfile(9, 9, 0)]);
  await press(page, "e");
  assert.ok((await room()) > 300);
  await page.evaluate(axe.source);
  await audit(page, "on its side");
});
