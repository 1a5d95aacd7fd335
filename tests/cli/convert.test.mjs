import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { decode } from "pixelrelic";
import { PNG } from "pngjs";
import {
  expectedFrames,
  fixture,
  greyPicfile,
  makeTree,
  miff,
  plan9,
  root,
  summarise,
} from "../support.mjs";
import { CLI, listing, readPng, redsOf, run, UNIX_ONLY } from "./support.mjs";

const NAME = "miff/im6-rgba16-zip.miff";
const grey = (level) => greyPicfile(1, 1, level);
const reel = (count) =>
  Buffer.concat(
    Array.from({ length: count }, (_, frame) => miff("columns=1 rows=1", [frame, 0, 0])),
  );

test("one file becomes one PNG", (t) => {
  const tree = makeTree(t, ["in", fixture(NAME)]);
  const { status, out } = run(tree, "convert in new/out.png");
  assert.deepEqual([status, out, listing(tree)], [0, "", ["in", "new/out.png"]]);
  assert.equal(run(tree, "convert - -", grey(1)).err, "");
  assert.deepEqual(summarise(readPng(tree, "new/out.png")), expectedFrames(NAME)[0]);
});

test("- is standard input and standard output", () => {
  const { bytes } = run(root, "convert - -", gzipSync(fixture(NAME)));
  assert.deepEqual(summarise(PNG.sync.read(bytes)), expectedFrames(NAME)[0]);
});

test("a tree is mirrored: bad files are named, others skipped, and the rest converted", (t) => {
  const tree = makeTree(
    t,
    ["in/a.pic.gz", gzipSync(grey(1))],
    ["in/b/cut", grey(0).subarray(0, -1)],
    ["in/b/latin1.7", grey(2)],
    ["in/b/notes", "hello"],
    ["in/b/x.font", "9 7\n0 9 latin1.7\n"],
  );
  const { status, err } = run(tree, "convert in out");
  assert.deepEqual([status, listing(join(tree, "out"))], [1, ["a.png", "b/latin1.7.png"]]);
  assert.match(err, /^pixelrelic: in.b.cut: the file ends inside the pixel data \(at byte 26\)\n/);
  assert.match(err, /\nConverted 2 files; 1 file failed; skipped 2 other files\.\n$/);
  assert.deepEqual(redsOf(tree, "out/b/latin1.7.png"), [2]);
  assert.equal(run(tree, "convert -q in/a.pic.gz in/b/latin1.7 quiet").err, "");
});

test("namesakes keep as many of their folders as tell them apart", (t) => {
  const paths = ["p/x/a.bit", "q/x/a.bit", "q/y/a.bit", "q/y/b.bit"];
  const tree = makeTree(t, ...paths.map((path) => [path, grey(1)]));
  assert.equal(run(tree, ["convert", ...paths, paths[0], "out"]).status, 0);
  assert.deepEqual(listing(join(tree, "out")), ["b.png", "p/x/a.png", "q/x/a.png", "y/a.png"]);
  assert.match(run(tree, "convert mistyped folder").err, /^pixelrelic: mistyped: no such file/);
});

test("among several inputs a folder keeps its name, and namesakes their extensions", (t) => {
  const tree = makeTree(t, ["d/a", grey(1)], ["a.bit", grey(2)], ["A.pic", grey(3)]);
  assert.equal(run(tree, "convert d a.bit A.pic out").status, 0);
  assert.deepEqual(listing(join(tree, "out")), ["A.pic.png", "a.bit.png", "d/a.png"]);
});

test("links in a tree are not followed, and names need not be UTF-8", {
  skip: process.platform !== "linux",
}, (t) => {
  const tree = makeTree(t, ["in/100% #1?", grey(1)], ["outside", grey(2)]);
  symlinkSync("..", join(tree, "in/loop"));
  symlinkSync("../outside", join(tree, "in/link"));
  writeFileSync(Buffer.concat([Buffer.from(join(tree, "in/caf")), Buffer.of(0xe9)]), grey(3));
  assert.equal(run(tree, "convert in out").status, 0);
  assert.deepEqual(listing(join(tree, "out")), ["100% #1?.png", "café.png"]);
});

test("a named pipe is read like a file", UNIX_ONLY, (t) => {
  const tree = makeTree(t, ["in", grey(5)]);
  spawnSync("bash", ["-c", '"$0" "$1" convert <(cat in) out.png', process.execPath, CLI], {
    cwd: tree,
  });
  assert.deepEqual(redsOf(tree, "out.png"), [5]);
});

test("--frame takes one frame or all, and without it the user is told of the rest", (t) => {
  const tree = makeTree(t, ["in", reel(11)], ["still", grey(7)]);
  assert.match(run(tree, "convert in first.png").err, /^Only the first frame was converted/);
  assert.equal(run(tree, "convert in ninth.png --frame 9").err, "");
  assert.deepEqual([redsOf(tree, "first.png"), redsOf(tree, "ninth.png")], [[0], [9]]);
  assert.match(run(tree, "convert in x.png --frame 11").err, /no frame 11: the last is frame 10/);

  run(tree, "convert in still all --frame all");
  const written = listing(join(tree, "all"));
  assert.deepEqual(
    [written.length, written[0], ...written.slice(-2)],
    [12, "in-00.png", "in-10.png", "still.png"],
  );
  assert.deepEqual(redsOf(tree, "all/in-07.png"), [7]);
});

const INCOMPLETE = "warning: output was written, but may be incomplete";

test("frames before damage are kept, and with --partial its rows too; it fails either way", (t) => {
  const tree = makeTree(t, [
    "in",
    Buffer.concat([plan9("k8 0 0 1 1", [4]), plan9("k8 0 0 1 2", [9])]),
  ]);
  assert.equal(run(tree, "convert in strict/ --frame all").status, 1);
  assert.deepEqual(listing(join(tree, "strict")), ["in-0.png"]);
  const { status, err } = run(tree, "convert in kept/ --frame all --partial");
  assert.deepEqual(
    [status, err],
    [
      1,
      `pixelrelic: in: the file ends inside the pixel data (at byte 122)\npixelrelic: in: ${INCOMPLETE}\n`,
    ],
  );
  assert.deepEqual([...readPng(tree, "kept/in-1.png").data], [9, 9, 9, 255, 0, 0, 0, 0]);
});

test("--partial goes on to the frames after damage, and each keeps its number", (t) => {
  const dot = (level) => plan9("k8 0 0 1 1", [level]);
  const tree = makeTree(t, ["in", Buffer.concat([dot(4), plan9("k8 0 0 -1 1", [5]), dot(6)])]);
  const { status, err } = run(tree, "convert in kept/ --frame all --partial");
  assert.deepEqual(
    [status, err],
    [
      1,
      `pixelrelic: in: the rectangle has a negative width or height (at byte 73)\npixelrelic: in: ${INCOMPLETE}\n`,
    ],
  );
  assert.deepEqual(listing(join(tree, "kept")), ["in-0.png", "in-2.png"]);
  assert.equal(readPng(tree, "kept/in-2.png").data[0], 6);
});

test("--partial finds a frame behind one whose first bytes are ruined", (t) => {
  const dot = (level) => greyPicfile(1, 1, level);
  const tree = makeTree(t, ["in", Buffer.concat([dot(4), dot(5).subarray(1), dot(6)])]);
  assert.match(
    run(tree, "convert in kept/ --frame all --partial").err,
    /warning: a frame does not/,
  );
  assert.equal(readPng(tree, "kept/in-1.png").data[0], 6);
});

test("a font that is named is refused, whichever frames are asked for", () => {
  for (const args of ["convert - x.png", "convert - x.png --frame all"]) {
    assert.match(run(root, args, "9 7\n0 9 a\n").err, /font has no picture of its own/);
  }
});

test("each flag is the option of its name", async () => {
  const cases = [
    ["--no-orient", { orient: false }, fixture("miff/im6-orient-righttop.miff")],
    ["--first-edition", { firstEdition: true }, fixture("plan9/ldepth3-z.bit")],
    ["--coalesce", { coalesce: true }, miff("columns=1 rows=1 page=2x2+1+1", [1, 2, 3])],
  ];
  for (const [flag, options, file] of cases) {
    const written = summarise(PNG.sync.read(run(root, `convert - - ${flag}`, file).bytes));
    assert.deepEqual(written, summarise(await decode(file, options)));
    assert.notDeepEqual(written, summarise(await decode(file)));
  }
  const badProfile = miff("columns=1 rows=1 profile-icc=3", [0, 0, 0, 1, 2, 3]);
  assert.match(run(root, "convert - -", badProfile).err, /warning: .*profile/);
  assert.doesNotMatch(run(root, "convert - - --no-icc", badProfile).err, /warning/);
});

test("--partial fails for damage to the chosen frame, and only warns of a neighbour's", (t) => {
  const badIndex = miff("columns=1 rows=1 class=PseudoClass colors=1", [9, 9, 9, 1]);
  const endings = (first) => {
    const tree = makeTree(t, ["in", Buffer.concat([first, miff("rows=1", [])])]);
    const { status, err } = run(tree, "convert in out.png --partial");
    return [
      status,
      ...err
        .replace(/pixelrelic: in: | \(at byte \d+\)/g, "")
        .split("\n")
        .slice(0, 2),
    ];
  };
  const warning = 'warning: the header has no "columns"';
  assert.deepEqual(endings(miff("columns=1 rows=1", [1, 2, 3])).slice(0, 2), [0, warning]);
  assert.deepEqual(endings(badIndex), [1, warning, "pixel 0,0 has an index outside the colormap"]);
});

test("with --partial, neither a wrapper's damage nor that before a later error is lost or repeated", (t) => {
  const dot = plan9("k8 0 0 1 1", [4]);
  const wrapped = gzipSync(Buffer.concat([dot, dot])).subarray(0, -4);
  const tree = makeTree(
    t,
    ["a", wrapped],
    ["b", Buffer.concat([dot, plan9("k8 0 0 -1 1", [5]), dot, plan9("x8 0 0 1 1", [0])])],
  );
  const lines = (name) =>
    run(tree, `convert ${name} out/ --frame all --partial`).err.trim().split("\n");
  const [damage, ...laterLines] = lines("a");
  assert.match(damage, /^pixelrelic: a: the file ends inside its gzip wrapper/);
  assert.deepEqual(laterLines, [`pixelrelic: a: ${INCOMPLETE}`]);
  assert.match(
    lines("b").join("|"),
    /warning: the rectangle has a negative width or height.*\|.*not supported/,
  );
});

test("with --partial, damage before the frame that is asked for is no failure", (t) => {
  const doubtful = plan9("m4 0 0 1 1", [0]);
  const tree = makeTree(t, ["in", Buffer.concat([plan9("k8 0 0 -1 1", [5]), doubtful])]);
  const { status, err } = run(tree, "convert in out.png --partial --frame 1");
  assert.equal(status, 0);
  assert.match(err, /^pixelrelic: in: warning: .*shown as grey.*\n$/);
});

test("with -o, every other argument is an input", (t) => {
  const [a, b] = [1, 2].map((level) => miff("columns=1 rows=1", [level, 0, 0]));
  const tree = makeTree(t, ["a.miff", a], ["b.miff", b]);
  assert.equal(run(tree, "convert -f a.miff b.miff -o out").status, 0);
  assert.equal(run(tree, "convert --output one.png b.miff").status, 0);
  assert.deepEqual(listing(tree), ["a.miff", "b.miff", "one.png", "out/a.png", "out/b.png"]);
  assert.deepEqual([redsOf(tree, "out/b.png"), readFileSync(join(tree, "b.miff"))], [[2], b]);
  assert.equal(run(tree, "convert -o out").status, 2);
});
