// What the build puts in site/.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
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

test("every link in the site's manual leads to a page and a heading that are there", () => {
  const folder = join(root, "site", "manual");
  const pages = readdirSync(folder).filter((name) => name.endsWith(".html"));
  assert.equal(
    pages.length,
    readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md")).length + 1,
  );
  const broken = pages.flatMap((page) => {
    const links = readFileSync(join(folder, page), "utf8").matchAll(
      /<\w+ [^>]*?(?:href|src)="(?!https?:)([^"#]*)#?([^"]*)"/g,
    );
    const isBroken = ([, file, heading]) => {
      const path = join(folder, file || page);
      return (
        !existsSync(path) || (heading && !readFileSync(path, "utf8").includes(` id="${heading}"`))
      );
    };
    return [...links].filter(isBroken).map(([link]) => `${page}: ${link}`);
  });
  assert.deepEqual(broken, []);
});
