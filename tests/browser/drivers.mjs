// What Playwright does in one way for Chromium, and needs help with in Firefox.

import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { launchChromium } from "../../scripts/setup/chromium.mjs";
import { launchFirefox } from "../../scripts/setup/firefox.mjs";
import { listing } from "../cli/support.mjs";
import { eventually } from "../waiting.mjs";

class ChromiumDriver {
  #browser;

  async newContext(options) {
    this.#browser ??= await launchChromium();
    return this.#browser.newContext(options);
  }

  isFault() {
    return true;
  }

  async downloaded(page, act) {
    const [download] = await Promise.all([page.waitForEvent("download"), act()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  async drag(page, files) {
    const session = await page.context().newCDPSession(page);
    const data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await session.send("Input.dispatchDragEvent", { type, x: 200, y: 200, data });
    }
  }

  async close() {
    await this.#browser?.close();
    this.#browser = undefined;
  }
}

class FirefoxDriver {
  /** One for each value of `reducedMotion`, which Firefox takes only as it starts. */
  #browsers = new Map();
  #downloadsPath;

  async newContext({ reducedMotion, ...options }) {
    this.#downloadsPath ??= mkdtempSync(join(tmpdir(), "pixelrelic-downloads-"));
    if (!this.#browsers.has(reducedMotion)) {
      const firefoxUserPrefs = { "ui.prefersReducedMotion": reducedMotion === "reduce" ? 1 : 0 };
      const browser = await launchFirefox({ downloadsPath: this.#downloadsPath, firefoxUserPrefs });
      this.#browsers.set(reducedMotion, browser);
    }
    return this.#browsers.get(reducedMotion).newContext(options);
  }

  /** Its own notices, such as of a CORS refusal, come as errors too, but from no script. */
  isFault({ name, stack }) {
    return name === "Content-Security-Policy" || /^ +at /m.test(stack);
  }

  /** The download of a blob fires no event, so the folder is watched. */
  async downloaded(_page, act) {
    await act();
    // Until it is whole, the file is empty and its content is in another.
    const name = await eventually("a download", () => {
      const [name, ...others] = readdirSync(this.#downloadsPath);
      if (!name || others.length > 0 || name.endsWith(".part")) return undefined;
      return statSync(join(this.#downloadsPath, name), { throwIfNoEntry: false })?.size && name;
    });
    const path = join(this.#downloadsPath, name);
    const bytes = readFileSync(path);
    rmSync(path);
    return { name, bytes };
  }

  /** WebDriver cannot drag from the desktop. Files come through the chooser, and a folder's as copies. */
  async drag(page, paths) {
    if (statSync(paths[0]).isDirectory()) return page.evaluate(dropCopies, paths.flatMap(filesIn));
    const [chooser] = await Promise.all([
      page.waitForEvent("filechooser"),
      page.keyboard.press("o"),
    ]);
    await chooser.setFiles(paths);
  }

  async close() {
    for (const browser of this.#browsers.values()) await browser.close();
    if (this.#downloadsPath) rmSync(this.#downloadsPath, { recursive: true });
    this.#browsers.clear();
    this.#downloadsPath = undefined;
  }
}

function filesIn(folder) {
  return listing(folder).map((path) => ({
    path: `${basename(folder)}/${path}`,
    bytes: [...readFileSync(join(folder, path))],
  }));
}

function dropCopies(files) {
  const dataTransfer = new DataTransfer();
  for (const { path, bytes } of files) {
    const file = new File([Uint8Array.from(bytes)], path.split("/").at(-1));
    dataTransfer.items.add(Object.defineProperty(file, "webkitRelativePath", { value: path }));
  }
  // A folder counts as files, even if it is empty.
  Object.defineProperty(dataTransfer, "types", { value: ["Files"] });
  document.body.dispatchEvent(
    Object.assign(new Event("drop", { bubbles: true }), { dataTransfer }),
  );
}

const DRIVERS = { chromium: ChromiumDriver, firefox: FirefoxDriver };

const browserName = process.env.TEST_BROWSER ?? "chromium";
export const driver = new DRIVERS[browserName]();

/** Options for a test that needs something which only Chromium lets a test do. */
export const chromiumOnly = (need) => ({
  skip: browserName !== "chromium" && `WebDriver cannot ${need}`,
});
