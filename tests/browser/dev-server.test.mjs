// What `npm run dev` serves, and the built package in a page.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createServer } from "vite";
import { expectedFrames, fixture, summarise } from "../support.mjs";
import { actualPixels } from "./screen.mjs";
import { drop, LOOPBACK, useSite } from "./support.mjs";

const open = useSite(async () =>
  (await createServer({ logLevel: "error", server: LOOPBACK })).listen(),
);

const NAME = "miff/im7-rgb8-zip.miff";
const [expected] = expectedFrames(NAME);

test("the viewer works unbuilt", async (context) => {
  const page = await open(context);
  await drop(page, ["picture", fixture(NAME)]);
  assert.deepEqual(summarise(await actualPixels(page)), expected);
});

test("the package decodes a Blob on the main thread", async (context) => {
  const page = await open(context);
  const picture = await page.evaluate(
    async (bytes) => {
      const { decode } = await import("/dist/index.js");
      const { width, height, data } = await decode(new Blob([new Uint8Array(bytes)]));
      return { width, height, data: [...data] };
    },
    [...fixture(NAME)],
  );
  assert.deepEqual(summarise(picture), expected);
  assert.equal(page.workers().length, 0);
});

test("the README's example paints a picture", async (context) => {
  const readme = readFileSync(new URL("../../README.md", import.meta.url), "utf8");
  const example = readme.match(/```js\n(.*?)```/s)[1].replace('"pixelrelic"', '"/dist/index.js"');
  const page = await open(context);
  await page.route("**/glenda.bit", (route) => route.fulfill({ body: fixture(NAME) }));
  await page.evaluate(() => document.body.append(document.createElement("canvas")));
  await page.addScriptTag({ type: "module", content: `${example}; window.hasRun = true;` });
  await page.waitForFunction(() => window.hasRun);
  const painted = await page.$eval("canvas", (canvas) => {
    const { width, height, data } = canvas
      .getContext("2d")
      .getImageData(0, 0, canvas.width, canvas.height);
    return { width, height, data: [...data] };
  });
  assert.deepEqual(summarise(painted), expected);
});
