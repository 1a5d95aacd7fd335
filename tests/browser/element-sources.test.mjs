// <pixel-relic> on a slow link, and on a Blob.

import assert from "node:assert/strict";
import { greyPicfile, miff } from "../support.mjs";
import { eventually } from "../waiting.mjs";
import { eventsOf, pixelsOf, showsLevel } from "./embedding.mjs";
import { MAIN_PATH, test } from "./harness/index.mjs";

/** Makes `fetch` answer with a body that the test writes to. */
async function slowPage(embed, first) {
  const page = await embed("<pixel-relic></pixel-relic>");
  await page.evaluate(
    (first) => {
      const start = (controller) => {
        window.body = controller;
        controller.enqueue(Uint8Array.from(first));
      };
      const cancel = () => Object.assign(window, { isCancelled: true });
      window.fetch = async () => new Response(new ReadableStream({ start, cancel }));
      relic().src = "slow";
    },
    [...first],
  );
  return page;
}

async function opaqueRows(page) {
  const { data, width } = await pixelsOf(page.locator("canvas")).catch(() => ({ data: [] }));
  return data.filter((level, at) => at % 4 === 3 && level === 255).length / width;
}

const FILE = greyPicfile(10, 10, 77);

test("it paints from the top, and fires load at the end", MAIN_PATH, async ({ embed }) => {
  const page = await slowPage(embed, FILE.subarray(0, -65));
  await eventually("three rows", async () => (await opaqueRows(page)) === 3);
  assert.deepEqual(await page.evaluate(() => [events, relic().complete, relic().naturalHeight]), [
    [],
    false,
    10,
  ]);
  await page.evaluate(
    (rest) => {
      body.enqueue(Uint8Array.from(rest));
      body.close();
    },
    [...FILE.subarray(-65)],
  );
  assert.deepEqual([await eventsOf(page), await opaqueRows(page)], [["load"], 10]);
});

test("a download that breaks off is an error, and keeps its rows", async ({ embed }) => {
  const page = await slowPage(embed, FILE.subarray(0, -65));
  await eventually("three rows", async () => (await opaqueRows(page)) === 3);
  await page.evaluate(() => body.error(new TypeError("unplugged")));
  assert.deepEqual(await eventsOf(page), ["error: the download was interrupted after 63 bytes"]);
  assert.equal(await opaqueRows(page), 3);
});

test("a download is ended once its header has been refused", async ({ embed }) => {
  const page = await slowPage(embed, miff("columns=30000 rows=30000", [1, 2, 3]));
  assert.match((await eventsOf(page))[0], /^error: the file has more than 500000000 pixels/);
  assert.equal(await page.evaluate(() => window.isCancelled), true);
});

test("src takes a Blob, and an address again", MAIN_PATH, async ({ embed }) => {
  const page = await embed('<pixel-relic src="a"></pixel-relic>', { a: greyPicfile(1, 1, 10) });
  await showsLevel(page, 10);
  for (const level of [20, 30]) {
    const state = await page.evaluate(
      async (bytes) => {
        relic().src = new Blob([Uint8Array.from(bytes)]);
        await relic().decode();
        return [relic().src, relic().hasAttribute("src")];
      },
      [...greyPicfile(1, 1, level)],
    );
    assert.deepEqual(state, ["", false]);
    await showsLevel(page, level);
  }
  await page.evaluate(() => relic().setAttribute("src", "a"));
  await showsLevel(page, 10);
  const widths = await page.evaluate(
    async (bytes) => {
      relic().src = new Blob([Uint8Array.from(bytes)]);
      await relic().decode();
      const before = relic().naturalWidth;
      relic().src = null;
      return [before, relic().naturalWidth];
    },
    [...FILE],
  );
  assert.deepEqual(widths, [10, 0]);
});
