// Measures the gzipped bytes that a browser downloads. The tests check them against `BUDGETS`.

import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { root } from "../scripts/shell.mjs";
import { serveFolder } from "../scripts/site/serve-folder.mjs";

/** @typedef {import("playwright-core").Browser} Browser */
/** @typedef {import("playwright-core").Page} Page */

export const BUDGETS = { decoding: 275_000, firstScreen: 60_000, imagesScript: 3_000 };
const PACKAGE = {
  folder: "dist",
  pages: { "index.html": '<!doctype html><link rel="icon" href="data:,">' },
};

/**
 * Returns the bytes downloaded by a page that imports the package and decodes some files.
 * @param {Browser} browser
 * @param {Uint8Array[]} files
 * @param {string[]} imported Further entry points.
 */
export function decodingBytes(browser, files, ...imported) {
  return fetchedBytes(browser, PACKAGE, (page) =>
    page.evaluate(
      async ({ entries, files }) => {
        const [{ decode }] = await Promise.all(entries.map((entry) => import(entry)));
        for (const file of files) await decode(file);
      },
      { entries: ["/index.js", ...imported], files: files.map((file) => new Uint8Array(file)) },
    ),
  );
}

/**
 * Returns the bytes downloaded by a page that converts one file to PNG.
 * @param {Browser} browser
 * @param {Uint8Array} file
 */
export function convertingBytes(browser, file) {
  return fetchedBytes(browser, PACKAGE, (page) =>
    page.evaluate(
      async ({ entry, file }) => {
        await (await import(entry)).convert(file, { format: "png", keep: true });
      },
      { entry: "/index.js", file: new Uint8Array(file) },
    ),
  );
}

/**
 * Returns the bytes downloaded by a page that loads `pixelrelic/images`, and has an `<img>` for
 * each of these files.
 * @param {Browser} browser
 * @param {Uint8Array[]} files
 */
export function imagesScriptBytes(browser, files) {
  const addresses = files.map((file) => `data:;base64,${Buffer.from(file).toString("base64")}`);
  return fetchedBytes(browser, PACKAGE, (page) =>
    page.evaluate(
      async ({ entry, addresses }) => {
        await import(entry);
        for (const src of addresses) {
          await new Promise((onload) =>
            document.body.append(Object.assign(new Image(), { src, onload })),
          );
        }
      },
      { entry: "/images.js", addresses },
    ),
  );
}

/**
 * Returns the bytes downloaded for the viewer's first screen, including the demos' previews.
 * @param {Browser} browser
 */
export function firstScreenBytes(browser) {
  return fetchedBytes(browser, { folder: "site" }, async (page) => {
    await page.waitForSelector(".samples img");
    await page.evaluate(() => Promise.all([...document.images].map((image) => image.decode())));
  });
}

/**
 * @param {Browser} browser
 * @param {{ folder: string, pages?: Record<string, string> }} site
 * @param {(page: Page) => Promise<void>} use
 */
async function fetchedBytes(browser, { folder, pages }, use) {
  const server = await serveFolder(join(root, folder), { pages });
  // Block the service worker. It fetches the whole site, but only after the first screen shows, so
  // those bytes should not count.
  const page = await browser.newPage({ serviceWorkers: "block" });
  try {
    /** @type {Promise<Buffer>[]} */
    const bodies = [];
    page.on("response", (response) => {
      if (response.url().startsWith("http")) bodies.push(response.body());
    });
    await page.goto(server.resolvedUrls.local[0] ?? "");
    await use(page);
    return (await Promise.all(bodies)).reduce((sum, body) => sum + gzipSync(body).length, 0);
  } finally {
    await page.close();
    server.close();
  }
}
