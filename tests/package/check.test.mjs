// `check`, which reports whether a file is valid.

import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { check, toPng } from "pixelrelic";
import { fixture, greyPicfile, manifest, miff, paint, picfile, printedBy } from "../support.mjs";

const dot = miff("columns=1 rows=1", [1, 2, 3]);
const badIndex = miff("class=PseudoClass colors=1 columns=1 rows=1", [1, 2, 3, 9]);
const badProfile = miff("columns=1 rows=1 profile-icc=1", [0, 1, 2, 3]);
const joined = (...frames) => Buffer.concat(frames);

async function summary(file, options) {
  const { format, condition, problems } = await check(file, options);
  return [format, condition, ...problems.map(({ kind, frame }) => `${kind} ${frame}`)];
}

test("a sound file has no problems, and a font is read too", async () => {
  assert.deepEqual(await check(dot), { format: "miff", condition: "sound", problems: [] });
  assert.deepEqual(await summary(Buffer.from("9 7\n0 9 glyphs\n")), ["plan9-font", "sound"]);
});

test("no fixture that decodes is called damaged", async () => {
  for (const { file } of manifest.filter(({ frames }) => frames)) {
    assert.match((await check(fixture(file))).condition, /^(sound|warnings)$/, file);
  }
});

test("damage is found in every frame, and each is reported once", async () => {
  const file = joined(badIndex, dot, miff("rows=1", []), dot, dot.subarray(0, -1));
  assert.deepEqual(await summary(file), [
    "miff",
    "damaged",
    "corrupt 0",
    "corrupt 2",
    "truncated 4",
  ]);
});

test("a wrapper's checksum and an ICC profile are checked", async () => {
  const wrapped = gzipSync(joined(dot, dot));
  wrapped[wrapped.length - 8] ^= 1;
  assert.deepEqual(await summary(wrapped), ["miff", "damaged", "corrupt undefined"]);
  const { condition, problems } = await check(joined(dot, badProfile));
  assert.equal(condition, "warnings");
  assert.match(problems[0].message, /ICC profile is damaged/);
});

test("an unsupported part or a limit leaves a file unchecked, unless damage is found", async () => {
  const unsupported = picfile("tiff", "WINDOW=0 0 1 1", [0]);
  assert.deepEqual(await summary(unsupported), ["picfile", "unchecked", "unsupported 0"]);
  const large = miff("columns=2 rows=1", Buffer.alloc(6));
  const options = { limits: { maxPixels: 1 } };
  const { format, condition, problems } = await check(large, options);
  assert.deepEqual([format, condition, problems[0].limit], ["miff", "unchecked", "maxPixels"]);
  assert.equal((await check(joined(large, badIndex), options)).condition, "damaged");
});

test("a file in another format is unknown, and the problem says what it is", async () => {
  const { format, condition, problems } = await check(await toPng(paint(1, 1, () => [0, 0, 0, 0])));
  assert.deepEqual([format, condition], [undefined, "unknown"]);
  assert.match(problems[0].message, /PNG/);
  assert.equal((await check(new Uint8Array())).condition, "unknown");
});

test("many warnings are counted, and do not push out the damage", async () => {
  const { condition, problems } = await check(joined(...Array(150).fill(badProfile), badIndex));
  assert.deepEqual([condition, problems.length, problems[100].frame], ["damaged", 102, 150]);
  assert.equal(problems[101].message, "further problems are not listed (50)");
});

test("a stream is checked as it comes, and one that breaks off is not called damaged", async () => {
  async function* stream(failure) {
    for (const byte of joined(dot, badIndex)) yield Uint8Array.of(byte);
    if (failure) throw failure;
  }
  assert.deepEqual(await summary(stream()), ["miff", "damaged", "corrupt 1"]);
  await assert.rejects(check(stream(new Error("unplugged"))), { message: "unplugged" });
});

test("it reports progress in bytes, and rejects for an abort or a missing file", async () => {
  const file = greyPicfile(1000, 1000, 0);
  const reports = [];
  await check(file, { onProgress: (...report) => reports.push(report) });
  assert.ok(reports.length > 2);
  assert.deepEqual(reports.at(-1), [file.length, file.length]);
  await assert.rejects(check(file, { signal: AbortSignal.abort() }), { name: "AbortError" });
  await assert.rejects(check("no such file"), { code: "ENOENT" });
});

test("it keeps no list of frames", () => {
  const script = `
    const { check } = await import("pixelrelic");
    const frame = "TYPE=dump\\nWINDOW=0 0 1 1\\n\\nx";
    const file = Buffer.alloc(200_000 * frame.length, frame);
    const { condition } = await check(file, { limits: { maxInfoBytes: 1000 } });
    console.log(JSON.stringify(condition));`;
  // The result of `inspect` for this file takes over 200 MB.
  assert.equal(printedBy(script, "--max-old-space-size=32"), "sound");
});
