import { readFileSync } from "node:fs";
import { launchChromium } from "../../../scripts/setup/chromium.mjs";
import { openWindow } from "./playwright-window.mjs";

const DISABLED_FEATURES = [
  // In the full Chromium, each new context would spend half a second on the address bar's popups.
  "WebUIOmniboxPopup",
  "WebUIOmniboxAimPopup",
  // This list replaces Playwright's own. The entries below are from that list, and keep the tests
  // stable and off the network.
  "DestroyProfileOnBrowserClose",
  "MediaRouter",
  "OptimizationHints",
  "PaintHolding",
  "Translate",
];

/** Each browser has a driver for the operations that differ between browsers. */
export class ChromiumDriver {
  #browser;

  async browser() {
    const flags = [`--disable-features=${DISABLED_FEATURES.join()}`];
    this.#browser ??= await launchChromium({ flags, prefersShell: true });
    return this.#browser;
  }

  async openWindow(options, watcher) {
    // A desktop browser grants this permission unasked, but the headless shell does not.
    const permissions = ["clipboard-write"];
    return openWindow(await this.browser(), { permissions, ...options }, watcher);
  }

  /** Returns the name and bytes of the file that `act` downloads. */
  async downloaded(page, act) {
    const [download] = await Promise.all([page.waitForEvent("download"), act()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  /** Drags files or folders in from the desktop. */
  async drag(page, files) {
    const session = await page.context().newCDPSession(page);
    const data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await session.send("Input.dispatchDragEvent", { type, x: 200, y: 200, data });
    }
    await session.detach();
  }

  async close() {
    await this.#browser?.close();
  }
}
