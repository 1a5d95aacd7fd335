// The figures of a comparison, in the viewer and the package, checked against ImageMagick's.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { compare } from "pixelrelic";
import { ensureMagicks } from "../../scripts/setup/magick.mjs";
import { deepGrey, floats, makeTree, miff, plan9, seededBytes, words } from "../support.mjs";
import { source } from "./support.mjs";

const { DeepFile } = await source("engine/analysis/deep-file.ts");
const { DeepView } = await source("engine/analysis/deep-view.ts");
const { DeepViews } = await source("app/analysis/deep-views.ts");
const { ComparedPair } = await source("engine/analysis/pair.ts");
const { Painter } = await source("engine/analysis/paint.ts");

async function pairOf(files, { channel, ...options } = {}) {
  const view = { frame: 0, coalesce: false, firstEdition: false, channel };
  const views = files.map(async (file) => new DeepView(await DeepFile.open(file), view));
  return ComparedPair.of(...(await Promise.all(views)), { comparesColors: false, ...options });
}

const figuresOf = async (files, options) =>
  (await (await pairOf(files, options)).measures()).figures;

const CASES = {
  "16-bit RGB": ["depth=16", 6],
  "8-bit RGB": ["depth=8", 3],
  grey: ["depth=16 colorspace=Gray", 2],
  "linear RGB": ["depth=16 colorspace=RGB gamma=1", 6],
  "grey with alpha": ["depth=16 colorspace=Gray matte=True", 4],
  CMYK: ["depth=16 colorspace=CMYK", 8],
  "RGB with alpha": ["depth=16 matte=True", 8],
};

for (const [name, [keys, pixelLength]] of Object.entries(CASES)) {
  test(`${name} agrees with ImageMagick`, async (t) => {
    const [magick] = (await ensureMagicks()).ImageMagick;
    const random = seededBytes(pixelLength);
    const noise = Array.from({ length: 40 * 30 * pixelLength }, random);
    const cwd = makeTree(t, ["a.miff", miff(`columns=40 rows=30 ${keys}`, noise)]);
    const run = (...args) => execFileSync(magick, args, { cwd, encoding: "utf8" });
    // ImageMagick 6 leaves alpha out unless it is named.
    const channels = keys.includes("matte") ? ["-channel", "RGBA"] : [];
    const blurred = [
      "(",
      "+clone",
      ...channels,
      "-blur",
      "0x0.5",
      "+channel",
      "-crop",
      "20x10+5+5",
      "+repage",
      ")",
    ];
    run("a.miff", ...blurred, "-geometry", "+5+5", "-compose", "copy", "-composite", "b.miff");
    const theirs = (metric) =>
      Number(
        run(
          "a.miff",
          "b.miff",
          ...channels,
          "-metric",
          metric,
          "-compare",
          "-precision",
          "9",
          "-format",
          "%[distortion]",
          "info:",
        ),
      );

    const files = ["a.miff", "b.miff"].map((file) => readFileSync(join(cwd, file)));
    const { differing, largest, meanSquare } = await figuresOf(files);
    assert.equal(differing, 200);
    const result = await compare(...files);
    assert.deepEqual(
      [result.differing, result.largest, result.at],
      [differing, largest.value, largest.at],
    );
    assert.ok(Math.abs(result.rmse / Math.sqrt(meanSquare) - 1) < 1e-12);
    assert.ok(Math.abs(result.psnr + 10 * Math.log10(meanSquare)) < 1e-9);
    // ImageMagick 7 reports different values for these two metrics.
    if (run("-version").includes("ImageMagick 6")) {
      assert.equal(differing, theirs("AE"));
      assert.ok(Math.abs(theirs("PSNR") + 10 * Math.log10(meanSquare)) < 1e-4);
    }
    for (const [metric, ours] of [
      ["PAE", largest.value],
      ["RMSE", Math.sqrt(meanSquare)],
    ])
      assert.ok(
        Math.abs(ours / theirs(metric) - 1) < 1e-5,
        `${metric}: ${ours}, not ${theirs(metric)}`,
      );
  });
}

test("one picture is the same at any depth, as samples and as colours", async () => {
  const all = Array.from({ length: 256 }, (_, level) => level);
  const files = [
    plan9("k8 0 0 256 1", all),
    miff("columns=256 rows=1 colorspace=Gray", all),
    deepGrey(
      256,
      1,
      all.map((level) => 257 * level),
    ),
    floats(
      256,
      1,
      all.map((level) => level / 255),
    ),
  ];
  for (const one of files)
    for (const other of files)
      for (const comparesColors of [false, true])
        assert.equal((await figuresOf([one, other], { comparesColors })).differing, 0);
});

test("the last bit of a 32-bit sample counts, or the alignment says that it does not", async () => {
  const files = [0, 1].map((last) =>
    miff("columns=1 rows=1 depth=32 colorspace=Gray", [128, 0, 0, last]),
  );
  assert.equal((await figuresOf(files)).differing, 1);
  assert.equal((await pairOf(files)).alignment.isRounded, false);
  assert.equal((await pairOf(files, { comparesColors: true })).alignment.isRounded, true);
});

test("a colour under no alpha does not differ, but is counted apart", async () => {
  const file = (level) => miff("columns=1 rows=1 colorspace=Gray matte=True", [level, 0]);
  const { differing, hidden } = await figuresOf([file(1), file(2)]);
  assert.deepEqual([differing, hidden], [0, 1]);
});

test("a NaN under no alpha is hidden too, and one in the alpha hides nothing", async () => {
  const differing = async (...pixels) =>
    (await figuresOf(pixels.map((pixel) => floats(1, 1, pixel, "matte=True")))).differing;
  assert.equal(await differing([Number.NaN, 0], [0.5, 0]), 0);
  assert.equal(await differing([0.1, Number.NaN], [0.9, Number.NaN]), 1);
});

test("palettes are compared by their colours", async () => {
  const file = (...bytes) => miff("class=PseudoClass colors=2 columns=1 rows=1", bytes);
  const first = file(1, 2, 3, 4, 5, 6, 0);
  assert.equal((await figuresOf([first, file(4, 5, 6, 1, 2, 3, 1)])).differing, 0);
  assert.equal((await figuresOf([first, file(4, 5, 6, 1, 2, 3, 0)])).differing, 1);
});

test("a difference is painted in the colours that differ, and only where both have pixels", async () => {
  const picture = miff("columns=4 rows=1 depth=16", words(0, 0, 0, 257, 0, 0, 0, 0, 514, 0, 0, 0));
  const reference = miff("columns=2 rows=1 page=+1+0", Buffer.alloc(6));
  const { difference } = await pairOf([picture, reference]);
  const painter = new Painter(difference.toValues(false), { points: [0, 1], stops: 4, gamma: 1 });
  const area = { x: 0, y: 0, width: 4, height: 1 };
  const clear = [0, 0, 0, 0];
  const red = [16, 0, 0, 255];
  const blue = [0, 0, 32, 255];
  assert.deepEqual([...(await painter.sampled(area)).data], [clear, red, blue, clear].flat());
  assert.deepEqual([...(await painter.sampled(area, 2)).data], [clear, blue].flat());
});

test("pictures that lie apart have nothing to compare", async () => {
  const { pixels, meanSquare } = await figuresOf([
    plan9("k8 0 0 1 1", [1]),
    plan9("k8 5 5 7 6", [2, 3]),
  ]);
  assert.deepEqual([pixels, meanSquare], [0, 0]);
});

test("all sides of one pairing share its pair, and another frame has its own", async () => {
  const views = new DeepViews();
  const frame = miff("columns=1 rows=1", [1, 2, 3]);
  const file = { key: 1, content: new Blob([frame, frame]) };
  const view = { frame: 0, coalesce: false, firstEdition: false };
  const pairing = { file, view, reference: { file, comparesColors: false } };
  const pair = await views.pair(pairing);
  for (const side of ["picture", "reference", "difference"])
    assert.ok((await views.pair({ ...pairing, side })) === pair, side);
  assert.ok((await views.pair({ ...pairing, view: { ...view, frame: 1 } })) !== pair);
});

test("the fast way for integers gives what the general way does", async () => {
  const { Difference, laneOfChannel } = await source("lib/internal.ts");
  const random = seededBytes(7);
  const valuesOf = (hasAlpha) => {
    const lane = () => {
      const data = Uint16Array.from({ length: 9 * 4 }, () => random() * random());
      return laneOfChannel({ name: "any", bits: 16, float: false }, { width: 9, data });
    };
    return { width: 9, height: 4, colors: [lane()], alpha: hasAlpha ? lane() : undefined };
  };
  const general = ({ colors, alpha, ...size }) => {
    const plain = (lane) => lane && { ...lane, integers: undefined };
    return { ...size, colors: colors.map(plain), alpha: plain(alpha) };
  };
  const rowsOf = (...pair) =>
    new Difference(...pair, { x: 2, y: -1 }).lanes.flatMap((lane) => {
      const row = new Float64Array(3);
      lane.read({ x: 3, y: 2 }, 2, row);
      return [...row];
    });
  for (const alphas of [
    [false, false],
    [true, true],
    [true, false],
    [false, true],
  ]) {
    const pair = alphas.map(valuesOf);
    const expected = rowsOf(...pair.map(general));
    for (const [at, value] of rowsOf(...pair).entries())
      assert.ok(value !== 0 && Math.abs(value - expected[at]) < 1e-15, `${alphas}: ${value}`);
  }
});
