// Helpers that inspect a page that the `embed` fixture has opened.

import { miff } from "../support.mjs";
import { eventually } from "../waiting.mjs";

/** Waits for at least `count` load and error events, and returns all the events so far. */
export async function eventsOf(page, count = 1) {
  await page.waitForFunction((count) => events.length >= count, count);
  return page.evaluate(() => events);
}

export function pixelsOf(canvas) {
  return canvas.evaluate((canvas) => {
    const { width, height } = canvas;
    const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
    return { width, height, data: [...data] };
  });
}

/** The red level in the middle of what the first element shows. */
export function levelOf(page) {
  return page
    .locator("canvas")
    .visible()
    .first()
    .evaluate((canvas) => {
      const middle = [canvas.width >> 1, canvas.height >> 1, 1, 1];
      return canvas.getContext("2d").getImageData(...middle).data[0];
    });
}

export function showsLevel(page, level) {
  return eventually(`level ${level}`, async () => (await levelOf(page)) === level);
}

/** Three frames, of the levels 10, 20 and 30. */
export const reel = (keys) =>
  Buffer.concat([10, 20, 30].map((level) => miff(`columns=1 rows=1 ${keys}`, [level, 0, 0])));
