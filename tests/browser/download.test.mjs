// The budgets of docs/performance.md.

import assert from "node:assert/strict";
import { BUDGETS, decodingBytes, firstScreenBytes } from "../../benches/downloads.mjs";
import { fixture, manifest } from "../support.mjs";
import { test } from "./harness/index.mjs";

const isRare = (file) =>
  /LZMA|QEncoded|profile[-=]ic[cm]|color-profile|meta-channels=[1-9]/i.test(
    file.toString("latin1"),
  );
const files = manifest.filter(({ frames }) => frames).map(({ file }) => fixture(file));

test("all the ordinary fixtures decode within the download's budget", async ({ driver }) => {
  const bytes = await decodingBytes(
    await driver.browser(),
    files.filter((file) => !isRare(file)),
  );
  assert.ok(bytes <= BUDGETS.decoding, `${bytes} bytes`);
});

test("a rare fixture downloads more, so the measure sees what loads late", async ({ driver }) => {
  assert.ok(
    (await decodingBytes(await driver.browser(), files.filter(isRare))) > 1.5 * BUDGETS.decoding,
  );
});

test("the viewer's first screen is within its budget", async ({ driver }) => {
  const bytes = await firstScreenBytes(await driver.browser());
  assert.ok(bytes <= BUDGETS.firstScreen, `${bytes} bytes`);
});
