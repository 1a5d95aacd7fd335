// Files that change while they are displayed.

import assert from "node:assert/strict";
import { renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { firstLine, start } from "../cli/support.mjs";
import { columns, floats, makeTree, miff, plan9 } from "../support.mjs";
import { eventually } from "../waiting.mjs";
import { chromiumOnly, drag, MAIN_PATH, test } from "./harness/index.mjs";
import { onStage } from "./screen.mjs";
import { click, drop, press, settled, shows, text } from "./support.mjs";

/** Returns a MIFF with a frame for each level of green. */
const reel = (...greens) =>
  Buffer.concat(
    greens.map((green) => miff("columns=8 rows=8", Buffer.alloc(192, Buffer.from([0, green, 0])))),
  );

/**
 * Shows the second frame's green channel, zoomed out and panned. Returns a function that checks
 * that this view has been kept.
 */
async function changeView(page) {
  await shows(page, ".position", /^Frame 1 of/);
  await settled(page);
  await click(page, "Next frame");
  await page.getByLabel("Channel").selectOption({ label: "stored green" });
  await page.evaluate(() => document.activeElement.blur());
  await press(page, "-", "-");
  const { x, y, width } = await page.locator(".canvas-holder").boundingBox();
  await page.mouse.move(x + width / 2, y + 200);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + 40, y + 230, { steps: 3 });
  await page.mouse.up();
  await settled(page);
  const { data, at, ...place } = await onStage(page);
  return async (green) => {
    await eventually(`green ${green}`, async () => (await onStage(page)).data[0] === green);
    await settled(page);
    const { data, at, ...now } = await onStage(page);
    assert.deepEqual([now, at(0, 0)], [place, [green, green, green]]);
  };
}

async function watch({ visit, cleanup }, tree, operand) {
  const { stdout } = start(cleanup, tree, ["view", "--no-open", "--watch", operand]);
  return visit({ url: await firstLine(stdout) });
}

test(
  "--watch reloads a file that is rewritten or replaced, in the same view",
  MAIN_PATH,
  async ({ visit, cleanup }) => {
    const tree = makeTree(cleanup, ["a", reel(1, 2)], ["next", reel(5, 6, 7)]);
    const page = await watch({ visit, cleanup }, tree, "a");
    const showsInPlace = await changeView(page);
    writeFileSync(join(tree, "a"), reel(3, 4));
    await showsInPlace(4);
    renameSync(join(tree, "next"), join(tree, "a"));
    await showsInPlace(6);
    await shows(page, ".position", "Frame 2 of 3");

    writeFileSync(join(tree, "a"), reel(8));
    await eventually("the only frame", async () => (await onStage(page)).data[0] === 8);
  },
);

test("a half-written file does not replace a whole picture", async ({ visit, cleanup }) => {
  const tree = makeTree(cleanup, ["a", reel(1, 2)]);
  const page = await watch({ visit, cleanup }, tree, "a");
  const showsInPlace = await changeView(page);
  for (const half of [reel(3, 4).subarray(0, -50), ""]) {
    writeFileSync(join(tree, "a"), half);
    await shows(page, ".toast", /^a has changed, but is damaged or half written/);
    await showsInPlace(2);
    await click(page, "Dismiss");
  }
  writeFileSync(join(tree, "a"), reel(3, 4).subarray(0, -50));
  await shows(page, ".toast", /half written/);
  writeFileSync(join(tree, "a"), reel(3, 4));
  await showsInPlace(4);
  assert.equal(await text(page, ".toast"), "");
});

test("--watch adds the new pictures of a folder, which may start empty", async ({
  visit,
  cleanup,
}) => {
  const tree = makeTree(cleanup);
  const page = await watch({ visit, cleanup }, tree, ".");
  await shows(page, ".progress", /^Waiting for a file/);
  writeFileSync(join(tree, "notes"), "hello");
  writeFileSync(join(tree, "a"), reel(1));
  await shows(page, ".summary", /8 × 8/);
  writeFileSync(join(tree, "b"), reel(2));
  await page.locator(".gallery").waitFor({ state: "attached" });
  assert.equal(await page.title(), "a – pixelrelic");
  await press(page, "Escape");
  await shows(page, ".gallery output", "2 files");
  writeFileSync(join(tree, "b"), miff("columns=1 rows=1", [1, 2, 3]));
  await shows(page, ".card", /8 × 8 b MIFF · 1 × 1/);
});

test("--watch shows a file that never comes to rest, and waits for one that has gone", async ({
  visit,
  cleanup,
}) => {
  const tree = makeTree(cleanup, ["a", reel(1)]);
  const page = await watch({ visit, cleanup }, tree, "a");
  await shows(page, ".summary", /8 × 8/);
  rmSync(join(tree, "a"));
  await page.reload();
  await shows(page, ".toasts", "Waiting for a file Cancel a: no such file or directory.");
  const rewriting = setInterval(() => {
    writeFileSync(join(tree, "next"), reel(1, 2));
    renameSync(join(tree, "next"), join(tree, "a"));
  }, 50);
  await shows(page, ".position", "Frame 1 of 2").finally(() => clearInterval(rewriting));
  assert.equal(await text(page, ".toast"), "");
});

test("nothing of an old version is shown with a new one of another kind", async ({ open }) => {
  const page = await open({ reducedMotion: "reduce" });
  await drop(page, ["a", reel(1)]);
  const timed = miff("columns=1 rows=1 delay=9 page=4x4+1+1", [1, 2, 3]);
  await drop(page, ["a", Buffer.concat([timed, timed])]);
  assert.equal(await text(page, ".toolbar > [aria-pressed=true]"), "Composed");
  await drop(page, ["a", "9 7\n0 9 glyphs\n"]);
  assert.equal(await text(page, ".summary"), "Plan 9 font · 1 range · 15 bytes");
  await drop(page, ["a", reel(1, 2)]);
  await drop(page, ["a", "junk"]);
  await click(page, "Show it anyway");
  assert.match(await text(page, ".notices"), /^The file is not a/);
  assert.equal(await text(page, ".summary, .position"), "");
});

test("the statistics and a subfont's glyphs are those of the new version", async ({ page }) => {
  await drop(page, ["a", floats(1, 1, [Number.NaN])]);
  await click(page, "Pixels", "tab");
  await shows(page, ".statistics", "gray no finite sample, 1 NaN");
  await drop(page, ["a", floats(1, 1, [0.5])]);
  await shows(page, ".statistics", /^gray 0.5 to 0.5, mean 0.5, deviation 0$/);

  const subfont = (width) =>
    Buffer.concat([
      plan9("k8 0 0 1 1", [255]),
      Buffer.from(columns(1, 1, 1)),
      Buffer.from([0, 0, 0, 1, 0, width, 1, 0, 0, 0, 0, 0]),
    ]);
  await drop(page, ["glyphs", subfont(2)]);
  await page.getByLabel("Starts at").fill("41");
  await shows(page, ".glyph", "0041 2 px");
  await drop(page, ["glyphs", subfont(7)]);
  await shows(page, ".glyph", "0041 7 px");
});

test("view shows every file of a folder in which one is named again", async ({
  visit,
  cleanup,
}) => {
  const tree = makeTree(cleanup, ["d/a", reel(1)], ["d/b", reel(2)], ["d/c", reel(3)]);
  const { stdout } = start(cleanup, tree, ["view", "--no-open", "d", "d/a"]);
  const page = await visit({ url: await firstLine(stdout) });
  await shows(page, ".card strong", "a a b c");
  await shows(page, ".toasts", "");
});

test("dropping a file again keeps the view, and another file does not", async ({ page }) => {
  await drop(page, ["a", reel(1, 2)]);
  const showsInPlace = await changeView(page);
  await drop(page, ["a", reel(3, 4)]);
  await showsInPlace(4);
  await drop(page, ["b", reel(5, 6)]);
  await shows(page, ".position", "Frame 1 of 2");
});

test(
  "a file that was dropped with a handle reloads by itself",
  chromiumOnly("drag from the desktop"),
  async ({ page, cleanup }) => {
    const path = join(makeTree(cleanup, ["a", reel(1, 2)]), "a");
    await drag(page, path);
    const showsInPlace = await changeView(page);
    writeFileSync(path, reel(3, 4, 5).subarray(0, -9));
    await shows(page, ".toast", /half written/);
    writeFileSync(path, reel(3, 4, 5));
    await showsInPlace(4);
  },
);
