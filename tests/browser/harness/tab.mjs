import assert from "node:assert/strict";

/** A page in any of the browsers, with a record of everything it has done that must fail a test. */
export class Tab {
  /** Playwright's page, or in WebKit the stand-in for it. */
  page;
  /** Script errors, breaches of the policy and foreign requests. */
  faults = [];
  /** The path of each request since the visited page has loaded. */
  requestedPaths = [];
  /** Whether the tab stays open for the next test. */
  isShared = false;
  #window;
  #isAllowed = () => false;

  /** `options` are those of Playwright's browser contexts. */
  static async open(driver, options = {}) {
    const tab = new Tab();
    tab.#window = await driver.openWindow(options, {
      onError: (error) => tab.faults.push(error),
      onRequest: (method, address) => {
        tab.requestedPaths.push(URL.parse(address)?.pathname);
        if (!tab.#isAllowed(method, address)) tab.faults.push(`${method} ${address}`);
      },
    });
    tab.page = tab.#window.page;
    return tab;
  }

  /** Goes to a site. The page may GET anything under `url`, and send any request to `allowed`. */
  async visit(url, { query = "", allowed } = {}) {
    const ownAddresses = [url, `blob:${new URL(url).origin}/`];
    this.#isAllowed = (method, address) =>
      (method === "GET" && ownAddresses.some((start) => address.startsWith(start))) ||
      (allowed !== undefined && address.startsWith(allowed));
    // A window that another test has opened since may have taken the focus.
    if (this.isShared) await this.page.bringToFront();
    await this.page.goto(url + query);
    this.requestedPaths = [];
    return this.page;
  }

  /** Ends a test's use of the tab, and throws if `faults` is not empty. */
  async release() {
    // This round trip flushes the page's pending error reports.
    await this.page.evaluate(() => {});
    const faults = [...this.faults];
    if (this.isShared) {
      await this.page.mouse.move(0, 0);
      await this.page.goto("about:blank");
    } else {
      await this.#window.close();
    }
    // Leaving a page cancels its work, which a browser may report as an error.
    this.faults = [];
    assert.equal(
      faults.length,
      0,
      `The page had a script error or a foreign request:\n${faults.join("\n")}`,
    );
  }
}
