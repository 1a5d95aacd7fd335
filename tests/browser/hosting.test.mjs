// The built site, from a plain file server and from `pixelrelic view`.

import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { serveFolder } from "../../scripts/site/serve-folder.mjs";
import { firstLine, start } from "../cli/support.mjs";
import { greyPicfile, makeTree, root } from "../support.mjs";
import { test } from "./harness/index.mjs";
import { levels } from "./screen.mjs";
import { listen, settled, shows, traverse } from "./support.mjs";

async function hosted(cleanup) {
  const server = await serveFolder(join(root, "site"), { base: "/~me/old%20pictures/" });
  cleanup.after(server.close);
  return server.resolvedUrls.local[0];
}

test("under a sub-path it opens a sample, goes on offline, and links its manual and licences", async ({
  open,
  cleanup,
}) => {
  const page = await open({ url: await hosted(cleanup), serviceWorkers: "allow" });
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await page.context().setOffline(true);
  await page.reload();
  await page.getByRole("button", { name: /^picfile/ }).click();
  await shows(page, ".summary", /^picfile · 384 × 288/);

  await page.reload();
  await shows(page, ".summary", /^picfile · 384 × 288/);
  await traverse(page, -1);
  await page.getByRole("link", { name: "the manual" }).click();
  await shows(page, "h1", "pixelrelic");
  await page.getByRole("link", { name: "Open the viewer" }).click();
  await page.getByRole("link", { name: "Licences" }).click();
  await shows(
    page,
    "body",
    /zlib-rs [\d.]+ .*@preact\/signals [\d.]+.* fflate [\d.]+ .*workbox-core/,
  );
});

test("behind a login its samples open, and a link says why it does not", async ({
  open,
  cleanup,
}) => {
  const site = await hosted(cleanup);
  const refused = [];
  const gate = await listen(cleanup, async ({ url, headers }, response) => {
    if (url === "/login") return response.setHeader("Set-Cookie", "who=me").end();
    if (headers.cookie !== "who=me") {
      refused.push(url);
      return response.writeHead(401).end();
    }
    get(site + url.slice(1), (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
  });
  const page = await open({ url: `${gate}/`, query: "login", serviceWorkers: "allow" });
  await page.goto(gate);
  await page.getByRole("button", { name: /^picfile/ }).click();
  await shows(page, ".summary", /^picfile · 384 × 288/);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  assert.equal(await page.getAttribute("[rel=manifest]", "crossorigin"), "use-credentials");

  await page.goto(`${gate}/?url=private.bit`);
  await shows(page, ".toast", /HTTP 401 for \/private.bit. A link is opened without your login/);
  assert.deepEqual(refused, ["/private.bit"]);
});

test("its own policy refuses inline and foreign code", async ({ open, cleanup }) => {
  const page = await open({ url: await hosted(cleanup) });
  for (const event of ["console", "weberror", "request"]) page.context().removeAllListeners(event);
  await page.evaluate(() => {
    window.refused = [];
    addEventListener("securitypolicyviolation", (event) => refused.push(event.effectiveDirective));
    const add = (tag, properties) =>
      document.body.append(Object.assign(document.createElement(tag), properties));
    add("script", { text: "window.hasRun = true" });
    add("script", { src: "data:text/javascript,window.hasRun=true" });
    add("style", { textContent: "body { display: none }" });
  });
  await page.waitForFunction(() => refused.length >= 3);
  assert.deepEqual(await page.evaluate(() => [refused.sort(), window.hasRun]), [
    ["script-src-elem", "script-src-elem", "style-src-elem"],
    undefined,
  ]);
});

test("view opens what is piped in, and leaves no service worker", async ({ open, cleanup }) => {
  const child = start(cleanup, root, ["view", "--no-open", "-"]);
  child.stdin.end(greyPicfile(2, 1, 77));
  const page = await open({ url: await firstLine(child.stdout), serviceWorkers: "allow" });
  await shows(page, ".summary", /^picfile · 2 × 1/);
  await settled(page);
  assert.deepEqual(await levels(page), [77, 77]);
  assert.equal(
    await page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length),
    0,
  );
});

test("view opens a folder as a gallery, under the files' own names", async ({ visit, cleanup }) => {
  const files = Array.from({ length: 20 }, (_, index) => [
    `d/#${index}# 100%`,
    greyPicfile(1, 1, index),
  ]);
  const child = start(cleanup, makeTree(cleanup, ...files), ["view", "--no-open", "."]);
  const page = await visit({ url: await firstLine(child.stdout) });
  await page.getByTitle("d/#7# 100%").click();
  await shows(page, ".summary", /^picfile/);
  await settled(page);
  assert.deepEqual([await page.title(), await levels(page)], ["#7# 100% – pixelrelic", [7]]);
});

test("reloading shows the files as they are now, and names one that has gone", async ({
  visit,
  cleanup,
}) => {
  const tree = makeTree(cleanup, ["a", greyPicfile(1, 1, 1)], ["é", greyPicfile(1, 1, 2)]);
  const child = start(cleanup, tree, ["view", "--no-open", "a", "é"]);
  const page = await visit({ url: await firstLine(child.stdout) });
  rmSync(join(tree, "a"));
  writeFileSync(join(tree, "é"), greyPicfile(3, 1, 2));
  await page.reload();
  await shows(page, ".summary", /^picfile · 3 × 1/);
  await shows(page, ".toast", /^a: no such file/);
});
