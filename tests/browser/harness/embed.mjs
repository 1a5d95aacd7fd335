// A page under a strict policy that has loaded the built element.

import { STRICT, serveFolder } from "../../../scripts/site/serve-folder.mjs";
import { root } from "../../support.mjs";

const PAGES = {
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

/** Serves the checkout, for dist/, and the files of the test that is running. */
export async function serveEmbeddingSite() {
  const pages = {};
  const server = await serveFolder(root, { headers: STRICT, pages });
  return {
    url: server.resolvedUrls.local[0],
    close: server.close,
    setFiles(files) {
      for (const name of Object.keys(pages)) delete pages[name];
      Object.assign(pages, PAGES, files);
    },
  };
}

/**
 * Opens the page and adds `html` to it. `files` maps a name to the bytes to serve, or a pattern to
 * a Playwright route handler. The page's `fetched` lists the paths that it requests. A test of
 * loading passes `isCold`, to get a tab that no other test has used.
 */
export async function embed(takeTab, site, html, files = {}, options = {}) {
  const {
    loadsElement = true,
    isCold = false,
    hasClock = false,
    allowed,
    ...contextOptions
  } = options;
  const routes = Object.entries(files).filter(([, file]) => typeof file === "function");
  site.setFiles(
    Object.fromEntries(Object.entries(files).filter(([, file]) => Buffer.isBuffer(file))),
  );

  const needsOwnTab =
    isCold || hasClock || routes.length > 0 || Object.keys(contextOptions).length > 0;
  const tab = await takeTab(needsOwnTab ? contextOptions : undefined);
  const page = await tab.visit(site.url, { allowed });
  page.fetched = tab.requestedPaths;
  if (hasClock) await page.clock.install();
  for (const [pattern, handler] of routes) await page.route(`**/${pattern}`, handler);
  if (loadsElement) await page.evaluate(() => import("/dist/element.js").then(() => {}));
  await page.$eval("main", (main, html) => main.insertAdjacentHTML("beforeend", html), html);
  return page;
}
