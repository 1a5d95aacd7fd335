// `convert` with --manifest, --update and --append.

import assert from "node:assert/strict";
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import {
  deepGrey,
  dotSubfont,
  fixture,
  manifest as fixtures,
  greyPicfile,
  makeTree,
  plan9,
  sha256,
} from "../support.mjs";
import { listing, redsOf, run, UNIX_ONLY } from "./support.mjs";

const dot = (level) => greyPicfile(1, 1, level);
const pages = Buffer.concat([1, 2, 3].map(dot));
const read = (tree, path) => readFileSync(join(tree, path));
const manifestIn = (tree, path = "m.json") => JSON.parse(read(tree, path));
/** Returns each file's inode and modification time, which change if it is written again. */
const stamps = (tree) =>
  listing(tree).map((path) => {
    const { ino, mtimeNs } = statSync(join(tree, path), { bigint: true });
    return [path, ino, mtimeNs];
  });
const age = (tree, path) => utimesSync(join(tree, path), 1000, 1000);

test(
  "the manifest accounts for every file, with the checksums of sources and outputs",
  UNIX_ONLY,
  (t) => {
    const wrapped = gzipSync(deepGrey(2, 1, [1, 2]));
    const others = [
      ["in/cut", dot(1).subarray(0, -1)],
      ["in/notes", "words"],
      ["in/x.font", "9 7\n0 9 glyphs\n"],
    ];
    const tree = makeTree(t, ["in/a.miff.gz", wrapped], ...others);
    assert.equal(run(tree, "convert in out --manifest m.json").status, 1);
    const { files, skipped } = manifestIn(tree);
    const output = read(tree, "out/a.png");
    assert.deepEqual(files, [
      {
        ...{
          source: "in/a.miff.gz",
          format: "miff",
          output: "out/a.png",
          width: 2,
          height: 1,
          size: output.length,
        },
        ...{ sourceSha256: sha256(wrapped), outputSha256: sha256(output), warnings: [] },
        losses: [{ kind: "precision", message: "16-bit samples are rounded to 8 bits" }],
      },
    ]);
    assert.deepEqual(skipped, [
      { source: "in/cut", reason: "the file ends inside the pixel data (at byte 26)" },
      { source: "in/notes", reason: "it is not a Plan 9 image, a picfile or a MIFF file" },
      { source: "in/x.font", reason: "it is a font, which has no picture of its own" },
    ]);
  },
);

test("frames, a sequence, a pipe and a file that is written in part are recorded", (t) => {
  const tree = makeTree(t, ["pages", pages], ["cut", greyPicfile(1, 2, 9).subarray(0, -1)]);
  const recorded = (args, input) => {
    run(tree, `convert ${args} --force --manifest m.json`, input);
    const { files, skipped } = manifestIn(tree);
    for (const { output, outputSha256, sourceSha256, source } of files) {
      assert.equal(outputSha256, sha256(read(tree, output)));
      assert.equal(sourceSha256, sha256(input ?? read(tree, source)));
    }
    return [
      ...files.map(({ output, frame, height }) => [output, frame, height]),
      ...skipped.map(({ source }) => source),
    ];
  };
  assert.deepEqual(
    recorded("pages p.png --frame all"),
    [0, 1, 2].map((frame) => [`p-${frame}.png`, frame, 1]),
  );
  assert.deepEqual(recorded("pages p.miff"), [["p.miff", undefined, 1]]);
  assert.deepEqual(recorded("- p.bit --frame 1", pages), [["p.bit", 1, 1]]);
  assert.deepEqual(recorded("cut p.png --partial"), [["p.png", undefined, 2], "cut"]);
});

test("a manifest replaces no file unasked, and that is found before any work", (t) => {
  const tree = makeTree(t, ["a", dot(1)], ["m.json", "{}"]);
  for (const flags of ["--manifest m.json", "--manifest m.json --update", "--manifest a --force"]) {
    assert.equal(run(tree, `convert a a.png ${flags}`).status, 1, flags);
    assert.deepEqual([listing(tree), `${read(tree, "m.json")}`], [["a", "m.json"], "{}"]);
  }
});

test("--append gives names that do not depend on the other files", (t) => {
  const tree = makeTree(
    t,
    ["in/a.bit", dot(1)],
    ["in/b.miff.gz", gzipSync(dot(1))],
    ["in/c", dot(1)],
  );
  run(tree, "convert in out --append");
  assert.deepEqual(listing(join(tree, "out")), ["a.bit.png", "b.miff.gz.png", "c.png"]);
  assert.equal(run(tree, "convert in/c c.png --append").status, 2);
});

for (const flags of ["", "--frame all", "--format miff"]) {
  test(`a second run of --update ${flags} succeeds and writes nothing, even in place`, (t) => {
    const tree = makeTree(
      t,
      ["site/a.bit", dot(1)],
      ["site/d/pages", pages],
      ["site/index.html", "<p>"],
    );
    const command = `convert site site --update --append --manifest site/m.json ${flags}`;
    assert.equal(run(tree, command).status, 0);
    const before = stamps(tree);
    const { status, err } = run(tree, command);
    assert.deepEqual([status, stamps(tree)], [0, before]);
    assert.match(err, /^Converted 0 files; 2 files up to date; /);
  });
}

test("--update converts what has changed or is missing, and keeps the other records", (t) => {
  const tree = makeTree(t, ["in/a", dot(1)], ["in/b", dot(2)], ["in/pages", pages]);
  const command = "convert in out --update --frame all --manifest m.json";
  run(tree, command);
  const before = manifestIn(tree);
  writeFileSync(join(tree, "in/a"), dot(7));
  age(tree, "out/a.png");
  rmSync(join(tree, "out/pages-2.png"));
  assert.equal(run(tree, command).err, "Converted 2 files; 1 file up to date.\n");
  assert.deepEqual([redsOf(tree, "out/a.png"), redsOf(tree, "out/pages-2.png")], [[7], [3]]);
  const { files, skipped } = manifestIn(tree);
  assert.deepEqual(
    [files[0].sourceSha256, files.slice(1), skipped],
    [sha256(dot(7)), before.files.slice(1), []],
  );
});

test("with a manifest, --update converts a source whose bytes have changed, however old it is", (t) => {
  const tree = makeTree(t, ["a", dot(1)]);
  run(tree, "convert a a.png --manifest m.json");
  writeFileSync(join(tree, "a"), dot(2));
  age(tree, "a");
  run(tree, "convert a a.png --update --manifest m.json");
  assert.deepEqual(
    [redsOf(tree, "a.png"), manifestIn(tree).files[0].sourceSha256],
    [[2], sha256(dot(2))],
  );
});

test("--update warns of an output that has changed, and keeps the checksum that shows it", (t) => {
  const tree = makeTree(t, ["a", dot(1)]);
  run(tree, "convert a a.png --manifest m.json");
  const [before] = manifestIn(tree).files;
  writeFileSync(join(tree, "a.png"), "");
  const { status, err } = run(tree, "convert ./a ./a.png --update --manifest m.json");
  assert.match(err, /a\.png: warning: it has changed since it was converted/);
  assert.deepEqual(
    [status, manifestIn(tree).files],
    [0, [{ ...before, source: "./a", output: "./a.png" }]],
  );
});

test("--update warns if it has no record of an output, and takes no input for an output", (t) => {
  const tree = makeTree(t, ["a", dot(1)]);
  run(tree, "convert a a.png");
  assert.match(
    run(tree, "convert a a.png --update --manifest m.json").err,
    /warning: .* no record/,
  );
  const { files, skipped } = manifestIn(tree);
  assert.deepEqual([files, skipped.length], [[], 1]);
  assert.equal(run(tree, "convert a a --format plan9 --update").status, 1);
});

test("with a manifest, --update does not hide that a file was converted only in part", (t) => {
  const tree = makeTree(t, ["cut", greyPicfile(1, 2, 9).subarray(0, -1)]);
  for (const round of [1, 2]) {
    const { status } = run(tree, "convert cut a.png --partial --update --manifest m.json");
    assert.deepEqual([status, manifestIn(tree).skipped.length], [1, 1], `round ${round}`);
  }
});

test("Plan 9 files go to PNG and back with --keep --strict, or say what they would lose", (t) => {
  const images = fixtures
    .filter(({ file }) => file.startsWith("plan9/"))
    .map(({ file }) => [file, fixture(file)]);
  const extras = [
    ["plan9/dot", dotSubfont()],
    ["plan9/indexed", plan9("m8 0 0 2 1", [0, 255])],
  ];
  const tree = makeTree(t, ...images, ...extras);
  run(tree, "convert plan9 pngs --keep --strict --append --manifest m.json");
  const { files, skipped } = manifestIn(tree);
  assert.ok(files.length > 4 * skipped.length);
  for (const { source, reason } of skipped) {
    assert.match(reason, /^--strict allows no loss: (padding bits|pixels brighter)/);
    rmSync(join(tree, source));
  }
  assert.equal(run(tree, "convert pngs back --format plan9 --keep --strict --append").status, 0);
  assert.equal(run(tree, "compare plan9 back").status, 0);
  const headers = (folder) =>
    JSON.parse(run(tree, `info --json ${folder}`).out).map(({ subfont, frames }) => [
      subfont,
      frames[0].fields.map(({ name, value }) => `${name}=${value}`),
    ]);
  assert.deepEqual(headers("back"), headers("plan9"));
});
