// The losses that `convert` reports, and `--keep` and `--strict`.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { convert } from "pixelrelic";
import { greyPicfile, makeTree, miff, root, words } from "../support.mjs";
import { listing, run } from "./support.mjs";

const deep = miff("columns=1 rows=1 depth=16 label={\x1b[1m} \x9bx=1", words(1, 2, 3));
const plain = (keys, level) => miff(`columns=1 rows=1 ${keys}`, [level, 0, 0]);
const film = Buffer.concat([plain("delay=5", 1), plain("delay=5", 2)]);

test("one file's losses are told in full, with what would keep them", () => {
  const { status, err } = run(root, "convert - -", deep);
  assert.deepEqual(
    [status, ...err.split("\n")],
    [
      0,
      "pixelrelic: standard input: lost: 16-bit samples are rounded to 8 bits",
      'pixelrelic: standard input: lost: metadata is dropped: "label", "\\u{9b}x"',
      "--keep may avoid some of these losses.",
      "",
    ],
  );
  assert.equal(run(root, "convert - - --quiet", deep).err, "");
  assert.doesNotMatch(
    run(root, "convert - - --format plan9 --chan k1", plain("", 9)).err,
    /--keep/,
  );
});

test("a batch's are told once, with counts", (t) => {
  const tree = makeTree(
    t,
    ["in/a", deep],
    ["in/b", deep],
    ["in/c", plain("label=c", 1)],
    ["in/d", greyPicfile(1, 1, 1)],
  );
  assert.deepEqual(run(tree, "convert in out").err.split("\n"), [
    "Lost: precision in 2 files, metadata in 3 files.",
    "--keep may avoid some of these losses.",
    "Converted 4 files.",
    "",
  ]);
});

test("--keep writes what the package's convert does, an animation too", async (t) => {
  const tree = makeTree(
    t,
    ["deep", miff("columns=1 rows=1 depth=16 label=a", words(1, 2, 3))],
    ["film", film],
  );
  for (const [name, format, ending] of [
    ["deep", "png", "png"],
    ["film", "png", "png"],
    ["film", "miff", "miff"],
  ]) {
    const { status, err } = run(tree, `convert ${name} ${name}.${ending} --keep --strict`);
    const { bytes } = await convert(readFileSync(join(tree, name)), { format, keep: true });
    assert.deepEqual(
      [status, err, readFileSync(join(tree, `${name}.${ending}`))],
      [0, "", Buffer.from(bytes)],
    );
  }
  run(tree, "convert film.png out/back.pic --frame all");
  assert.deepEqual(listing(join(tree, "out")), ["back-0.pic", "back-1.pic"]);
});

test("--keep says which frames it has left out", () => {
  const { err } = run(root, "convert - - --keep", Buffer.concat([plain("", 1), plain("", 2)]));
  assert.deepEqual(err.split("\n"), [
    "pixelrelic: standard input: lost: only the first of 2 frames is kept",
    "Not every frame was converted; use --frame N or --frame all.",
    "",
  ]);
});

test("--strict fails a file that would lose anything, and writes none of its frames", (t) => {
  const pages = Buffer.concat([plain("", 1), plain("label=second", 2)]);
  const tree = makeTree(t, ["in/a", pages], ["in/b", plain("", 1)], ["in/c", film.subarray(0, -1)]);
  const { status, err } = run(tree, "convert in out --strict --partial --frame all");
  assert.deepEqual([status, listing(join(tree, "out"))], [1, ["b.png"]]);
  assert.match(
    err,
    /in.a: --strict allows no loss \(--keep may avoid that\): metadata is dropped: "label"\n/,
  );
  assert.match(err, /in.c: the file ends inside the pixel data/);
});
