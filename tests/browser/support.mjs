// Helpers that act on the viewer's page as a user does, and read what it shows.

import { createServer } from "node:http";
import { expect } from "@playwright/test";
import { LOOPBACK } from "../../scripts/site/serve-folder.mjs";
import { WAIT_TIMEOUT_MS } from "../waiting.mjs";
import { downloaded } from "./harness/index.mjs";

/** Starts a server for one test, and returns its origin. */
export async function listen(cleanup, answer) {
  const server = createServer(answer);
  await new Promise((ready) => server.listen(LOOPBACK, ready));
  cleanup.after(() => server.close().closeAllConnections());
  return `http://${LOOPBACK.host}:${server.address().port}`;
}

/** Drops or pastes files, each a name and its bytes, without waiting for them. */
export function handOver(page, type, files, target = "body") {
  const encoded = files.map(([name, bytes]) => [name, Buffer.from(bytes).toString("base64")]);
  const dispatch = ([type, files, target]) => {
    const data = new DataTransfer();
    for (const [name, base64] of files) {
      const binary = atob(base64);
      const bytes = new Uint8Array(binary.length);
      for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
      data.items.add(new File([bytes], name));
    }
    const event = new Event(type, { bubbles: true, cancelable: true });
    document
      .querySelector(target)
      .dispatchEvent(Object.assign(event, { dataTransfer: data, clipboardData: data }));
  };
  return page.evaluate(dispatch, [type, encoded, target]);
}

export async function drop(page, ...files) {
  await handOver(page, "drop", files);
  await settled(page);
}

/** Presses a key that opens a file chooser, and chooses `files`. */
export async function choose(page, key, files) {
  const chooser = page.waitForEvent("filechooser");
  // The browser starts to intercept the chooser only a moment after `waitForEvent`.
  await settled(page);
  await page.keyboard.press(key);
  await (await chooser).setFiles(files);
  await settled(page);
}

/** Waits until nothing on the page has been busy for a few frames. */
export function settled(page) {
  return page.evaluate(async (patience) => {
    const deadline = performance.now() + patience;
    for (let calmFrames = 0; calmFrames < 4; ) {
      await new Promise(requestAnimationFrame);
      calmFrames = document.querySelector("[aria-busy=true], .progress") ? 0 : calmFrames + 1;
      if (performance.now() > deadline) throw new Error("the page does not settle");
    }
  }, WAIT_TIMEOUT_MS);
}

/** Resizes the window, and waits for the page to see its new size, which can take some frames. */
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

/** Types a number into the field called `name`. */
export async function fill(page, name, value) {
  const field = page.getByRole("spinbutton", { name });
  // In Firefox, Playwright's `fill` would append to the old number.
  await field.press("ControlOrMeta+a");
  await field.pressSequentially(value);
  await settled(page);
}

export const closeAll = (page) => click(page, "pixelrelic");

/** Returns an element's text, with each run of white space as a single space. */
export async function text(page, selector) {
  return (await page.locator(selector).allInnerTexts()).join(" ").replace(/\s+/g, " ").trim();
}

export const cardNames = (page) => page.locator(".card strong").allTextContents();

/** Waits until the text matches. A failure reports the last text that was seen. */
export async function shows(page, selector, expected) {
  const seen = expect.poll(() => text(page, selector), { message: selector, intervals: [20, 50] });
  await (expected instanceof RegExp ? seen.toMatch(expected) : seen.toBe(expected));
}

/** Chooses an item of the Save menu, and returns what it downloads. */
export async function saved(page, item) {
  await click(page, "Save");
  return downloaded(page, () => page.getByRole("button", { name: item }).click());
}

/** Presses Save in the dialog of "Save as". */
export async function save(page) {
  const button = page.getByRole("dialog").getByRole("button", { name: "Save" });
  const { name, bytes } = await downloaded(page, () => button.click());
  // The dialog is hidden at once, but the page learns that it has closed only a frame later.
  await page.locator("dialog.conversion").waitFor({ state: "detached" });
  return { name, bytes: new Uint8Array(bytes) };
}

/**
 * Goes back or forward. In Firefox, Playwright's own calls can wait for ever for a step within a
 * page.
 */
export async function traverse(page, by) {
  const go = (delta) =>
    new Promise((arrive) => {
      addEventListener("popstate", () => arrive(), { once: true });
      history.go(delta);
    });
  await page.evaluate(go, by);
  await settled(page);
}
