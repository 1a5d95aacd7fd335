// When <pixel-relic> plays an animation, and when it rests.

import assert from "node:assert/strict";
import { test } from "node:test";
import { eventsOf, levelsSeen, reel, showsLevel, useEmbedding } from "./embedding.mjs";

const embed = useEmbedding();

test("an animation plays as often as it says, and pages stay at the first", async (t) => {
  const page = await embed(t, '<pixel-relic src="once">', {
    once: reel("delay=5 iterations=1"),
    pages: reel(""),
  });
  await eventsOf(page);
  await showsLevel(page, 30);
  assert.deepEqual(await levelsSeen(page), [30]);
  await page.evaluate(() => Object.assign(relic(), { src: "pages" }));
  await eventsOf(page, 2);
  assert.deepEqual(await levelsSeen(page), [10]);
});

test("an animation stands still for a user who prefers reduced motion", async (t) => {
  const files = { a: reel("delay=2") };
  const page = await embed(t, '<pixel-relic src="a">', files, { reducedMotion: "reduce" });
  await eventsOf(page);
  assert.deepEqual(await levelsSeen(page), [10]);

  await page.emulateMedia({ reducedMotion: "no-preference" });
  await page.evaluate(() => relic().setAttribute("src", "a"));
  await showsLevel(page, 20);
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.evaluate(() => ticks(9));
  assert.equal((await levelsSeen(page)).length, 1);
});

test("an animation rests while it is out of sight or off the page", async (t) => {
  const page = await embed(t, '<pixel-relic src="a">', { a: reel("delay=2") });
  await eventsOf(page);
  const paints = await page.evaluate(async () => {
    const [element, { drawImage }] = [relic(), CanvasRenderingContext2D.prototype];
    let count = 0;
    CanvasRenderingContext2D.prototype.drawImage = function (...args) {
      count++;
      drawImage.apply(this, args);
    };
    const paintsAfter = async (change) => {
      change();
      await ticks(9);
      count = 0;
      await ticks(20);
      return count > 0;
    };
    return [
      await paintsAfter(() => element.style.setProperty("margin-top", "9000px")),
      await paintsAfter(() => element.style.removeProperty("margin-top")),
      await paintsAfter(() => element.remove()),
      await paintsAfter(() => document.body.append(element)),
    ];
  });
  assert.deepEqual(paints, [false, true, false, true]);
});

test("an animation that breaks off fires error once, and keeps its last good frame", async (t) => {
  const whole = reel("delay=2");
  const files = { header: whole.subarray(0, -30), pixels: whole.subarray(0, -1) };
  const page = await embed(t, '<pixel-relic src="header">', files);
  assert.match((await eventsOf(page, 2)).join(), /^load,error: the file ends inside the header/);
  assert.deepEqual(await levelsSeen(page), [20]);
  await page.evaluate(() => Object.assign(relic(), { src: "pixels" }));
  await eventsOf(page, 4);
  await page.evaluate(() => ticks(30));
  assert.match((await eventsOf(page)).slice(2).join(), /^load,error: [^,]*pixel data[^,]*$/);
});
