// One open file, as the viewer and the element hold it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { deepGrey, floats, miff } from "../support.mjs";
import { source } from "./support.mjs";

const { DeepFile } = await source("engine/analysis/deep-file.ts");
const { histogram, survey } = await source("engine/analysis/survey.ts");
const { OpenFile } = await source("engine/open-file.ts");
const { FileModel } = await source("view/file-model.ts");

globalThis.matchMedia = () => ({ matches: true });

const grey = (rows, samples) => miff(`columns=1 rows=${rows} colorspace=Gray`, samples);
const STORED = { group: "stored", index: 0 };
const DISPLAYED = { group: "displayed", index: 0 };

async function opened(bytes, channel) {
  const target = { show: async () => {}, clear() {} };
  const model = new FileModel("a", new Blob([bytes]), new OpenFile(), target);
  await model.open();
  await model.change({ channel });
  return model;
}

test("the version rises together with the picture, or with the failure", async () => {
  const model = await opened(grey(1, [10]));
  const seen = [];
  model.version.subscribe((version) => seen.push([version, model.shown.peek()?.height]));
  await model.reload(new Blob([grey(2, [200, 200])]));
  await model.reload(new Blob(["junk"]));
  assert.deepEqual(seen, [
    [0, 1],
    [1, 2],
    [2, undefined],
  ]);
});

test("in one channel, the rows that a cut file lacks are transparent and not counted", async () => {
  for (const channel of [STORED, DISPLAYED]) {
    const { file, shown } = await opened(grey(3, [0, 50]), channel);
    const colors = await Promise.all([0, 1, 2].map((y) => file.color(shown.value.id, { x: 0, y })));
    assert.deepEqual(colors.flat(), [0, 0, 0, 255, 50, 50, 50, 255, 0, 0, 0, 0]);
    const [counts] = await file.histogram(shown.value.id);
    assert.deepEqual([counts[0], counts[50]], [1, 1]);

    const deep = await DeepFile.open(deepGrey(1, 3, [500, 600]));
    const values = await deep.shown({ frame: 0, coalesce: false, channel });
    const bins = await histogram(values, (await survey(values)).range);
    assert.deepEqual([bins.lowest, bins.counts[0].reduce((sum, count) => sum + count)], [500, 2]);
  }
});

test("a channel that is saved as a PNG says what 8 bits have lost", async () => {
  const lossesOf = async (bytes) => {
    const { file, shown } = await opened(bytes, STORED);
    return (await file.png(shown.value.id, true)).losses.map(({ message }) => message);
  };
  assert.deepEqual(await lossesOf(grey(1, [7])), []);
  assert.deepEqual(await lossesOf(floats(2, 1, [0.5, 4])), [
    "32-bit float samples are rounded to 8 bits",
    "the values from 0.5 to 4 are stretched from black to white",
  ]);
  assert.match((await lossesOf(grey(2, [7])))[0], /^part of the file is lost/);
});
