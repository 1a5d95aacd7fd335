// Measures the built viewer on everyday files: a large photograph, animations, and a folder of
// thousands of files.

import { appendFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FOLDER } from "./cases.mjs";
import { chromiumHost, timeStep } from "./hosts.mjs";
import { loadPackage } from "./package.mjs";
import { lineArt, photo, pieceOf } from "./pictures.mjs";
import { median, printRow, startTable, times, verdict } from "./report.mjs";
import { photoMiff } from "./synthetic.mjs";
import { settle } from "./viewer.mjs";
import { cpuWhenIdle, drop, inViewer } from "./viewer-page.mjs";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {import("./pictures.mjs").Pixels} Pixels */

const SCRATCH = "browsed.miff";
const FILE = join(FOLDER, SCRATCH);
const FILES = join(FOLDER, "browsed");
const ROUNDS = 5;

export async function browsing() {
  startTable("The viewer on everyday files, in Chromium", "Doing", "Figure", "Goal");
  const whole = photo(6000);
  try {
    await dropPhoto(whole);
    await play("a photograph", whole);
    // Dropping each sample's low bits removes the grain, so the file compresses enough to be held
    // in memory.
    await play("a smooth picture", { ...whole, data: whole.data.map((level) => level | 15) });
    await play(
      "a drawing",
      lineArt(2400, [
        [20, 20, 30],
        [190, 40, 30],
      ]),
    );
    await jump(whole);
    await dropFolder(whole);
  } finally {
    for (const path of [FILE, FILES]) rmSync(path, { recursive: true, force: true });
  }
}

/** @param {Pixels} whole */
async function dropPhoto(whole) {
  writeFileSync(FILE, photoMiff(pieceOf(whole, 0, 0, 6000, 4000), 16));
  const host = await chromiumHost();
  await host.take("open", SCRATCH);
  await host.take("run", "ours");
  /** @type {number[]} */
  const drops = [];
  /** @type {number[]} */
  const decodes = [];
  while (drops.length < ROUNDS) {
    decodes.push(await timeStep(host, "run", "ours"));
    drops.push(
      await inViewer(async (page) => {
        const before = await cpuWhenIdle(page);
        await drop(page, FILE);
        await page.waitForSelector(".canvas-holder canvas");
        await settle(page);
        return (await cpuWhenIdle(page)) - before;
      }),
    );
  }
  await host.close();
  const all = median(drops);
  const alone = median(decodes);
  const figure = `${times(all / alone)} the decode alone (${Math.round(all)} / ${Math.round(alone)} ms)`;
  printRow("Dropping 24 megapixels of 16 bits: all CPU", figure, verdict("6×", all / alone <= 6));
}

/**
 * Measures the frame rate of an animation. It has more frames than the viewer caches, so each frame
 * is decoded as it is played.
 * @type {(subject: string, whole: Pixels) => Promise<void>}
 */
async function play(subject, whole) {
  const count = 50;
  const seconds = 6;
  await writeSequence(count, "zip", (frame) => pieceOf(whole, 8 * frame, 4 * frame, 1920, 1080));
  const shown = await inViewer(async (page) => {
    await drop(page, FILE);
    await page.getByRole("button", { name: /^Pause/ }).waitFor();
    await page.waitForTimeout(1000);
    return page.evaluate(countPictures, 1000 * seconds);
  });
  const rate = shown / seconds;
  const doing = `Playing ${subject} in 1080p Zip at 25 frames a second`;
  printRow(doing, `${rate.toFixed(1)} shown`, verdict("25", rate >= 24.5));
}

/**
 * Runs in the page, and counts the distinct frames that are drawn in `duration` milliseconds. The
 * viewer draws each frame from new image tiles, so the first tile drawn after the canvas is cleared
 * identifies the frame.
 * @param {number} duration
 */
async function countPictures(duration) {
  const { prototype } = CanvasRenderingContext2D;
  const { clearRect, drawImage } = prototype;
  const firstTiles = new Set();
  let isCleared = false;
  prototype.clearRect = function (...args) {
    isCleared = true;
    clearRect.apply(this, args);
  };
  prototype.drawImage = function (/** @type {unknown[]} */ ...args) {
    if (isCleared) firstTiles.add(args[0]);
    isCleared = false;
    Reflect.apply(drawImage, this, args);
  };
  await new Promise((resolve) => setTimeout(resolve, duration));
  return firstTiles.size;
}

/** @param {Pixels} whole */
async function jump(whole) {
  await writeSequence(400, "rle", (frame) => pieceOf(whole, 8 * frame, 4 * frame, 320, 240));
  /** @param {Page} page */
  const measure = async (page) => {
    await page.route("**/assets/worker-*.js", async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, body: `(${timeShowing})();${await response.text()}` });
    });
    const durations = await page.evaluateHandle(() => {
      /** @type {number[]} */
      const all = [];
      new BroadcastChannel("shown").onmessage = ({ data }) => all.push(data);
      return all;
    });
    await drop(page, FILE);
    const slider = page.getByRole("slider", { name: "Frame" });
    // Jump alternately to a late frame and an early one, neither of which has been decoded yet. The
    // first two jumps are a warm-up.
    for (let step = 0; step <= 2 * ROUNDS; step += 2) {
      for (const frame of [399 - step, 2 + 2 * ROUNDS - step]) {
        await slider.fill(`${frame}`);
        await settle(page);
      }
    }
    return (await durations.jsonValue()).slice(-2 * ROUNDS);
  };
  const durations = await inViewer(measure, "reduce");
  const [late = 0, early = 0] = [0, 1].map((parity) =>
    median(durations.filter((_, at) => at % 2 === parity)),
  );
  const figure = `${times(late / early)} one of the first (${late.toFixed(1)} / ${early.toFixed(1)} ms)`;
  printRow("Going to one of the last of 400 RLE frames", figure, verdict("2×", late / early <= 2));
}

/** Runs in a worker, and broadcasts how long each frame takes to decode for display. */
function timeShowing() {
  const channel = new BroadcastChannel("shown");
  const starts = new Map();
  const post = postMessage;
  addEventListener("message", ({ data }) => {
    if (data.method === "show") starts.set(data.id, performance.now());
  });
  globalThis.postMessage = new Proxy(post, {
    apply(_, self, args) {
      const [{ id, result }] = args;
      if (result && starts.has(id)) channel.postMessage(performance.now() - starts.get(id));
      return Reflect.apply(post, self, args);
    },
  });
}

/** @type {(count: number, compression: "zip" | "rle", frameAt: (frame: number) => Pixels) => Promise<void>} */
async function writeSequence(count, compression, frameAt) {
  const { encode } = await loadPackage();
  const info = {
    animation: {
      delay: 4,
      ticksPerSecond: 100,
      iterations: 0,
      dispose: /** @type {const} */ ("none"),
    },
  };
  rmSync(FILE, { force: true });
  for (let frame = 0; frame < count; frame++) {
    appendFileSync(
      FILE,
      await encode({ ...frameAt(frame), info }, { format: "miff", compression }),
    );
  }
}

/** @param {Pixels} whole */
async function dropFolder(whole) {
  const count = 5000;
  mkdirSync(FILES, { recursive: true });
  for (let index = 0; index < count; index++) {
    writeFileSync(join(FILES, `${index}.miff`), photoMiff(pieceOf(whole, index, index, 70, 46)));
  }
  /** @param {() => Promise<number[]>} time */
  const measure = (time) =>
    inViewer(async (page) => {
      const durations = page.evaluate(time);
      await cpuWhenIdle(page);
      await drop(page, FILES);
      return durations;
    });
  /** @type {number[][]} */
  const rounds = [];
  while (rounds.length < 3) {
    rounds.push([...(await measure(timeBrowserAlone)), ...(await measure(timeListing))]);
  }
  const [alone = 0, ...durations] = [0, 1, 2].map((column) =>
    median(rounds.map((round) => round[column] ?? 0)),
  );
  for (const [at, until] of ["the first thumbnail", "the whole list"].entries()) {
    const duration = durations[at] ?? 0;
    const figure = `${times(duration / alone)} the browser's listing alone (${Math.round(duration)} / ${Math.round(alone)} ms)`;
    printRow(`Dropping a folder of 5,000 files, until ${until}`, figure, "");
  }
}

/**
 * Runs in the page, and intercepts the drop so that the viewer does not see it. Returns the
 * milliseconds that the browser alone takes to provide every `File`.
 */
async function timeBrowserAlone() {
  /** @type {DragEvent} */
  const event = await new Promise((resolve) => addEventListener("drop", resolve, true));
  event.preventDefault();
  event.stopImmediatePropagation();
  const handle = await event.dataTransfer?.items[0]?.getAsFileSystemHandle?.();
  const files = [];
  for await (const one of /** @type {FileSystemDirectoryHandle} */ (handle).values()) {
    files.push(/** @type {FileSystemFileHandle} */ (one).getFile());
  }
  await Promise.all(files);
  return [performance.now() - event.timeStamp];
}

/**
 * Runs in the page. Returns the milliseconds from the drop to the first thumbnail, and to the
 * complete list.
 */
async function timeListing() {
  /** @type {number} */
  const start = await new Promise((resolve) =>
    addEventListener("drop", ({ timeStamp }) => resolve(timeStamp)),
  );
  /** @param {() => unknown} isThere */
  const timeTo = async (isThere) => {
    while (!isThere()) await new Promise(requestAnimationFrame);
    return performance.now() - start;
  };
  return Promise.all([
    timeTo(() => document.querySelector(".card canvas")),
    timeTo(() => document.querySelector(".gallery output")?.textContent === "5,000 files"),
  ]);
}
