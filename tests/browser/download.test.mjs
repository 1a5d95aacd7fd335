// The budgets of docs/performance.md.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { BUDGETS, decodingBytes, firstScreenBytes } from "../../benches/downloads.mjs";
import { launchChromium } from "../../scripts/setup/chromium.mjs";
import { fixture, manifest } from "../support.mjs";

let browser;
before(async () => {
  browser = await launchChromium();
});
after(() => browser?.close());

const isRare = (file) =>
  /LZMA|QEncoded|profile[-=]ic[cm]|color-profile|meta-channels=[1-9]/i.test(
    file.toString("latin1"),
  );
const files = manifest.filter(({ frames }) => frames).map(({ file }) => fixture(file));

test("all the ordinary fixtures decode within the download's budget", async () => {
  const bytes = await decodingBytes(
    browser,
    files.filter((file) => !isRare(file)),
  );
  assert.ok(bytes <= BUDGETS.decoding, `${bytes} bytes`);
});

test("a rare fixture downloads more, so the measure sees what loads late", async () => {
  assert.ok((await decodingBytes(browser, files.filter(isRare))) > 1.5 * BUDGETS.decoding);
});

test("the viewer's first screen is within its budget", async () => {
  const bytes = await firstScreenBytes(browser);
  assert.ok(bytes <= BUDGETS.firstScreen, `${bytes} bytes`);
});
