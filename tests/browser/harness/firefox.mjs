import { statSync } from "node:fs";
import { launchFirefox } from "../../../scripts/setup/firefox.mjs";
import { DownloadFolder, dropFolders } from "./desktop.mjs";
import { openWindow } from "./playwright-window.mjs";

export class FirefoxDriver {
  /** One browser for each value of `reducedMotion`, which Firefox reads only at start-up. */
  #browsers = new Map();
  #downloads = new DownloadFolder();

  async openWindow({ reducedMotion, ...options }, watcher) {
    if (!this.#browsers.has(reducedMotion)) {
      const firefoxUserPrefs = {
        "ui.prefersReducedMotion": reducedMotion === "reduce" ? 1 : 0,
        // The panel of downloads would take the focus from the shared tab.
        "browser.download.alwaysOpenPanel": false,
      };
      const downloadsPath = this.#downloads.path;
      this.#browsers.set(reducedMotion, await launchFirefox({ downloadsPath, firefoxUserPrefs }));
    }
    const onError = (error) => isPageError(error) && watcher.onError(error);
    const browser = this.#browsers.get(reducedMotion);
    const window = await openWindow(browser, options, { ...watcher, onError });
    await window.page.addInitScript(throwRejections);
    return window;
  }

  /** The download of a blob fires no event, so the folder is watched. */
  downloaded(_page, act) {
    return this.#downloads.take(act);
  }

  /**
   * WebDriver cannot drag from the desktop. Files go through the file chooser instead, and a
   * folder's files are dropped as copies.
   */
  async drag(page, paths) {
    if (statSync(paths[0]).isDirectory()) return dropFolders(page, paths);
    const [chooser] = await Promise.all([
      page.waitForEvent("filechooser"),
      page.keyboard.press("o"),
    ]);
    await chooser.setFiles(paths);
  }

  async close() {
    for (const browser of this.#browsers.values()) await browser.close();
    this.#downloads.remove();
  }
}

/** Firefox reports its own notices, such as a CORS refusal, as errors without a script's stack. */
function isPageError(error) {
  if (typeof error === "string") return true;
  return error.name === "Content-Security-Policy" || /^ +at /m.test(error.stack);
}

/** Runs in the page. Firefox does not report an unhandled rejection as a script's error. */
function throwRejections() {
  addEventListener("unhandledrejection", ({ reason }) => {
    throw new Error(`unhandled rejection: ${reason?.message ?? reason}`);
  });
}
