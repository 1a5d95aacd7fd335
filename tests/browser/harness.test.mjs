// The harness must detect script errors, policy breaches and foreign requests in every browser.

import assert from "node:assert/strict";
import { eventually } from "../waiting.mjs";
import { MAIN_PATH, test } from "./harness/index.mjs";
import { Tab } from "./harness/tab.mjs";
import { listen } from "./support.mjs";

/** Serves a page that runs `script`, and a worker's script for it. Returns the page's address. */
async function serveScript(cleanup, script, { worker = "", policy = "object-src 'none'" } = {}) {
  const files = {
    "/": ["text/html", '<link rel="icon" href="page.js"><script src="page.js"></script>'],
    "/page.js": ["text/javascript", script],
    "/worker.js": ["text/javascript", worker],
  };
  const origin = await listen(cleanup, ({ url }, response) => {
    const [type, content] = files[url] ?? ["text/plain", ""];
    response
      .writeHead(200, { "content-type": type, "content-security-policy": policy })
      .end(content);
  });
  return `${origin}/`;
}

async function firstFault(driver, url) {
  const tab = await Tab.open(driver);
  await tab.visit(url);
  const fault = await eventually("a fault", () => tab.faults[0]);
  await assert.rejects(tab.release(), /script error or a foreign request/);
  return `${fault}`;
}

const THROW = 'throw new Error("planted")';

for (const [fault, script, options, expected] of [
  ["an uncaught error", THROW, {}, /planted/],
  ["an unhandled rejection", 'Promise.reject(new Error("planted"))', {}, /planted/],
  ["an error in a worker", 'new Worker("worker.js")', { worker: THROW }, /planted/],
  ["a breach of the policy", 'new Image().src = "a"', { policy: "img-src 'none'" }, /img-src/],
]) {
  test(`the harness notices ${fault}`, MAIN_PATH, async ({ driver, cleanup }) => {
    assert.match(await firstFault(driver, await serveScript(cleanup, script, options)), expected);
  });
}

test("the harness notices a request to another origin", MAIN_PATH, async ({ driver, cleanup }) => {
  const other = await serveScript(cleanup, "");
  const url = await serveScript(cleanup, `fetch("${other}", { mode: "no-cors" })`);
  assert.equal(await firstFault(driver, url), `GET ${other}`);
});
