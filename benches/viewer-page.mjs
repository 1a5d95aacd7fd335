// Drives the built viewer, and reads the browser's CPU time.

import { join } from "node:path";
import { launchChromium } from "../scripts/setup/chromium.mjs";
import { root } from "../scripts/shell.mjs";
import { serveFolder } from "../scripts/site/serve-folder.mjs";

/** @typedef {import("playwright-core").Page} Page */

const SITE = join(root, "site");

/**
 * Calls `use` with the viewer open in a new browser, which has compiled nothing yet.
 * @template Result
 * @param {(page: Page) => Promise<Result>} use
 * @param {"reduce"} [reducedMotion]
 */
export async function inViewer(use, reducedMotion) {
  const server = await serveFolder(SITE);
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ serviceWorkers: "block", reducedMotion });
    await page.goto(server.resolvedUrls.local[0] ?? "");
    await page.waitForSelector(".welcome");
    return await use(page);
  } finally {
    await browser.close();
    server.close();
  }
}

/** @type {(page: Page, path: string) => Promise<void>} */
export async function drop(page, path) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [path], dragOperationsMask: 1 };
  for (const type of /** @type {const} */ (["dragEnter", "dragOver", "drop"])) {
    await session.send("Input.dispatchDragEvent", { type, x: 200, y: 200, data });
  }
}

/**
 * Returns the CPU milliseconds that all the browser's processes have used so far.
 * @param {Page} page
 */
export async function cpuSoFar(page) {
  const session = await page.context().browser()?.newBrowserCDPSession();
  const { processInfo = [] } = (await session?.send("SystemInfo.getProcessInfo")) ?? {};
  await session?.detach();
  return 1000 * processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

/**
 * Like `cpuSoFar`, but first waits until the browser is idle.
 * @param {Page} page
 */
export async function cpuWhenIdle(page) {
  for (let before = await cpuSoFar(page); ; ) {
    await page.waitForTimeout(300);
    const now = await cpuSoFar(page);
    if (now - before < 15) return now;
    before = now;
  }
}
