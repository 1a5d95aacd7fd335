import assert from "node:assert/strict";
import { createServer } from "node:http";
import { after, before } from "node:test";
import { preview } from "vite";
import { PATIENCE_MS } from "../waiting.mjs";
import { driver } from "./drivers.mjs";

export const LOOPBACK = { host: "127.0.0.1", port: 0 };

/**
 * Runs a browser for the length of a test file. Returns a function that opens a page of the site at
 * `url`, and fails its test on any script error, any breach of the page's policy, or any request
 * outside the site and `allowed`.
 */
export function useBrowser() {
  after(() => driver.close());

  return async (test, url, { query = "", allowed, ...options } = {}) => {
    const context = await driver.newContext({ serviceWorkers: "block", ...options });
    context.setDefaultTimeout(PATIENCE_MS);
    const faults = [];
    context.on("weberror", (event) => {
      if (driver.isFault(event.error())) faults.push(event.error());
    });
    context.on("console", (message) => {
      if (message.text().includes("Content Security Policy")) faults.push(message.text());
    });
    context.on("request", (request) => {
      const address = request.url();
      const own = [url, `blob:${new URL(url).origin}/`];
      const isOwn = own.some((start) => address.startsWith(start)) && request.method() === "GET";
      if (!isOwn && !(allowed && address.startsWith(allowed))) faults.push(address);
    });
    test.after(async () => {
      await context.close();
      assert.deepEqual(faults, []);
    });
    const page = await context.newPage();
    await page.goto(url + query);
    return page;
  };
}

/** Like `useBrowser`, for the one site that `serve` starts. */
export function useSite(serve = () => preview({ logLevel: "error", preview: LOOPBACK })) {
  const open = useBrowser();
  let server;
  before(async () => {
    server = await serve();
  });
  after(() => server?.close());
  return (test, options) => open(test, server.resolvedUrls.local[0], options);
}

/** Runs a server of the test's own, and gives its origin. */
export async function listen(test, answer) {
  const server = createServer(answer);
  await new Promise((ready) => server.listen(0, LOOPBACK.host, ready));
  test.after(() => server.close().closeAllConnections());
  return `http://${LOOPBACK.host}:${server.address().port}`;
}

/** Drops or pastes files, each a name and its bytes, without waiting for them. */
export function handOver(page, type, files) {
  const encoded = files.map(([name, bytes]) => [name, Buffer.from(bytes).toString("base64")]);
  const dispatch = ([type, files]) => {
    const data = new DataTransfer();
    for (const [name, base64] of files) {
      data.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
    }
    const event = new Event(type, { bubbles: true, cancelable: true });
    document.body.dispatchEvent(Object.assign(event, { dataTransfer: data, clipboardData: data }));
  };
  return page.evaluate(dispatch, [type, encoded]);
}

export async function drop(page, ...files) {
  await handOver(page, "drop", files);
  await settled(page);
}

/** Drags files or folders in from the desktop, without waiting for them. */
export const drag = (page, ...files) => driver.drag(page, files);

/** Presses a key that opens a chooser, and chooses. */
export async function choose(page, key, files) {
  const chooser = page.waitForEvent("filechooser");
  // The browser learns of the wait a moment later.
  await settled(page);
  await page.keyboard.press(key);
  await (await chooser).setFiles(files);
  await settled(page);
}

/** Waits until nothing has been at work for a few frames. */
export function settled(page) {
  return page.evaluate(async (patience) => {
    const deadline = performance.now() + patience;
    for (let calmFrames = 0; calmFrames < 4; ) {
      await new Promise(requestAnimationFrame);
      calmFrames = document.querySelector("[aria-busy=true], .progress") ? 0 : calmFrames + 1;
      if (performance.now() > deadline) throw new Error("the page does not settle");
    }
  }, PATIENCE_MS);
}

/** The page can learn of its new size some frames after the browser has set it. */
export async function resize(page, width, height) {
  await page.setViewportSize({ width, height });
  await page.waitForFunction(([x, y]) => innerWidth === x && innerHeight === y, [width, height]);
  await settled(page);
}

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
  await settled(page);
}

export async function click(page, name, role = "button") {
  await page.getByRole(role, { name, exact: true }).click();
  await settled(page);
}

/** Types a number. */
export async function fill(page, name, value) {
  const field = page.getByRole("spinbutton", { name });
  // In Firefox, `fill` would add to a number.
  await field.press("ControlOrMeta+a");
  await field.pressSequentially(value);
  await settled(page);
}

export const closeAll = (page) => click(page, "pixelrelic");

/** With all white space as single spaces. */
export async function text(page, selector) {
  return (await page.locator(selector).allInnerTexts()).join(" ").replace(/\s+/g, " ").trim();
}

export const cardNames = (page) => page.locator(".card strong").allTextContents();

/** Waits until the text matches, and fails with the last that was seen. */
export async function shows(page, selector, expected) {
  const matches = (seen) => (expected instanceof RegExp ? expected.test(seen) : seen === expected);
  const deadline = Date.now() + PATIENCE_MS;
  let seen = await text(page, selector);
  while (!matches(seen) && Date.now() < deadline) {
    await page.waitForTimeout(20);
    seen = await text(page, selector);
  }
  assert.ok(matches(seen), `${selector} shows "${seen}", not ${expected}`);
}

/** The name and bytes of what `act` downloads. */
export const downloaded = (page, act) => driver.downloaded(page, act);

/** What an item of the Save menu downloads. */
export async function saved(page, item) {
  await click(page, "Save");
  return downloaded(page, () => page.getByRole("button", { name: item }).click());
}

/** Presses Save in the dialog of "Save as". */
export async function save(page) {
  const button = page.getByRole("dialog").getByRole("button", { name: "Save" });
  const { name, bytes } = await downloaded(page, () => button.click());
  await page.getByRole("dialog").waitFor({ state: "detached" });
  return { name, bytes: new Uint8Array(bytes) };
}
