// Full-precision values, as they are painted and surveyed.

import assert from "node:assert/strict";
import { test } from "node:test";
import { decode } from "pixelrelic";
import {
  deepGrey,
  fixture,
  floats,
  manifest,
  miff,
  SINGLES,
  seededBytes,
  singles,
} from "../support.mjs";
import { source } from "./support.mjs";

const { DeepFile } = await source("engine/analysis/deep-file.ts");
const { clipLimitsOf } = await source("engine/analysis/tone.ts");
const { DeepView } = await source("engine/analysis/deep-view.ts");
const { FINDINGS } = await source("engine/analysis/findings.ts");
const { Painter } = await source("engine/analysis/paint.ts");
const { histogram, survey } = await source("engine/analysis/survey.ts");
const { shrink } = await source("engine/shrink.ts");
const { fullRect } = await source("engine/surface.ts");

const PLAIN = { points: [0, 1], stops: 0, gamma: 1 };
const valuesOf = async (file) => (await DeepFile.open(file)).shown({ frame: 0, coalesce: false });

test("with a plain look, every fixture is painted as it is decoded, to a level", async () => {
  for (const { file } of manifest.filter(({ frames }) => frames?.length)) {
    const values = await valuesOf(fixture(file));
    const { data } = await decode(fixture(file));
    const painted = await new Painter(values, PLAIN).sampled(fullRect(values));
    const isOff = (level, at) =>
      Math.abs(level - data[at]) > 1 && (data[at | 3] > 0 || at % 4 === 3);
    assert.equal(painted.data.findIndex(isOff), -1, file);
  }
});

test("a reduced area is the average of its painted pixels", async () => {
  const noise = Array.from({ length: 4 * 75 * 83 }, seededBytes(1));
  const values = await valuesOf(miff("columns=75 rows=83 matte=True", noise));
  const painter = new Painter(values, { ...PLAIN, stops: 1 });
  const area = { x: 4, y: 8, width: 71, height: 75 };
  assert.deepEqual(
    await painter.averaged(area, 4),
    await shrink(await painter.sampled(fullRect(values)), area, 4),
  );
});

test("false colour takes the mean of colours, and shows NaN as black", async () => {
  const painted = async (file) => {
    const values = await valuesOf(file);
    return [
      ...(await new Painter(values, { ...PLAIN, isFalseColor: true }).sampled(fullRect(values)))
        .data,
    ];
  };
  assert.deepEqual(
    await painted(miff("columns=1 rows=1", [0, 0, 153])),
    await painted(floats(1, 1, [0.2])),
  );
  assert.deepEqual(await painted(floats(1, 1, [Number.NaN])), [0, 0, 0, 255]);
});

test("a steep gamma still tells the darkest levels apart", async () => {
  const values = await valuesOf(deepGrey(4, 1, [0, 1, 2, 3]));
  const { data } = await new Painter(values, { ...PLAIN, gamma: 4 }).sampled(fullRect(values));
  const exact = [0, 1, 2, 3].map((level) => Math.round(255 * (level / 65535) ** 0.25));
  assert.deepEqual([...data.filter((_, at) => at % 4 === 0)], exact);
});

test("a reduction of the findings loses none, and the search for them goes round", async () => {
  const samples = Array(35).fill(0.5).with(8, Number.NaN).with(9, 2).with(34, Infinity);
  const { range, map } = await survey(await valuesOf(floats(7, 5, samples)));
  assert.deepEqual(
    [range, map.counts()],
    [[0.5, 2], { nan: 1, infinite: 1, below: 0, above: 1, differing: 0 }],
  );
  const { bits } = await map.cells({ x: 0, y: 0, width: 7, height: 5 }, 4);
  assert.deepEqual([...bits], [FINDINGS.nan | FINDINGS.above, 0, 0, FINDINGS.infinite]);
  assert.deepEqual(map.next(FINDINGS.nan, { x: 6, y: 4 }), { x: 1, y: 1 });
  assert.equal(map.next(FINDINGS.below), undefined);
});

test("the bins of whole numbers are all as wide, so that an even spread has no gaps or spikes", async () => {
  const values = await valuesOf(
    deepGrey(
      600,
      1,
      Array.from({ length: 600 }, (_, at) => 1000 + at),
    ),
  );
  const bins = await histogram(values, (await survey(values)).range);
  assert.deepEqual(bins, { counts: [Array(200).fill(3)], lowest: 1000, highest: 1599, levels: 3 });
});

test("infinity is found in any colour space, and does not count for the range", async () => {
  for (const space of ["sRGB", "Lab", "HSL"]) {
    const file = miff(
      `columns=2 rows=1 colorspace=${space} ${SINGLES}`,
      singles(0.5, 0.5, 0.5, Infinity, 0.5, 0.5),
    );
    const { range, map } = await new DeepView(await DeepFile.open(file), {
      frame: 0,
      coalesce: false,
    }).survey();
    assert.equal(map.counts().infinite, 1, space);
    assert.ok(range[0] > 0 && range[1] < 1, `${space}: ${range}`);
  }
});

test("the survey that gave the range also serves the plain exposure", async () => {
  const file = await DeepFile.open(floats(2, 1, [0.5, 2]));
  const view = new DeepView(file, { frame: 0, coalesce: false });
  const first = view.survey();
  assert.equal(view.survey(clipLimitsOf(PLAIN, true)), first);
  assert.equal((await first).map.counts().above, 1);
});
