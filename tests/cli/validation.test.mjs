// What `info --brief` says of files that do not open, and of fonts.

import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { dotSubfont, greyPicfile, makeTree, miff, plan9 } from "../support.mjs";
import { run, UNIX_ONLY } from "./support.mjs";

const picture = greyPicfile(1, 1, 9);
const fontOf = (...names) =>
  `1 1\n${names.map((name, code) => `${code} ${code} ${name}\n`).join("")}`;

test("skipped files are counted, and those that should have opened are named", UNIX_ONLY, (t) => {
  const zeroed = plan9("k8 0 0 1 1", [1]).fill(0, 0, 60);
  const tree = makeTree(
    t,
    ["d/a", picture],
    ["d/empty.miff", ""],
    ["d/zeroed.BIT", zeroed],
    ["d/notes.txt", "words"],
  );
  symlinkSync("a", join(tree, "d/link.pic"));
  const { status, out, err } = run(tree, "info --brief d");
  assert.deepEqual([status, out.split("\n").length], [0, 2]);
  assert.deepEqual(
    err.match(/^pixelrelic: \S+ warning/gm),
    ["link.pic", "empty.miff", "zeroed.BIT"].map((name) => `pixelrelic: d/${name}: warning`),
  );
  assert.match(err, /\nSkipped 4 other files\.\n$/);
  const strict = run(tree, "info --brief --strict d");
  assert.deepEqual(
    [strict.status, strict.err],
    [1, `${err}pixelrelic: --strict fails 3 files with warnings\n`],
  );
});

test("--strict fails a warning, but not a sound file or another kind", (t) => {
  const tree = makeTree(
    t,
    ["d/a", picture],
    ["d/notes.txt", "words"],
    ["tail", miff("columns=1 rows=1", [1, 2, 3, 4])],
  );
  const statusOf = (args) => run(tree, `info ${args}`).status;
  assert.deepEqual(
    ["--brief --strict d", "--brief tail", "--brief --strict tail", "--strict d"].map(statusOf),
    [0, 0, 1, 2],
  );
});

test("a font's subfonts are looked for by relative name, by depth, and by absolute name in its tree", (t) => {
  const names = ["own", "../lucida/deep", "/lib/font/bit/lucida/sub/far", "/fonts/pelm/own"];
  const subfonts = ["pelm/own", "lucida/deep.1", "lucida/sub/far"].map((path) => [
    `copy/${path}`,
    dotSubfont(),
  ]);
  const tree = makeTree(t, ["copy/pelm/x.font", fontOf(...names)], ...subfonts);
  assert.equal(run(tree, "info --brief --strict copy").status, 0);
});

test("a font gets a warning for subfonts that are missing, are no subfonts, or lie outside its tree", (t) => {
  const font = fontOf("there", "gone", "gone", "image", "../../../outside");
  const files = [
    ["a/b/c/x.font", font],
    ["a/b/c/there", dotSubfont()],
    ["a/b/c/image", plan9("k8 0 0 1 1", [1])],
    ["outside", dotSubfont()],
  ];
  const tree = makeTree(t, ...files);
  const warning = "warning: 3 of its 4 subfonts are missing (gone, image, ../../../outside)\n";
  const brief = run(tree, "info --brief a/b/c/x.font");
  assert.deepEqual([brief.status, brief.out.endsWith(warning)], [0, true]);
  assert.equal(run(tree, "info a/b/c/x.font").err, `pixelrelic: a/b/c/x.font: ${warning}`);
  assert.equal(run(tree, "info --brief --strict a/b/c/x.font").status, 1);
  const [{ condition, problems }] = JSON.parse(run(tree, "info --brief --json a/b/c/x.font").out);
  assert.deepEqual([condition, problems.length], ["warnings", 1]);
  assert.equal(run(tree, "info --brief --strict -", font).status, 0);
});
