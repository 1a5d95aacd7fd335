// A page under a strict policy that has loaded the built element, and ways to look into one.

import { STRICT, serveFolder } from "../../scripts/site/serve-folder.mjs";
import { miff, root } from "../support.mjs";
import { eventually } from "../waiting.mjs";
import { useSite } from "./support.mjs";

const pages = {
  "index.html": `<!doctype html><html lang="en"><title>Test</title><link rel="icon" href="helpers.js">
    <script type="module" src="helpers.js"></script><main><h1>Test</h1></main>`,
  "helpers.js": `
    window.events = [];
    for (const type of ["load", "error"]) {
      const note = ({ target, message }) =>
        target.localName === "pixel-relic" && events.push(message ? type + ": " + message : type);
      document.addEventListener(type, note, true);
    }
    window.relic = () => document.querySelector("pixel-relic");
    window.ticks = async (count) => { while (count--) await new Promise(requestAnimationFrame); };`,
};

/** Like `useSite`. A page gets `html`, and `files` by name: bytes, or a function that is given the route. */
export function useEmbedding() {
  const open = useSite(() => serveFolder(root, { headers: STRICT, pages }));
  return async (
    test,
    html,
    files = {},
    { isDefined = true, hasClock = false, ...options } = {},
  ) => {
    const page = await open(test, options);
    if (hasClock) await page.clock.install();
    page.fetched = [];
    page.on("request", (request) => page.fetched.push(new URL(request.url()).pathname));
    for (const [name, file] of Object.entries(files)) {
      await page.route(`**/${name}`, (route) =>
        typeof file === "function" ? file(route) : route.fulfill({ body: file }),
      );
    }
    if (isDefined) await page.evaluate(() => import("/dist/element.js").then(() => {}));
    await page.$eval("main", (main, html) => main.insertAdjacentHTML("beforeend", html), html);
    return page;
  };
}

/** Waits for at least `count` load and error events, and gives all so far. */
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
    .locator("canvas:visible")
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
