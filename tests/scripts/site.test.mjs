// What the build puts in site/.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { importedWorkerEntries } from "../chunks.mjs";
import { makeTree, root } from "../support.mjs";
import { source } from "../unit/support.mjs";

const { cached } = await source("../scripts/demos/cache.ts");

test("no chunk imports a worker's entry script, which WebKit would evaluate a second time", () => {
  assert.deepEqual(importedWorkerEntries(join(root, "site", "assets")), []);
});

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
