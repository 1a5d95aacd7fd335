// Back and Forward, among the first screen, the gallery and a file.

import assert from "node:assert/strict";
import { expect } from "@playwright/test";
import { greyPicfile } from "../support.mjs";
import { MAIN_PATH, test } from "./harness/index.mjs";
import { levels } from "./screen.mjs";
import { click, closeAll, drop, press, settled, shows, text, traverse } from "./support.mjs";

const dot = (name, level) => [name, greyPicfile(1, 1, level)];
const REOPEN = /^Local files have to be opened again/;

/** Waits for a screen: "start", "gallery", or the name of the displayed file. */
function isOn(page, screen) {
  const read = () =>
    document.querySelector(".welcome")
      ? "start"
      : (document.querySelector(".path h2")?.textContent ??
        (document.querySelector(".gallery") && "gallery"));
  return expect.poll(() => page.evaluate(read)).toBe(screen);
}

/** Goes back or forward, and checks which screen that leads to. */
async function go(page, by, screen) {
  await traverse(page, by);
  await isOn(page, screen);
  await settled(page);
}

/**
 * Waits until the page has gone back to the first of its entries, so that Back would leave the
 * site.
 */
function isOnFirstEntry(page) {
  return page.waitForFunction(() => history.state?.screens.length === 1);
}

const entryCount = (page) => page.evaluate(() => history.length);

test(
  "Back and Forward go through the first screen, the gallery and the last file",
  MAIN_PATH,
  async ({ open }) => {
    const page = await open();
    const before = await entryCount(page);
    await drop(page, dot("one", 1), dot("two", 2));
    await page.getByRole("option", { name: /^two/ }).click();
    await click(page, "Previous file");
    await go(page, -1, "gallery");
    await go(page, -1, "start");
    await go(page, 1, "gallery");
    await go(page, 1, "one");
    assert.deepEqual(await levels(page), [1]);

    await click(page, "All files");
    await page.waitForFunction(() => location.hash === "");
    await go(page, -1, "start");
    assert.equal(await entryCount(page), before + 2);
  },
);

test(
  "Back from a sample leads to the first screen, and Forward to the same view",
  MAIN_PATH,
  async ({ open }) => {
    const page = await open();
    await page.getByRole("button", { name: /^Plan 9 image/ }).click();
    await isOn(page, "dusk.bit");
    await settled(page);
    await press(page, "ArrowRight", "+");
    const zoom = await text(page, ".zoom");
    await go(page, -1, "start");
    assert.equal(await page.evaluate(() => location.search + location.hash), "");
    await go(page, 1, "dusk.bit");
    assert.deepEqual(
      [await text(page, ".zoom"), await text(page, ".where")],
      [zoom, "x 160 y 120"],
    );

    await page.reload();
    await shows(page, ".where", "x 160 y 120");
    await go(page, -1, "start");
  },
);

test("a file that is opened from the first screen replaces those that were kept for Forward", async ({
  open,
}) => {
  const page = await open();
  await drop(page, dot("one", 1));
  await go(page, -1, "start");
  await press(page, "q", "]", "/");
  await go(page, 1, "one");
  await go(page, -1, "start");
  await drop(page, dot("two", 2));
  assert.deepEqual([await text(page, ".path"), await text(page, ".place")], ["two", ""]);
});

test("the gallery gets a step when a second file comes, and loses it when that file goes", async ({
  open,
}) => {
  const page = await open();
  await drop(page, dot("one", 1));
  await drop(page, dot("two", 2));
  await go(page, -1, "gallery");
  await go(page, 1, "two");
  await press(page, "q");
  await page.waitForFunction(() => `${history.state.screens}` === "start,file");
  await go(page, -1, "start");
  await go(page, 1, "one");
});

test(
  "after a reload the page asks for local files again, and leaves no step behind it",
  MAIN_PATH,
  async ({ open }) => {
    const page = await open();
    await drop(page, dot("one", 1), dot("two", 2));
    await page.getByRole("option", { name: /^two/ }).click();
    await isOn(page, "two");
    await page.reload();
    await shows(page, ".toast", REOPEN);
    await isOnFirstEntry(page);
    assert.equal(await page.evaluate(() => location.hash), "");
    await drop(page, dot("one", 1));
    assert.equal(await text(page, ".toast"), "");
    await go(page, -1, "start");
  },
);

test("after closing all, Forward opens a sample again, and asks for a local file", async ({
  open,
}) => {
  const page = await open();
  await page.getByRole("button", { name: /^Plan 9 font/ }).click();
  await isOn(page, "relic.font");
  await closeAll(page);
  await isOnFirstEntry(page);
  await go(page, 1, "gallery");
  await go(page, 1, "relic.font");

  await closeAll(page);
  await isOnFirstEntry(page);
  await drop(page, dot("one", 1));
  await closeAll(page);
  await isOnFirstEntry(page);
  await traverse(page, 1);
  await shows(page, ".toast", REOPEN);
  await isOnFirstEntry(page);
});

test("a link that fails keeps its address, so that a reload tries again", async ({ open }) => {
  const page = await open({ query: "?url=gone#zoom=2" });
  await shows(page, ".toast", /HTTP 404/);
  await page.reload();
  await shows(page, ".toast", /HTTP 404/);
  assert.ok(page.url().endsWith("?url=gone#zoom=2"));
});
