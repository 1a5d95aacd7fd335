// Pixels of 16 bits and of floats, and the statistics of stored channels.

import assert from "node:assert/strict";
import { test } from "node:test";
import { decode, encode, frameStatistics, frames, statistics, toPng } from "pixelrelic";
import { PNG } from "pngjs";
import { magick } from "../foreign.mjs";
import {
  collect,
  fixture,
  manifest,
  miff,
  plan9,
  SINGLES,
  seededBytes,
  singles,
  words,
} from "../support.mjs";

const random = seededBytes(1);
const glass = {
  width: 9,
  height: 7,
  data: Uint16Array.from({ length: 252 }, () => 256 * random() + random()),
};
const odd = miff(`columns=1 rows=1 ${SINGLES}`, singles(4, -0.25, NaN));

test("every fixture's deep pixels round to its 8-bit ones", async () => {
  for (const { file } of manifest) {
    const [shallow, deep] = await Promise.all(
      ["rgba8", "rgba16"].map((pixelFormat) => collect(frames(fixture(file), { pixelFormat }))),
    );
    assert.deepEqual(
      deep.map(({ data }) => Uint8ClampedArray.from(data, (word) => word / 257)),
      shallow.map(({ data }) => data),
      file,
    );
  }
});

test("the array follows the pixel format, from the start and with progress", async () => {
  const seen = [];
  const { data } = await decode(odd, {
    pixelFormat: "rgba-float",
    onStart: (picture) => seen.push(picture.data.slice()),
    onProgress: (...counts) => seen.push(counts),
  });
  assert.deepEqual(
    [data, ...seen],
    [Float32Array.of(4, -0.25, NaN, 1), new Float32Array(4), [1, 1]],
  );
  assert.deepEqual(
    (await decode(odd, { pixelFormat: "rgba16" })).data,
    Uint16Array.of(65535, 0, 0, 65535),
  );
  await assert.rejects(decode(odd, { pixelFormat: "toString" }), {
    name: "RangeError",
    message: /rgba8, rgba16, rgba-float/,
  });
  await assert.rejects(decode(odd, { pixelFormat: "rgba16", limits: { maxDecodedBytes: 7 } }), {
    limit: "maxDecodedBytes",
  });
});

test("encode and toPng take deep pictures", async () => {
  const floats = await decode(odd, { pixelFormat: "rgba-float" });
  for (const [picture, pixelFormat] of [
    [glass, "rgba16"],
    [floats, "rgba-float"],
  ]) {
    assert.deepEqual(
      (await decode(await encode(picture, { format: "miff" }), { pixelFormat })).data,
      picture.data,
    );
  }
  assert.deepEqual(
    [...(await decode(await encode(floats, { format: "picfile" }))).data],
    [255, 0, 0, 255],
  );

  const samplesOf = async (picture) => [
    ...PNG.sync.read(Buffer.from(await toPng(picture)), { skipRescale: true }).data,
  ];
  assert.deepEqual(await samplesOf(glass), [...glass.data]);
  assert.deepEqual(
    await samplesOf({ ...floats, data: Float32Array.of(4, 0.25, NaN, 1) }),
    [65535, 16384, 0, 65535],
  );
  await assert.rejects(toPng({ ...glass, width: 8 }), /must have 8 bytes for each of 8 by 7/);
});

test("a wider array that views 8-bit pixels is still taken for them", async () => {
  const data = new Uint16Array(Uint8Array.of(1, 2, 3, 4).buffer);
  assert.deepEqual(
    [...PNG.sync.read(Buffer.from(await toPng({ width: 1, height: 1, data }))).data],
    [1, 2, 3, 4],
  );
});

test("statistics agree with ImageMagick's", async () => {
  const file = await encode(
    { ...glass, data: glass.data.map((word, at) => (at % 4 === 3 ? 65535 : word)) },
    { format: "miff" },
  );
  const channels = await statistics(file);
  assert.equal(channels.length, 3);
  const report = `${magick(file, "miff:-", "-precision", "12", "-verbose", "info:-")}`;
  for (const { name, min, max, mean, standardDeviation } of channels) {
    const theirs = report.slice(report.search(new RegExp(`^ +${name}:$`, "im")));
    for (const [label, ours] of Object.entries({
      min,
      max,
      mean,
      "standard deviation": standardDeviation,
    })) {
      const stated = Number(theirs.match(new RegExp(`${label}: (\\S+)`))[1]);
      assert.ok(Math.abs(stated - ours) < 1e-3, `${name}'s ${label} is ${ours}, not ${stated}`);
    }
  }
});

test("statistics have their channel and their counts, for one frame or for each", async () => {
  const gray = (keys, data) => miff(`columns=4 rows=1 colorspace=Gray ${keys}`, data);
  const file = Buffer.concat([
    gray("depth=16", words(46, 328, 200, 202)),
    gray(SINGLES, singles(NaN, -1, 3, Infinity)),
  ]);
  const second = {
    kind: "gray",
    name: "gray",
    bits: 32,
    float: true,
    min: -1,
    max: 3,
    mean: 1,
    standardDeviation: Math.sqrt(8),
    nan: 1,
    infinite: 1,
    below: 1,
    above: 1,
  };
  assert.deepEqual(await statistics(file, { frame: 1 }), [second]);
  const all = await collect(frameStatistics(file));
  assert.deepEqual(
    all.map(({ frame, channels: [{ mean }] }) => [frame, mean]),
    [
      [0, 194],
      [1, 1],
    ],
  );

  const progress = [];
  await statistics(plan9("k8 0 0 300 300", Buffer.alloc(90_000)), {
    onProgress: (done) => progress.push(done),
  });
  assert.ok(progress.length > 1 && progress.at(-1) === 90_000, `${progress}`);
});
