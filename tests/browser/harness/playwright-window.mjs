// What the drivers of Chromium and Firefox share.

import { WAIT_TIMEOUT_MS } from "../../waiting.mjs";

/** Opens a page in a new context, and reports its errors and requests to `watcher`. */
export async function openWindow(browser, options, { onError, onRequest }) {
  const context = await browser.newContext({ serviceWorkers: "block", ...options });
  context.setDefaultTimeout(WAIT_TIMEOUT_MS);
  context.on("weberror", (event) => onError(event.error()));
  context.on("console", (message) => {
    // Chromium reports a breach of the policy only on the console.
    if (message.text().includes("Content Security Policy")) onError(message.text());
  });
  context.on("request", (request) => onRequest(request.method(), request.url()));
  const page = await context.newPage();
  return { page, close: () => context.close() };
}
