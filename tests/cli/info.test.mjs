import assert from "node:assert/strict";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { inspect } from "pixelrelic";
import {
  fixture,
  greyPicfile,
  makeTree,
  miff,
  picfile,
  root,
  SINGLES,
  singles,
} from "../support.mjs";
import { run, start, UNIX_ONLY } from "./support.mjs";

const good = greyPicfile(2, 1, 9);

test("it explains each field, of a file or of standard input", () => {
  const { status, out, err } = run(root, "info -", good);
  assert.deepEqual([status, err], [0, ""]);
  assert.match(out, /^standard input: picfile · 28 bytes\n {2}Frame 0: 2 × 1 · 8-bit gray\n/);
  assert.match(out, /\n {4}TYPE {4}dump {5}How the pixels are encoded\.\n/);
  assert.match(out, /Bytes: header 0–25, pixel data 26–27\n$/);
});

test("a bad file gets a line and a failing status, and the rest go on", (t) => {
  const tree = makeTree(t, ["cut", good.subarray(0, -1)], ["text", "hello"], ["good", good]);
  const { status, out, err } = run(tree, "info missing cut text good");
  assert.equal(status, 1);
  assert.deepEqual(out.match(/^\S+/gm), ["cut:", "good:"]);
  assert.deepEqual(err.split("\n"), [
    "pixelrelic: missing: no such file or directory",
    "pixelrelic: cut: the file ends inside the pixel data (at byte 27)",
    "pixelrelic: text: the file is not a Plan 9 image, a picfile or a MIFF file (at byte 0)",
    "",
  ]);
});

test("--json has what inspect gives, and each failure", async (t) => {
  const montage = fixture("miff/gm-montage.miff");
  const tree = makeTree(t, ["a", montage], ["cut", good.subarray(0, -1)]);
  const { status, out } = run(tree, "info --json a cut missing");
  const [a, cut, missing] = JSON.parse(out);
  assert.deepEqual(a, { file: "a", ...(await inspect(montage)) });
  assert.deepEqual([cut.error.code, cut.error.offset, cut.frames[0].width], ["truncated", 27, 2]);
  assert.deepEqual([status, missing.error.code], [1, "io"]);
});

test("in a folder, files of other kinds are passed over, but finding none fails", (t) => {
  const tree = makeTree(t, ["some/deep/a", good], ["some/notes", "hello"], ["none/notes", "hello"]);
  const some = run(tree, "info --json some");
  assert.deepEqual([some.status, JSON.parse(some.out).length], [0, 1]);
  const none = run(tree, "info --json none");
  assert.deepEqual([none.status, JSON.parse(none.out)], [1, []]);
});

test("no control character from a header or a name reaches the terminal", UNIX_ONLY, (t) => {
  const nasty = "\x1b]0;x\x07\r\x7f\u009b\u202e\u2028";
  const tree = makeTree(
    t,
    [`a${nasty}`, miff(`columns=1 rows=1 label={${nasty}\nforged} k\u009b=1`, [0, 0, 0])],
    [`b${nasty}`, picfile(nasty, "WINDOW=0 0 1 1", [0])],
  );
  for (const args of ["info .", "info --json .", "convert . out", `info c${nasty}`, nasty]) {
    const { out, err } = run(tree, args);
    assert.match(out + err, /\\x1b|\\u001b/, args);
    assert.doesNotMatch(out + err, /(?!\n)[\p{Cc}\u202e\u2028]|^forged/mu, args);
  }
  assert.equal(JSON.parse(run(tree, "info --json .").out)[0].frames[0].label, `${nasty}\nforged`);
});

test("--no-limits lifts a limit, and the error says so", () => {
  const wordy = picfile("dump", `WINDOW=0 0 1 1\nNOTE=${"x".repeat(9 << 20)}`, [0]);
  assert.match(
    run(root, "info -", wordy).err,
    /bytes in a header or table; --no-limits lifts this limit/,
  );
  assert.match(run(root, "info - --no-limits", wordy).out, /xxx… \(9,436,984 more\)/);
});

test("a reader that closes the pipe ends it quietly", async (t) => {
  const tree = makeTree(t, [
    "long",
    Buffer.concat(Array(5000).fill(miff("columns=1 rows=1", [0, 0, 0]))),
  ]);
  const child = start(t, tree, ["info", "long"]);
  child.stdout.once("data", () => child.stdout.destroy());
  assert.deepEqual(await Promise.all([text(child.stderr), once(child, "exit")]), ["", [0, null]]);
});

test("--stats measures each channel of each frame, and so finds damage in the pixels", () => {
  const floats = miff(`columns=3 rows=1 colorspace=Gray ${SINGLES}`, singles(0.1, 4, NaN));
  const file = Buffer.concat([floats, miff("columns=1 rows=1 colorspace=Gray", [7])]);
  assert.deepEqual(run(root, "info --stats -", file).out.match(/gray: .*/g), [
    "gray: 0.1 to 4, mean 2.05, deviation 2.75772, 1 NaN, 1 above 1",
    "gray: 7 to 7, mean 7, deviation 0",
  ]);
  const [{ frames }] = JSON.parse(run(root, "info --stats --json -", file).out);
  assert.deepEqual(
    frames.map(({ statistics: [{ max, nan }] }) => [max, nan]),
    [
      [4, 1],
      [7, 0],
    ],
  );

  const damaged = miff("columns=1 rows=1 compression=Zip", [0, 0, 0, 3, 1, 2, 3]);
  assert.deepEqual(
    ["info -", "info --stats -"].map((args) => run(root, args, damaged).status),
    [0, 1],
  );
});

test("--brief gives one aligned line for each file", (t) => {
  const dot = miff("columns=1 rows=1", [1, 2, 3]);
  const tree = makeTree(
    t,
    ["d/a\n日本", greyPicfile(12, 100, 0)],
    ["d/cut", Buffer.concat([dot, dot.subarray(0, -1)])],
    ["d/font", "9 7\n0 9 glyphs\n"],
    ["d/notes", "hello"],
    ["d/tail", Buffer.concat([dot, Buffer.from([1])])],
  );
  const { status, out, err } = run(tree, "info --brief d missing");
  assert.deepEqual(out.split("\n"), [
    "d/a\\n日本  picfile      12 × 100  8-bit gray              1 frame",
    "d/cut      MIFF         1 × 1     8-bit red, green, blue  2 frames  damaged: the file ends inside the pixel data (at byte 145)",
    "d/font     Plan 9 font  -         -                       1 range   warning: its subfont is missing (glyphs)",
    "d/tail     MIFF         1 × 1     8-bit red, green, blue  1 frame   warning: 1 byte is left over, so the header may not describe the pixels as they are stored (at byte 73)",
    "missing    -            -         -                       -         failed: no such file or directory",
    "",
  ]);
  assert.deepEqual(
    [status, err],
    [1, "Skipped 1 other file.\npixelrelic: 2 files could not be read in full\n"],
  );
  assert.equal(run(tree, "info --brief d/font d/tail").status, 0);
  assert.equal(run(tree, "info --brief --json d").status, 1);
});

test("--brief finds the damage that only the pixels show, in a file or a pipe", (t) => {
  const stream = deflateSync(Buffer.from([1, 2, 3]));
  // The first block is of a type that does not exist.
  stream[2] |= 0b110;
  const files = [
    ["index", miff("columns=1 rows=1 class=PseudoClass colors=1", [0, 0, 0, 7])],
    [
      "z".repeat(100),
      miff("columns=1 rows=1 compression=Zip", [0, 0, 0, stream.length, ...stream]),
    ],
  ];
  const tree = makeTree(t, ...files);
  const { status, out } = run(tree, "info --brief .");
  const lines = out.trimEnd().split("\n");
  assert.deepEqual([status, ...lines.map((line) => line.indexOf("MIFF"))], [1, 104, 104]);
  assert.match(lines[0], /damaged: pixel 0,0 has an index outside the colormap/);
  assert.match(lines[1], /damaged: the Zip stream is damaged/);
  for (const [, bytes] of files) assert.match(run(tree, "info --brief -", bytes).out, /damaged: /);
});

test("--brief agrees with check, and says that it gives no statistics", (t) => {
  const tree = makeTree(
    t,
    ["profile", miff("columns=1 rows=1 profile-icc=1", [0, 1, 2, 3])],
    ["space", miff("columns=1 rows=1 colorspace=ICtCp", [1, 2, 3])],
    ["type", picfile("tiff", "WINDOW=0 0 1 1", [0])],
  );
  const verdict = (name) => {
    const { status, out } = run(tree, `info --brief ${name}`);
    return `${status} ${out.split("1 frame  ")[1]}`;
  };
  assert.match(verdict("profile"), /^0 warning: the ICC profile is damaged/);
  assert.match(verdict("space"), /^0 warning: .*"ICtCp" is not supported/);
  assert.match(verdict("type"), /^1 failed: .*"tiff" is not supported/);
  const { status, err } = run(tree, "info --brief --stats profile");
  assert.deepEqual([status, err], [0, "pixelrelic: warning: --stats has no effect with --brief\n"]);
});
