// The browser plays the APNG that `keep` writes.

import assert from "node:assert/strict";
import { convert } from "pixelrelic";
import { PNG } from "pngjs";
import { miff, words } from "../support.mjs";
import { eventually } from "../waiting.mjs";
import { test } from "./harness/index.mjs";
import { listen } from "./support.mjs";

const frame = (keys, ...samples) =>
  miff(`columns=1 rows=1 depth=16 iterations=1 ${keys}`, words(...samples));
const film = Buffer.concat([
  frame("page=2x1+0+0 delay=7", 65535, 0, 0),
  frame("page=2x1+1+0 delay=30 ticks-per-second=1000", 0, 65535, 0),
  frame("page=2x1+0+0 delay=12", 0, 0, 65535),
]);

test("it has the frames and their timing, and an <img> plays them to the end", async ({
  visit,
  cleanup,
}) => {
  const { bytes, losses } = await convert(film, { format: "png", keep: true });
  assert.deepEqual(losses, []);
  const origin = await listen(cleanup, ({ url }, response) => {
    response.setHeader("content-type", url === "/film" ? "image/png" : "text/html");
    response.end(
      url === "/film"
        ? bytes
        : '<body style="margin:0"><img src="film" width="40" style="image-rendering:pixelated">',
    );
  });
  const page = await visit({ url: `${origin}/` });

  const durations = await page.evaluate(async () => {
    const decoder = new ImageDecoder({
      data: await (await fetch("film")).arrayBuffer(),
      type: "image/png",
    });
    await Promise.all([decoder.tracks.ready, decoder.completed]);
    const all = [];
    for (const frameIndex of [0, 1, 2])
      all.push((await decoder.decode({ frameIndex })).image.duration);
    return all;
  });
  assert.deepEqual(durations, [70_000, 30_000, 120_000]);

  const shown = async () => {
    const { data, width } = PNG.sync.read(await page.screenshot());
    return [10, 30].map((x) => [...data.subarray(4 * (10 * width + x)).subarray(0, 3)]);
  };
  await eventually("blue beside green", async () => `${await shown()}` === "0,0,255,0,255,0");
});
