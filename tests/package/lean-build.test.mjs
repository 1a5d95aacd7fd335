// The change from the lean decoders to the full ones. It happens once, so each case has a process.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ensureMagicks } from "../../scripts/setup/magick.mjs";
import { expectedFrames, makeTree, paint, printedBy, seededBytes, summarise } from "../support.mjs";

const LZMA = "miff/im7-rgba8-lzma.miff";
/** A picfile of one pixel, of level 65, in xz. */
const XZ =
  "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAaVFlQRT1kdW1wCldJTkRPVz0wIDAgMSAxCgpBAABcvibxsDhrUAABMxv3GYheH7bzfQEAAAAABFla";

/** Gives what `body` returns, and the SHA-256 of each module that was compiled on the way. */
function inNewProcess(body) {
  const script = `
    import { createHash } from "node:crypto";
    import * as api from "pixelrelic";
    import { collect, fixture, miff, summarise } from "./tests/support.mjs";
    const [modules, { compile }] = [[], WebAssembly];
    WebAssembly.compile = (bytes) => {
      modules.push(createHash("sha256").update(bytes).digest("hex"));
      return compile(bytes);
    };
    const dot = (x, red) => miff(\`columns=1 rows=1 page=3x1+\${x}+0\`, [red, 0, 0]);
    const xyzBlack = miff("columns=1 rows=1 page=3x1+1+0 colorspace=XYZ", [0, 0, 0]);
    const result = await (async () => { ${body} })();
    console.log(JSON.stringify({ result, modules }));`;
  return printedBy(script);
}

function viaBoth(body) {
  const { result, modules } = inNewProcess(body);
  assert.equal(modules.length, 2);
  return result;
}

test("the embedded full module unpacks to the exported file, byte for byte", () => {
  const exported = readFileSync(new URL(import.meta.resolve("pixelrelic/pixelrelic.wasm")));
  const { modules } = inNewProcess(`await api.decode(fixture("${LZMA}"))`);
  assert.equal(modules[1], createHash("sha256").update(exported).digest("hex"));
});

test("a response is read once, and each callback sees one picture", () => {
  const [picture, starts] = viaBoth(`
    let starts = 0;
    const source = { arrayBuffer: ((left) => async () => left.pop())([fixture("${LZMA}")]) };
    return [summarise(await api.decode(source, { onStart: () => starts++ })), starts];`);
  assert.deepEqual([picture, starts], [expectedFrames(LZMA)[0], 1]);
});

/** What GraphicsMagick writes for these RGB samples. */
async function writtenByGm(folder, name, size, samples, ...flags) {
  const [program, verb] = (await ensureMagicks()).GraphicsMagick;
  const path = join(folder, name);
  const input = ["-size", size, "-depth", "8", "rgb:-"];
  execFileSync(program, [verb, ...input, "-quality", "90", ...flags, path], { input: samples });
  return `(await import("node:fs")).readFileSync(${JSON.stringify(path)})`;
}

/** Noise that bzip2 enlarges past 900 KB. */
const noise = Buffer.alloc(3 * 300_000).map(seededBytes(1));
const asPicture = (width, samples) =>
  summarise(
    paint(width, samples.length / 3 / width, (at) => [
      ...samples.subarray(3 * at, 3 * at + 3),
      255,
    ]),
  );

test("a bzip2 wrapper with a long block is sniffed and opened", async (t) => {
  const file = await writtenByGm(makeTree(t), "x.miff.bz2", "600x500", noise);
  assert.equal(viaBoth(`return api.sniff(${file})`), "miff");
  assert.deepEqual(viaBoth(`return summarise(await api.decode(${file}))`), asPicture(600, noise));
});

test("a frame that needs more halfway through is still one picture to the callbacks", async (t) => {
  // Each row is a block, and only the second is long.
  const samples = Buffer.concat([Buffer.alloc(noise.length, 7), noise]);
  const file = await writtenByGm(makeTree(t), "x.miff", "300000x2", samples, "-compress", "BZip");
  const { picture, starts, progress } = viaBoth(`
    const [buffers, progress] = [[], []];
    const picture = await api.decode(${file}, {
      onStart: ({ data }) => buffers.push(data.buffer),
      onProgress: (done) => progress.push([done, modules.length]),
    });
    const starts = buffers.map((buffer) => buffer === picture.data.buffer);
    return { picture: summarise(picture), starts, progress };`);
  assert.deepEqual([picture, starts], [asPicture(300_000, samples), [true]]);
  assert.deepEqual([progress[0][1], progress.at(-1)], [1, [600_000, 2]]);
  assert.ok(progress.every(([done], at) => at === 0 || done > progress[at - 1][0]));
});

test("a sequence goes on from the frame that needs more, with its page as it was", () => {
  const pages = viaBoth(`
    const file = Buffer.concat([dot(0, 10), xyzBlack, dot(2, 30)]);
    return (await collect(api.frames(file, { coalesce: true }))).map(({ data }) => data.join());`);
  assert.deepEqual(pages, [
    "10,0,0,255,0,0,0,0,0,0,0,0",
    "10,0,0,255,0,0,0,255,0,0,0,0",
    "10,0,0,255,0,0,0,255,30,0,0,255",
  ]);
});

test("a rare frame that is skipped, listed or probed is not taken for damage", () => {
  const file = "Buffer.concat([dot(0, 10), xyzBlack, dot(2, 30)])";
  const partial = "partial: true";
  assert.equal(viaBoth(`return (await api.decode(${file}, { frame: 2, ${partial} })).data[0]`), 30);
  const listing = `const { frames, warnings } = await api.inspect(${file}, { ${partial} });`;
  assert.deepEqual(viaBoth(`${listing} return [frames.length, warnings]`), [3, []]);
  assert.equal(viaBoth(`return (await api.readPixel(${file}, 0, 0, { frame: 1 }))[0].name`), "X");
});

test("a rare frame costs nothing until it is reached", () => {
  const { result, modules } = inNewProcess(`
    return (await api.decode(Buffer.concat([dot(0, 10), xyzBlack]), { partial: true })).warnings;`);
  assert.deepEqual([result, modules.length], [[], 1]);
});

test("damage in a rare frame's header is forgiven as in any other", () => {
  const { result } = inNewProcess(`
    const cut = miff("columns=1 rows=1 colorspace=Lab profile-exif=99", [1]);
    const pictures = await collect(api.frames(Buffer.concat([dot(0, 10), cut]), { partial: true }));
    return pictures.map(({ warnings }) => warnings[0].message);`);
  assert.match(result.join("\n"), /^the file ends inside a profile \(at byte \d+\)$/);
});

test("an xz wrapper is sniffed and opened", () => {
  const file = `Buffer.from("${XZ}", "base64")`;
  assert.equal(viaBoth(`return api.sniff(${file})`), "picfile");
  assert.equal(viaBoth(`return (await api.decode(${file})).data[0]`), 65);
});

test("calls that are under way keep their module, and share the load of the other", () => {
  const reds = viaBoth(`
    const early = api.frames(Buffer.concat([dot(0, 10), dot(0, 20), xyzBlack]));
    const reds = [(await early.next()).value.data[0]];
    await Promise.all([api.decode(xyzBlack), api.decode(fixture("${LZMA}"))]);
    for await (const { data } of early) reds.push(data[0]);
    return reds;`);
  assert.deepEqual(reds, [10, 20, 0]);
});

test("a chosen source is the only module that loads, and reads rare files too", () => {
  const { result, modules } = inNewProcess(`
    api.setWasmSource(import.meta.resolve("pixelrelic/pixelrelic.wasm"));
    await api.decode(dot(0, 10));
    return summarise(await api.decode(fixture("${LZMA}")));`);
  assert.deepEqual([result, modules.length], [expectedFrames(LZMA)[0], 1]);
});
