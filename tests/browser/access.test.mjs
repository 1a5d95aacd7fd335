// Accessibility audits of every state of the viewer, on each kind of screen.

import assert from "node:assert/strict";
import { toPng } from "pixelrelic";
import { fixture, floats, greyPicfile, miff, paint } from "../support.mjs";
import { audit } from "./audit.mjs";
import { test } from "./harness/index.mjs";
import { click, closeAll, drop, press, shows, text } from "./support.mjs";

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
    assert.equal(
      await page.$eval("header", (header) => getComputedStyle(header).backgroundColor),
      paper,
    );
    const isPhone = width < 760;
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
    const fileTabs = ["Blocks", "History", "Palette", "Pixels", "Profiles", "Subfonts", "Tiles"];
    const phoneTabs = isPhone ? ["Hex", "View", "Exposure", "Compare"] : [];
    audited.delete("Header");
    assert.deepEqual(audited, new Set([...fileTabs, ...phoneTabs]));

    await closeAll(page);
    await drop(page, ["floats", floats(2, 2, [Number.NaN, 2, -1, 0.5])]);
    await audit(page, "hint");
    await press(page, "p", "m", "l");
    await drop(page, ["others", floats(3, 1, [0, 2, 1], "page=+1+0")]);
    await click(page, "Header", "tab");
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
    await click(page, isPhone ? "Menu" : "Save");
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

test("a list of fields is one stop of the Tab key, and the arrows go through it", async ({
  page,
}) => {
  await drop(page, ["one", miff("columns=1 rows=1", [1, 2, 3])]);
  await page.getByRole("tabpanel").focus();
  await press(page, "Tab", "ArrowDown", "ArrowDown", "ArrowUp");
  assert.equal(await text(page, ":focus .name"), "rows");
  await press(page, "End", "Enter");
  await shows(page, ".caption", /header › alpha-trait$/);
  await press(page, "Home", "Tab");
  assert.equal(await page.locator(".row:focus").count(), 0);
});

test("a gallery's names are read whole", async ({ page }) => {
  await drop(page, ["cut.miff", miff("columns=2 rows=1", [1, 2, 3])], ["a", greyPicfile(1, 1, 1)]);
  const name = "cut.miff · MIFF · 2 × 1 · damaged";
  assert.equal(await page.getByRole("option", { name, exact: true }).count(), 1);
});

test("the first screen leads to the manual, whose pages pass axe on a phone", async ({ open }) => {
  const page = await open({ viewport: { width: 360, height: 640 } });
  await page.getByRole("link", { name: "a command" }).click();
  await shows(page, "h1", /command/);
  await audit(page, "a page of the manual");
  await page.getByRole("link", { name: "Contents" }).click();
  await shows(page, "h1", "pixelrelic");
  await audit(page, "the manual's first page");
});
