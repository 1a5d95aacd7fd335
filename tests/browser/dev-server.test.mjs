// What `npm run dev` serves.

import assert from "node:assert/strict";
import { test } from "node:test";
import { decode } from "pixelrelic";
import { createServer } from "vite";
import { expectedFrames, fixture, summarise } from "../support.mjs";
import { actualPixels } from "./screen.mjs";
import { drop, LOOPBACK, useSite } from "./support.mjs";

const open = useSite(async () => {
  const server = await (await createServer({ logLevel: "error", server: LOOPBACK })).listen();
  // The first request for a sample draws them all, which would hold up the page's first load.
  const sample = await fetch(`${server.resolvedUrls.local[0]}samples/dusk.bit`);
  await decode(sample);
  return server;
});

const NAME = "miff/im7-rgb8-zip.miff";
const [expected] = expectedFrames(NAME);

test("the viewer works unbuilt", async (context) => {
  const page = await open(context);
  await drop(page, ["picture", fixture(NAME)]);
  assert.deepEqual(summarise(await actualPixels(page)), expected);
});
