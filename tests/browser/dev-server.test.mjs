// What `npm run dev` serves.

import assert from "node:assert/strict";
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
