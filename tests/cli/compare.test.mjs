import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { decode, toPng } from "pixelrelic";
import { floats, makeTree, miff, plan9 } from "../support.mjs";
import { listing, redsOf, run, start, UNIX_ONLY } from "./support.mjs";

const grey = (...levels) => plan9(`k8 0 0 ${levels.length} 1`, levels);
const png = async (...levels) => toPng(await decode(grey(...levels)));
const lines = (text) => text.split("\n").slice(0, -1);

test("the exit status is 0 for the same, 1 for different and 2 for trouble", async (t) => {
  const whole = grey(0, 10, 20, 30);
  const files = [
    ["a", whole],
    ["a.png", await png(0, 10, 20, 30)],
    ["b", grey(0, 11, 24, 30)],
    ["cut", whole.subarray(0, -1)],
  ];
  const tree = makeTree(t, ...files);
  const outcome = (args, input) => {
    const { status, out, err } = run(tree, `compare ${args}`, input);
    return [status, ...lines(out + err)];
  };
  assert.deepEqual(outcome("a a.png"), [0, "a and a.png are the same"]);
  assert.deepEqual(outcome("- a.png", whole), [0, "standard input and a.png are the same"]);
  assert.deepEqual(outcome("a b"), [
    1,
    "a and b differ",
    "  differing pixels: 2 of 4 (50%)",
    "  largest difference: 0.0156863 at 2,0",
    "  RMSE: 0.00808452; PSNR: 41.8469 dB",
  ]);
  const damage = "pixelrelic: cut: the file ends inside the pixel data (at byte 63)";
  for (const args of ["a cut", "cut cut", "cut a --allow 100% --tolerance 1"])
    assert.deepEqual(outcome(args), [2, damage]);
  assert.deepEqual(outcome("a gone"), [2, "pixelrelic: gone: no such file or directory"]);
  assert.deepEqual(outcome("a b --frame 1"), [
    2,
    "pixelrelic: a: there is no frame 1: the last is frame 0",
  ]);

  const statuses = {
    "--tolerance 4/255": 0,
    "--tolerance 0.015": 1,
    "--tolerance 1.6%": 0,
    "--allow 2": 0,
    "--allow 1": 1,
    "--allow 50%": 0,
    "--allow 49.9%": 1,
    "--allow 1 --tolerance 1/255": 0,
  };
  for (const [flags, status] of Object.entries(statuses))
    assert.equal(outcome(`a b ${flags}`)[0], status, flags);
  assert.equal(outcome("a b --allow 2")[1], "a and b match within the tolerance");
});

test("another size, another number of frames and NaN are named, and no allowance covers them", (t) => {
  const dot = floats(1, 1, [0.5]);
  const files = {
    dot,
    wide: floats(2, 1, [0.5, 0]),
    two: Buffer.concat([dot, dot]),
    nan: floats(1, 1, [Number.NaN]),
  };
  const tree = makeTree(t, ...Object.entries(files));
  const reasons = {
    wide: "the size differs: 1 × 1 and 2 × 1",
    two: "the number of frames differs: 1 and 2",
    nan: "NaN or infinity differs in 1 pixel, first at 0,0",
  };
  for (const [name, reason] of Object.entries(reasons)) {
    const { status, out } = run(tree, `compare dot ${name} --allow 100% --tolerance 1`);
    assert.equal(status, 1, name);
    assert.ok(lines(out).includes(`  ${reason}`), out);
  }
  assert.equal(run(tree, "compare dot two --frame 0").status, 0);
});

test("a mistake in the command exits with 2", (t) => {
  const tree = makeTree(t, ["a", grey(1)], ["d/a", grey(1)]);
  const flags = [
    "--tolerance 2",
    "--tolerance=-1",
    "--tolerance 1/0",
    "--tolerance 1/2%",
    "--allow 0.5",
    "--allow 101%",
    "--frame all",
    "--diff -",
  ];
  for (const args of ["a", "a a a", "- -", "a d", ...flags.map((flag) => `a a ${flag}`)]) {
    const { status, out, err } = run(tree, `compare ${args}`);
    assert.deepEqual(
      [status, out, lines(err).at(-1)],
      [2, "", 'Try "pixelrelic compare --help".'],
      args,
    );
  }
});

test("--diff writes the amplified difference on every run, but never over an input", async (t) => {
  const tree = makeTree(t, ["a.png", await png(0, 0, 0)], ["b", grey(0, 1, 2)]);
  assert.equal(run(tree, "compare a.png b --diff d.png").status, 1);
  assert.deepEqual(redsOf(tree, "d.png"), [0, 119, 239]);
  assert.equal(run(tree, "compare b b --diff d.png").status, 0);
  assert.deepEqual(redsOf(tree, "d.png"), [0, 0, 0]);
  assert.equal(run(tree, "compare a.png b --diff a.png").status, 2);
  assert.deepEqual(readFileSync(join(tree, "a.png")), Buffer.from(await png(0, 0, 0)));
});

test("--json has the verdict with the figures, or with the error", (t) => {
  const tree = makeTree(t, ["a", grey(0)], ["b", grey(255)], ["empty", ""]);
  assert.deepEqual(JSON.parse(run(tree, "compare a b --json --diff d.png").out), {
    ...{
      a: "a",
      b: "b",
      verdict: "different",
      sameSize: true,
      frameCounts: [1, 1],
      pixels: 1,
      differing: 1,
    },
    ...{ largest: 1, at: { x: 0, y: 0 }, frame: 0, rmse: 1, psnr: 0, notes: [] },
    diff: { file: "d.png", frame: 0, gain: 1 },
  });
  const { verdict, error } = JSON.parse(run(tree, "compare a empty --json").out);
  assert.deepEqual([verdict, error.file, error.code], ["trouble", "empty", "unknown-format"]);
});

test("a note says if equal samples are in other colour spaces, and --srgb compares the look", (t) => {
  const file = (keys) => miff(`columns=1 rows=1 ${keys}`, [9, 9, 9]);
  const tree = makeTree(t, ["a", file("")], ["b", file("colorspace=RGB gamma=1")]);
  const { status, err } = run(tree, "compare a b");
  assert.equal(status, 0);
  assert.match(err, /note: their colour spaces or profiles differ.*--srgb/);
  assert.equal(run(tree, "compare a b --srgb").status, 1);
});

test("folders are paired by path without the format's ending, and lone files are named", async (t) => {
  const tree = makeTree(
    t,
    ...[
      ["x/a.bit", grey(1)],
      ["x/a.pic", grey(2)],
      ["y/a.bit.png", await png(1)],
      ["y/a.pic.png", await png(2)],
    ],
    ...[
      ["x/d/latin1.7", grey(3)],
      ["y/d/latin1.7.png", await png(3)],
      ["x/d/latin1.8", grey(3)],
    ],
    ...[
      ["x/z.miff.gz", gzipSync(grey(4))],
      ["y/z.png", await png(5)],
      ["y/new\x1b.png", await png(6)],
    ],
    ...[
      ["x/notes", "words"],
      ["x/my.font", "9 7\n0 9 glyphs\n"],
    ],
  );
  const { status, out, err } = run(tree, "compare x y --diff diffs");
  assert.equal(status, 1);
  assert.deepEqual(
    lines(out.replaceAll("\\x1b", "ESC").replaceAll("\\", "/")).filter(
      (line) => !line.startsWith(" "),
    ),
    [
      "x/d/latin1.8 has no single counterpart in the other folder",
      "x/z.miff.gz and y/z.png differ",
      "y/newESC.png has no single counterpart in the other folder",
    ],
  );
  assert.equal(
    err,
    "3 pairs the same; 1 different; 2 files in only one folder; skipped 2 other files.\n",
  );
  assert.deepEqual(listing(join(tree, "diffs")), ["z.miff.gz.png"]);
  const verdicts = JSON.parse(run(tree, "compare x y --json --allow 1").out).map(
    ({ verdict }) => verdict,
  );
  assert.deepEqual(verdicts, ["same", "same", "same", "different", "same", "different"]);
  assert.equal(run(tree, "compare y y").status, 0);
});

test("a file that could be the counterpart of two is paired with neither", async (t) => {
  const tree = makeTree(t, ["x/a.bit", grey(1)], ["x/a.pic", grey(1)], ["y/a.png", await png(1)]);
  const { status, err } = run(tree, "compare x y");
  assert.deepEqual([status, err], [1, "0 pairs the same; 3 files in only one folder.\n"]);
});

test("in folders, empty pictures and no pictures at all are trouble", (t) => {
  const tree = makeTree(
    t,
    ["x/a.miff", ""],
    ["y/a.png", ""],
    ["x/b", grey(1)],
    ["y/b", grey(2)],
    ["z/notes", "words"],
  );
  const { status, err } = run(tree, "compare x y");
  assert.deepEqual(
    [status, lines(err).at(-1)],
    [2, "0 pairs the same; 1 different; 1 could not be compared."],
  );
  assert.equal(run(tree, "compare z z").status, 2);
});

test("a reader that closes the output early does not get the status for the same", async (t) => {
  const child = start(t, makeTree(t, ["x/a", grey(1)], ["y/a", grey(2)]), ["compare", "x", "y"]);
  child.stdout.destroy();
  const [status] = await once(child, "exit");
  assert.notEqual(status, 0);
});

test("a link to a picture or a folder is not compared, and so is trouble", UNIX_ONLY, (t) => {
  const tree = makeTree(
    t,
    ["x/a", grey(1)],
    ["y/a", grey(1)],
    ["z/a", grey(2)],
    ["notes", "words"],
  );
  for (const [name, target, status] of [
    ["b.bit", "../z/a", 2],
    ["more", "../z", 2],
    ["notes", "../notes", 0],
  ]) {
    symlinkSync(target, join(tree, "x", name));
    const result = run(tree, "compare x y");
    assert.deepEqual(
      [result.status, result.err.startsWith(`pixelrelic: x/${name}: `)],
      [status, true],
    );
    rmSync(join(tree, "x", name));
  }
});
