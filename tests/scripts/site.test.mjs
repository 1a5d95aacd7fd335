// What the build puts in site/.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { frames } from "pixelrelic";
import { ensureMagicks } from "../../scripts/setup/magick.mjs";
import { importedWorkerEntries } from "../chunks.mjs";
import { collect, makeTree, root } from "../support.mjs";
import { source } from "../unit/support.mjs";

const { cached } = await source("../scripts/demos/cache.ts");

test("no chunk imports a worker's entry script, which WebKit would evaluate a second time", () => {
  assert.deepEqual(importedWorkerEntries(join(root, "site", "assets")), []);
});

for (const [name, [program, ...verb]] of Object.entries(await ensureMagicks())) {
  test(`${name} reads every MIFF sample`, async () => {
    const folder = join(root, "site", "samples");
    const samples = readdirSync(folder).filter((file) => file.endsWith(".miff"));
    assert.ok(samples.length > 0);
    for (const path of samples.map((file) => join(folder, file))) {
      const args = [...verb, path, "-depth", "8", "rgba:-"];
      const { status, stdout, stderr } = spawnSync(program, args, { maxBuffer: Infinity });
      assert.deepEqual([status, `${stderr}`], [0, ""], path);

      const pictures = await collect(frames(path));
      assert.deepEqual(
        pictures.flatMap(({ warnings }) => warnings),
        [],
      );
      const expected = Buffer.concat(pictures.map(({ data }) => Buffer.from(data)));
      assert.equal(stdout.length, expected.length, path);
      // GraphicsMagick takes floats for integers, and ImageMagick rounds them in two steps.
      const hasFloats = pictures[0].info.channels[0].float;
      assert.ok(hasFloats || stdout.equals(expected), path);
    }
  });
}

test("the demos are drawn again only when one of their inputs has changed", async (t) => {
  const tree = makeTree(t, ["input", "first"]);
  let drawings = 0;
  const draw = async () => new Map([["a", Uint8Array.of(++drawings)]]);
  const level = async () =>
    (await cached(join(tree, "cache"), [join(tree, "input")], draw)).get("a")[0];
  assert.deepEqual([await level(), await level()], [1, 1]);
  writeFileSync(join(tree, "input"), "second");
  assert.deepEqual([await level(), await level()], [2, 2]);
});
