// The download budgets in docs/performance.md.

import assert from "node:assert/strict";
import {
  BUDGETS,
  decodingBytes,
  firstScreenBytes,
  imagesScriptBytes,
} from "../../benches/downloads.mjs";
import { fixture, manifest } from "../support.mjs";
import { test } from "./harness/index.mjs";

const files = manifest.filter(({ frames }) => frames).map(({ file }) => fixture(file));

test("all the fixtures decode within the download's budget", async ({ driver }) => {
  const bytes = await decodingBytes(await driver.browser(), files);
  assert.ok(bytes <= BUDGETS.decoding, `${bytes} bytes`);
  // The JavaScript alone is far smaller, so this proves that the wasm is counted.
  assert.ok(bytes > BUDGETS.decoding / 2, `${bytes} bytes`);
});

test("the viewer's first screen is within its budget", async ({ driver }) => {
  const bytes = await firstScreenBytes(await driver.browser());
  assert.ok(bytes <= BUDGETS.firstScreen, `${bytes} bytes`);
});

test("pixelrelic/images is within its budget until a file needs it", async ({ driver }) => {
  const bytes = await imagesScriptBytes(await driver.browser(), []);
  assert.ok(bytes > 1000 && bytes <= BUDGETS.imagesScript, `${bytes} bytes`);
});
