// Files that are shown while they arrive: from a link, through a pipe, or out of a wrapper.

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { firstLine, start } from "../cli/support.mjs";
import { greyPicfile, miff, root } from "../support.mjs";
import { eventually } from "../waiting.mjs";
import { chromiumOnly, MAIN_PATH, test } from "./harness/index.mjs";
import { levels, onStage } from "./screen.mjs";
import { click, drop, listen, settled, shows, text } from "./support.mjs";

const dot = (level) => miff("columns=1 rows=1", [level, level, level]);

async function showsLevel(page, level) {
  await page.locator(".canvas-holder canvas").waitFor();
  await eventually(`level ${level}`, async () => (await onStage(page)).data[0] === level);
}

/** Opens a link whose server sends `first`, and leaves the rest to the test. */
async function openSlowLink({ open, cleanup }, first, options) {
  const responses = [];
  const allowed = await listen(cleanup, (_, response) => {
    response.writeHead(200, { "access-control-allow-origin": "*" }).write(first);
    responses.push(response);
  });
  const page = await open({ query: `?url=${allowed}/slow`, allowed, ...options });
  return { page, response: await eventually("the request", () => responses[0]) };
}

for (const [kind, wrap] of [
  ["A link", (bytes) => bytes],
  ["A link to a gzip file", gzipSync],
]) {
  test(`${kind} paints from the top`, MAIN_PATH, async ({ open, cleanup }) => {
    const file = greyPicfile(40, 40, 77);
    const { page, response } = await openSlowLink({ open, cleanup }, wrap(file.subarray(0, -800)));
    await showsLevel(page, 77);
    const { at, height } = await onStage(page);
    assert.notEqual(at(0, height - 1)[0], 77);
    await shows(page, ".progress", /^Receiving, \d+ bytes/);

    response.end(wrap(file.subarray(-800)));
    await shows(page, ".summary", /^picfile · 40 × 40 .* 1.63 KB/);
    await settled(page);
    assert.deepEqual(await levels(page), Array(1600).fill(77));
    assert.equal(await text(page, ".notices, .toast"), "");
  });
}

test("a link stays at its first frame, and what has come is kept if it breaks off", async ({
  open,
  cleanup,
}) => {
  const { page, response } = await openSlowLink(
    { open, cleanup },
    Buffer.concat([dot(10), dot(20)]),
  );
  await shows(page, ".position", "Frame 1 of 2");
  await showsLevel(page, 10);
  response.destroy();
  await shows(page, ".toast", /^slow: the download from .* was interrupted after \d+ bytes/);
  await settled(page);
  await page.getByRole("button", { name: "Next frame" }).click();
  await showsLevel(page, 20);
});

test(
  "the decoder loads beside a link's file, and the offline cache after it",
  chromiumOnly("watch a service worker"),
  async ({ open, cleanup }) => {
    const { page, response } = await openSlowLink({ open, cleanup }, "", {
      serviceWorkers: "allow",
    });
    const hasDecoder = () =>
      performance.getEntriesByType("resource").some(({ name }) => name.includes("/decoders-"));
    await eventually("the decoder", () => page.workers()[0]?.evaluate(hasDecoder));
    const registrations = () =>
      page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length);
    response.write(dot(5));
    await showsLevel(page, 5);
    assert.equal(await registrations(), 0);
    response.end();
    await eventually("the service worker", registrations);
  },
);

test("Cancel ends a link's download, and keeps its rows", async ({ open, cleanup }) => {
  const { page, response } = await openSlowLink(
    { open, cleanup },
    greyPicfile(40, 40, 77).subarray(0, -800),
  );
  await showsLevel(page, 77);
  await click(page, "Cancel");
  // Firefox closes the connection only when more bytes arrive.
  await eventually("the end of the request", () => response.destroyed || !response.write("x"));
  assert.ok(response.destroyed);
  await shows(page, ".toast", "slow: the download was cancelled after 828 bytes.");
  await click(page, "Read again");
  assert.match(await text(page, ".notices"), /^The file ends inside the pixel data/);
  await showsLevel(page, 77);
});

test(
  "view - shows each frame as it comes, unless the user has gone back",
  MAIN_PATH,
  async ({ visit, cleanup }) => {
    const { stdin, stdout } = start(cleanup, root, ["view", "--no-open", "-"]);
    const page = await visit({ url: await firstLine(stdout) });
    await shows(page, ".progress", /^Waiting for a file/);
    for (const level of [10, 20, 30]) {
      stdin.write(dot(level));
      await showsLevel(page, level);
    }
    const [picture, progress] = await Promise.all(
      [".canvas-holder", ".progress"].map((part) => page.locator(part).boundingBox()),
    );
    assert.ok(progress.y >= picture.y + picture.height, "the progress covers none of the picture");
    await page.getByRole("button", { name: "Previous frame" }).click();
    stdin.write(dot(40));
    await shows(page, ".position", "Frame 2 of 4");
    await showsLevel(page, 20);

    await page.reload();
    await showsLevel(page, 40);
    stdin.end();
    await settled(page);
    assert.match(await text(page, ".summary"), / 4 frames/);
  },
);

test("view shows its files though one of them has not come", async ({ visit, cleanup }) => {
  const samples = ["dusk.bit", "spheres.pic"].map((name) => `site/samples/${name}`);
  const { stdin, stdout } = start(cleanup, root, ["view", "--no-open", "-", ...samples]);
  const page = await visit({ url: await firstLine(stdout) });
  await shows(page, ".gallery output", "2 files");
  await shows(page, ".progress", /^Receiving more files/);
  stdin.end(dot(1));
  await shows(page, ".gallery output", "3 files");
  await shows(page, ".progress", "");
});

test("a wrapper with much inside opens, and is not unwrapped past a header that is refused", async ({
  page,
}) => {
  const frame = gzipSync(miff("columns=1000 rows=1000", Buffer.alloc(3e6, 60)));
  await drop(page, ["long.gz", Buffer.concat(Array(12).fill(frame))]);
  await shows(page, ".summary", /12 frames · 36 MB · .* in gzip/);
  await showsLevel(page, 60);

  const zeros = Array(110).fill(gzipSync(Buffer.alloc(10e6)));
  await drop(page, [
    "large.gz",
    Buffer.concat([gzipSync(miff("columns=30000 rows=30000", [])), ...zeros]),
  ]);
  assert.match(await text(page, ".notices"), /^The file has more than 500000000 pixels/);
});
