// When <pixel-relic> plays an animation, and when it pauses. Only the test's clock advances it.

import assert from "node:assert/strict";
import { eventually } from "../waiting.mjs";
import { eventsOf, reel } from "./embedding.mjs";
import { chromiumOnly, test } from "./harness/index.mjs";

const HOURLY = "delay=3600 ticks-per-second=1";

/**
 * Opens a page whose element has loaded `a`. The element is kept in `held`, since some tests remove
 * it from the page.
 */
async function play(embed, files, options) {
  const page = await embed('<pixel-relic src="a">', files, { hasClock: true, ...options });
  await eventsOf(page);
  await page.evaluate(() => Object.assign(window, { held: relic() }));
  return page;
}

const level = (page) =>
  page.evaluate(
    () => held.shadowRoot.querySelector("canvas").getContext("2d").getImageData(0, 0, 1, 1).data[0],
  );

/** Resolves when observers have been told where the element is. */
const observed = (page) =>
  page.evaluate(
    () => new Promise((told) => new IntersectionObserver(() => told()).observe(document.body)),
  );

async function skipHour(page) {
  await observed(page);
  await page.clock.fastForward("01:00:00");
}

/** Resolves after the page's `change` event, which can come a frame later than the emulation. */
async function preferReducedMotion(page) {
  await page.evaluate(() => {
    // Media queries get the event in the order they were made, so the element's gets it first.
    window.motionQuery = matchMedia("(prefers-reduced-motion: reduce)");
    window.motionChanged = new Promise((resolve) =>
      motionQuery.addEventListener("change", resolve),
    );
  });
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.evaluate(() => motionChanged);
}

const shows = (page, expected) =>
  eventually(`level ${expected}`, async () => (await level(page)) === expected);

async function stepsTo(page, expected) {
  await skipHour(page);
  await shows(page, expected);
}

async function staysAt(page, expected) {
  for (let hour = 0; hour < 4; hour++) {
    await skipHour(page);
    assert.equal(await level(page), expected);
  }
}

test("an animation plays as often as it says, and pages stay at the first", async ({ embed }) => {
  const page = await play(embed, { a: reel(`${HOURLY} iterations=1`), pages: reel("") });
  await stepsTo(page, 20);
  await stepsTo(page, 30);
  await staysAt(page, 30);
  await page.evaluate(() => Object.assign(held, { src: "pages" }));
  await eventsOf(page, 2);
  await staysAt(page, 10);
});

test("an animation stands still for a user who prefers reduced motion", async ({ embed }) => {
  await staysAt(await play(embed, { a: reel(HOURLY) }, { reducedMotion: "reduce" }), 10);
});

test(
  "it stops when they come to prefer that",
  chromiumOnly("change a preference"),
  async ({ embed }) => {
    const page = await play(embed, { a: reel(HOURLY) });
    await stepsTo(page, 20);
    await preferReducedMotion(page);
    await staysAt(page, 20);
  },
);

test("an animation rests while it is out of sight or off the page", async ({ embed }) => {
  const page = await play(embed, { a: reel(HOURLY) });
  await page.evaluate(() => held.style.setProperty("margin-top", "9000px"));
  await staysAt(page, 10);
  await page.evaluate(() => held.style.removeProperty("margin-top"));
  await shows(page, 20);
  await page.evaluate(() => held.remove());
  await staysAt(page, 20);
  await page.evaluate(() => document.body.append(held));
  await shows(page, 30);
});

test("an animation that breaks off fires error once, and keeps its last good frame", async ({
  embed,
}) => {
  const whole = reel(HOURLY);
  const page = await play(embed, { a: whole.subarray(0, -30), pixels: whole.subarray(0, -1) });
  await stepsTo(page, 20);
  await skipHour(page);
  assert.match((await eventsOf(page, 2)).join(), /^load,error: the file ends inside the header/);
  await staysAt(page, 20);

  await page.evaluate(() => Object.assign(held, { src: "pixels" }));
  await eventsOf(page, 3);
  for (const next of [20, 10, 20, 10]) {
    await eventually(`level ${next}`, async () => {
      await skipHour(page);
      return (await level(page)) === next;
    });
  }
  assert.match((await eventsOf(page, 4)).slice(2).join(), /^load,error: [^,]*pixel data[^,]*$/);
});
