// Measures the built viewer on very large files: how much it reads, and how long it blocks the main
// thread.

import { closeSync, ftruncateSync, openSync, rmSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { launchChromium } from "../scripts/setup/chromium.mjs";
import { root } from "../scripts/shell.mjs";
import { serveFolder } from "../scripts/site/serve-folder.mjs";
import { FOLDER } from "./cases.mjs";
import { printRow, startTable, verdict } from "./report.mjs";
import { flatMiff, miffHeader } from "./synthetic.mjs";

/** @typedef {import("playwright-core").Page} Page */

const LONG_TASK_MS = 50;

export async function viewer() {
  startTable("The viewer in Chromium", "Doing", "Figure", "Goal");
  const server = await serveFolder(join(root, "site"));
  const browser = await launchChromium();
  const path = join(FOLDER, "huge.miff");
  try {
    for (const measure of [readsOfSequence, tasksOfHugePicture, tasksOfExposure]) {
      const page = await browser.newPage({ serviceWorkers: "block" });
      await measure(page, path, () => page.goto(server.resolvedUrls.local[0] ?? ""));
      await page.close();
    }
  } finally {
    rmSync(path, { force: true });
    await browser.close();
    server.close();
  }
}

/** @typedef {(page: Page, path: string, load: () => Promise<unknown>) => Promise<void>} Measure */

/** @type {Measure} */
async function readsOfSequence(page, path, load) {
  const header = miffHeader(1024, 1024);
  const frameBytes = header.length + 3 * 1024 * 1024;
  const count = Math.ceil(1e9 / frameBytes);
  const file = openSync(path, "w");
  for (let frame = 0; frame < count; frame++) {
    writeSync(file, header, 0, header.length, frame * frameBytes);
  }
  ftruncateSync(file, count * frameBytes);
  closeSync(file);

  await page.addInitScript(tallyReads);
  await page.route("**/assets/worker-*.js", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `(${tallyReads})();${await response.text()}` });
  });
  await load();
  await page.evaluate(() => {
    /** @type {{ at: number, bytes: number }[]} */
    const reads = [];
    new BroadcastChannel("reads").onmessage = ({ data }) => reads.push(data);
    const { prototype } = CanvasRenderingContext2D;
    prototype.drawImage = new Proxy(prototype.drawImage, {
      apply(draw, context, args) {
        performance.mark("drawn", { detail: performance.timeOrigin + performance.now() });
        return Reflect.apply(draw, context, args);
      },
    });
    Object.assign(window, { reads });
  });
  await open(page, path);
  const [untilShown = 0, inAll = 0] = await page.evaluate(() => {
    /** @type {{ at: number, bytes: number }[]} */
    const reads = Reflect.get(window, "reads");
    const [drawn] = /** @type {PerformanceMark[]} */ (performance.getEntriesByName("drawn"));
    return [drawn?.detail, Infinity].map((until) =>
      reads.reduce((sum, { at, bytes }) => sum + (at < until ? bytes : 0), 0),
    );
  });
  const excess = untilShown / frameBytes - 1;
  const figure = `reads ${(100 * excess).toFixed(2)}% more than that frame`;
  const goal = verdict("1%", excess >= 0 && excess < 0.01);
  printRow("Showing the first 3 MB frame of a 1 GB sequence", figure, goal);
  printRow(
    `Then listing all ${count} frames`,
    `reads ${Math.round((inAll - untilShown) / 1000)} KB`,
    "",
  );
}

/** Runs in the page and in each worker, and broadcasts the size of every read from a `Blob`. */
function tallyReads() {
  const channel = new BroadcastChannel("reads");
  const readers = [
    [Blob, "arrayBuffer"],
    [Reflect.get(globalThis, "FileReaderSync"), "readAsArrayBuffer"],
  ];
  for (const [{ prototype }, method] of readers.filter(([type]) => type)) {
    prototype[method] = new Proxy(prototype[method], {
      apply(read, self, args) {
        const at = performance.timeOrigin + performance.now();
        channel.postMessage({ at, bytes: (args[0] ?? self).size });
        return Reflect.apply(read, self, args);
      },
    });
  }
}

/** @type {Measure} */
async function tasksOfHugePicture(page, path, load) {
  writeFileSync(path, flatMiff(10_000, 10_000));
  await load();
  const report = await watchTasks(page);
  const start = performance.now();
  await open(page, path);
  await report(`Opening 100 megapixels, in ${((performance.now() - start) / 1000).toFixed(1)} s`);
  await page.keyboard.press("1");
  for (let drag = 0; drag < 8; drag++) {
    await page.mouse.move(700, 550);
    await page.mouse.down();
    await page.mouse.move(150, 200, { steps: 20 });
    await page.mouse.up();
  }
  await settle(page);
  await report("Panning it at one to one");
}

/** @type {Measure} */
async function tasksOfExposure(page, path, load) {
  const width = 6000;
  const height = 4000;
  const ramp = Float32Array.from({ length: 3 * width * height }, (_, at) => (at % 19_997) / 15_000);
  const header = miffHeader(
    width,
    height,
    "depth=32 quantum:format=floating-point alpha-trait=Undefined",
  );
  writeFileSync(path, Buffer.concat([Buffer.from(header), Buffer.from(ramp.buffer).swap32()]));
  await load();
  await open(page, path);
  const report = await watchTasks(page);
  const start = performance.now();
  await page.keyboard.press("m");
  await settle(page);
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  await report(`Reading and marking 24 megapixels of floats, in ${seconds} s`);

  for (const name of ["Stops", "Black", "White", "Gamma"]) {
    const slider = page.getByRole("slider", { name });
    const box = await slider.boundingBox();
    const before = await slider.inputValue();
    if (!box) throw new Error(`there is no slider for ${name}`);
    await page.mouse.move(box.x + 0.2 * box.width, box.y + box.height / 2);
    await page.mouse.down();
    await page.mouse.move(box.x + 0.6 * box.width, box.y + box.height / 2, { steps: 60 });
    await page.mouse.up();
    if ((await slider.inputValue()) === before) throw new Error(`${name} has not moved`);
  }
  await settle(page);
  await report("Dragging its exposure, its points and its gamma");
}

/**
 * Returns a function that prints the long main-thread tasks that have run since it was last called.
 * @param {Page} page
 */
async function watchTasks(page) {
  const tasks = await page.evaluateHandle(() => {
    /** @type {number[]} */
    const durations = [];
    const observer = new PerformanceObserver((list) =>
      durations.push(...list.getEntries().map(({ duration }) => duration)),
    );
    observer.observe({ type: "longtask" });
    return durations;
  });
  /** @param {string} doing */
  return async (doing) => {
    const long = await tasks.evaluate((durations) => durations.splice(0));
    const figure = long.length > 0 ? `tasks of ${long.join(", ")} ms` : "no long task";
    printRow(doing, figure, verdict(`${LONG_TASK_MS} ms`, long.length === 0));
  };
}

/** @type {(page: Page, path: string) => Promise<void>} */
async function open(page, path) {
  const chooser = page.waitForEvent("filechooser");
  await page.locator(".welcome .primary").click();
  await (await chooser).setFiles(path);
  await page.waitForSelector(".canvas-holder canvas");
  await settle(page);
}

/**
 * Waits until the viewer has been idle for ten animation frames.
 * @param {Page} page
 */
export function settle(page) {
  return page.evaluate(async () => {
    for (let calmFrames = 0; calmFrames < 10; calmFrames++) {
      await new Promise(requestAnimationFrame);
      if (document.querySelector("[aria-busy=true], .progress")) calmFrames = 0;
    }
  });
}
