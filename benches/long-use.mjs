// Measures the viewer's memory over thousands of files, some of which are closed while they are
// being read.

import { gzipSync } from "node:zlib";
import { launchChromium } from "../scripts/setup/chromium.mjs";
import { root } from "../scripts/shell.mjs";
import { serveFolder } from "../scripts/site/serve-folder.mjs";
import { megabytes, printRow, startTable } from "./report.mjs";
import { flatMiff } from "./synthetic.mjs";

const FILES = 2000;
const FILES_PER_ROUND = 400;
const CANCEL_EVERY = 40;
/**
 * The headers for cross-origin isolation. It lets the page measure the memory that it and its
 * workers use, including wasm memory and buffers.
 */
const ISOLATED = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

export async function longUse() {
  startTable("The viewer in Chromium, after", "Files", "Page and workers", "DOM nodes", "Workers");
  const server = await serveFolder(`${root}site`, { headers: ISOLATED });
  const browser = await launchChromium({
    flags: ["--enable-blink-features=ForceEagerMeasureMemory"],
  });
  try {
    const page = await browser.newPage({ serviceWorkers: "block" });
    await page.goto(server.resolvedUrls.local[0] ?? "");
    const session = await page.context().newCDPSession(page);
    const [quick, slow] = [flatMiff(256, 256), flatMiff(4000, 4000)].map((file) =>
      gzipSync(file).toString("base64"),
    );
    for (let first = 0; first < FILES; first += FILES_PER_ROUND) {
      const round = { first, count: FILES_PER_ROUND, every: CANCEL_EVERY, quick, slow };
      await page.evaluate(openMany, round);
      await page.requestGC();
      const { bytes } = await page.evaluate(() =>
        Object(performance).measureUserAgentSpecificMemory(),
      );
      const { nodes } = await session.send("Memory.getDOMCounters");
      printRow(first + FILES_PER_ROUND, megabytes(bytes), nodes, page.workers().length);
    }
  } finally {
    await browser.close();
    server.close();
  }
}

/**
 * Runs in the page.
 * @param {{ first: number, count: number, every: number, quick?: string, slow?: string }} round
 */
async function openMany({ first, count, every, quick = "", slow = "" }) {
  /** @param {() => unknown} isMet */
  const until = async (isMet) => {
    while (!isMet()) await new Promise((wake) => setTimeout(wake));
  };
  for (let number = first; number < first + count; number++) {
    const isAbandoned = number % every === 0;
    const bytes = Uint8Array.from(atob(isAbandoned ? slow : quick), (byte) => byte.charCodeAt(0));
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([bytes], `${number}`));
    dispatchEvent(new KeyboardEvent("keydown", { key: "q" }));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    await until(() => document.querySelector(".path")?.textContent === `${number}`);
    if (isAbandoned) await new Promise((wake) => setTimeout(wake, 50));
    else await until(() => !document.querySelector("[aria-busy=true]"));
  }
}
