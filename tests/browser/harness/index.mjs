// Playwright Test, with this project's fixtures. A test fails if any of its pages has a script
// error, breaches its Content-Security-Policy, or sends any request but a GET to its own site. In
// Firefox, the harness cannot see a worker's requests.
// biome-ignore-all lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.

import { join } from "node:path";
import { test as base } from "@playwright/test";
import { together } from "../../../scripts/shell.mjs";
import { serveFolder } from "../../../scripts/site/serve-folder.mjs";
import { root } from "../../support.mjs";
import { ChromiumDriver } from "./chromium.mjs";
import { embed, serveEmbeddingSite } from "./embed.mjs";
import { FirefoxDriver } from "./firefox.mjs";
import { Tab } from "./tab.mjs";
import { WebKitDriver } from "./webkit/driver.mjs";

// Playwright sets this variable in its workers, where it would colour what the tested programs
// print.
delete process.env.FORCE_COLOR;

const DRIVERS = { chromium: ChromiumDriver, firefox: FirefoxDriver, webkit: WebKitDriver };

/** Lets the shared tab cache the site's scripts and their compiled code between tests. */
const CACHEABLE = { "cache-control": "max-age=3600" };

/** A worker process has one driver for its whole life. */
let currentDriver;

/**
 * Marks a test of a core user action, which runs in WebKit too. Such a test may call only the
 * methods in webkit/page.mjs.
 */
export const MAIN_PATH = { tag: "@main-path" };

/**
 * Marks a test that only Chromium can run. `need` is a verb phrase, such as "read the clipboard".
 */
export const chromiumOnly = (need) => ({
  tag: "@chromium-only",
  annotation: { type: "needs", description: `to ${need}` },
});

/** A fixture that lasts as long as its worker process, and so serves many tests. */
const perWorker = (fixture) => [fixture, { scope: "worker" }];

export const test = base.extend({
  /** Owns the worker's browser. */
  driver: perWorker(async ({ browserName }, use) => {
    const driver = new DRIVERS[browserName]();
    currentDriver = driver;
    await use(driver);
    await driver.close();
  }),

  /** Returns the one tab that the worker's tests share, and opens it on first use. */
  sharedTab: perWorker(async ({ driver }, use) => {
    let tab;
    await use(async () => {
      tab ??= await Tab.open(driver);
      tab.isShared = true;
      return tab;
    });
  }),

  /** The address of the built site. */
  viewerUrl: perWorker(async ({}, use) => {
    const server = await serveFolder(join(root, "site"), { headers: CACHEABLE });
    await use(server.resolvedUrls.local[0]);
    server.close();
  }),

  embeddingSite: perWorker(async ({}, use) => {
    const site = await serveEmbeddingSite();
    await use(site);
    site.close();
  }),

  /**
   * `cleanup.after(step)` runs a step when the test ends. Helpers that are shared with the Node
   * tests accept this object in place of `t`, the context that `node:test` gives.
   */
  cleanup: async ({}, use) => {
    const steps = [];
    await use({ after: (step) => steps.push(step) });
    for (const step of steps) await step();
  },

  /**
   * Returns a tab in a new browser context with these options, or the shared tab if there are no
   * options. This fixture depends on `cleanup`, so that the test's pages close before its servers
   * do.
   */
  takeTab: async ({ driver, sharedTab, cleanup: _cleanup }, use) => {
    const taken = [];
    await use(async (options) => {
      const isNew = options || driver.needsNewTabs;
      const tab = await (isNew ? Tab.open(driver, options) : sharedTab());
      taken.push(tab);
      return tab;
    });
    await together(taken.map((tab) => tab.release()));
  },

  /**
   * Loads `url + query` in the shared tab, whose process and caches are warm. `url` is the viewer's
   * by default. The page may also request the addresses that start with `allowed`.
   */
  visit: async ({ takeTab, viewerUrl }, use) => {
    await use(async ({ url = viewerUrl, query, allowed } = {}) => {
      const tab = await takeTab();
      return tab.visit(url, { query, allowed });
    });
  },

  /** The viewer's first screen, loaded anew in the shared tab. */
  page: async ({ visit }, use) => {
    await use(await visit());
  },

  /**
   * Like `visit`, but in a new browser context, whose Playwright options it takes too. It is for a
   * test of loading, and for one that changes the tab itself by a route, a cookie, a clock or a
   * size.
   */
  open: async ({ takeTab, viewerUrl }, use) => {
    await use(async ({ url = viewerUrl, query, allowed, ...options } = {}) => {
      const tab = await takeTab(options);
      return tab.visit(url, { query, allowed });
    });
  },

  /** `embed(html, files, options)` opens a page that has the element: see embed.mjs. */
  embed: async ({ takeTab, embeddingSite }, use) => {
    await use((...args) => embed(takeTab, embeddingSite, ...args));
  },
});

/** Returns the name and bytes of the file that `act` downloads. */
export const downloaded = (page, act) => currentDriver.downloaded(page, act);

/** Drags files or folders in from the desktop, without waiting for them. */
export const drag = (page, ...paths) => currentDriver.drag(page, paths);
