import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import * as pixelrelic from "pixelrelic";
import { collect, fixture, greyPicfile, miff, picfile, root } from "../support.mjs";

const { DecodeError, decode, frames, inspect, sniff } = pixelrelic;
const threePages = Buffer.concat([1, 2, 3].map((level) => greyPicfile(1, 1, level)));

test("the exports are the documented ones", () => {
  const manual = readFileSync(join(root, "docs", "api.md"), "utf8");
  const [table] = manual.match(/^\| Export .*?\n\n/ms);
  assert.deepEqual(Object.keys(pixelrelic), table.match(/(?<=^\| `)\w+/gm).sort());
});

test("decode and inspect can be given to `map` as they are", async () => {
  for (const read of [decode, inspect]) {
    assert.equal((await Promise.all([threePages, threePages].map(read))).length, 2);
  }
});

test("a picture is plain data that the caller owns", async () => {
  const picture = await decode(picfile("dump", "WINDOW=0 0 1 1\nCHAN=rgb", [1, 2, 3]));
  assert.deepEqual(Object.keys(picture), ["width", "height", "data", "frame", "info", "warnings"]);
  assert.deepEqual(picture.data, new Uint8ClampedArray([1, 2, 3, 255]));
  assert.equal(picture.data.buffer.byteLength, 4);
});

test("inspect returns plain JSON", async () => {
  const info = await inspect(picfile("dump", "WINDOW=0 0 1 1\n__proto__=x", [0]));
  assert.deepEqual(JSON.parse(JSON.stringify(info)), info);
  assert.equal(info.byteLength, 39);
  const { meaning, ...field } = info.frames[0].fields[2];
  assert.match(meaning, /does not affect decoding/);
  assert.deepEqual(field, { name: "__proto__", value: "x", start: 25, end: 36 });
});

test("frame picks a frame, and one that is not there is a RangeError", async () => {
  assert.equal((await decode(threePages, { frame: 1 })).data[0], 2);
  await assert.rejects(decode(threePages, { frame: 3 }), /^RangeError.*the last is frame 2/);
  for (const frame of [-1, 0.5, "1"])
    await assert.rejects(decode(threePages, { frame }), RangeError);
});

test("an unsupported frame does not keep a later one from being decoded", async () => {
  const unknown = miff("columns=1 rows=1 colorspace=ICtCp", [0, 0, 0]);
  const bytes = Buffer.concat([unknown, miff("columns=1 rows=1", [1, 2, 3])]);
  await assert.rejects(decode(bytes), { code: "unsupported", message: /"ICtCp"/ });
  assert.equal((await decode(bytes, { frame: 1 })).data[0], 1);
});

test("each kind of bad file is a DecodeError with its code and offset", async () => {
  const cases = [
    [Buffer.from("GIF89a"), "unknown-format", 0],
    [greyPicfile(2, 2, 0).subarray(0, -1), "truncated", 29],
    [picfile("dump", "WINDOW=", []), "corrupt", 10],
    [picfile("tiff", "WINDOW=0 0 1 1", []), "unsupported", 0],
    [picfile("dump", "WINDOW=0 0 99999 99999", []), "limit", 0],
  ];
  for (const [bytes, code, offset] of cases) {
    for (const attempt of [() => decode(bytes), () => collect(frames(bytes))]) {
      const error = await attempt().catch((thrown) => thrown);
      assert.ok(error instanceof DecodeError);
      assert.deepEqual([error.name, error.code, error.offset], ["DecodeError", code, offset]);
      assert.ok(error.message.endsWith(`(at byte ${offset})`));
    }
  }
  await assert.rejects(inspect(cases[1][0]), { code: "truncated" });
  assert.equal(await sniff(cases[0][0]), undefined);
});

test("partial returns the rows that could be read, and a warning", async () => {
  const { data, warnings } = await decode(greyPicfile(1, 2, 9).subarray(0, -1), { partial: true });
  assert.deepEqual([...data], [9, 9, 9, 255, 0, 0, 0, 0]);
  const cause = "the file ends inside the pixel data";
  const message = `${cause} (at byte 27)`;
  assert.deepEqual(warnings, [{ kind: "truncated", message, reason: cause, offset: 27, frame: 0 }]);
});

test("every option reaches the decoder", async () => {
  const header = "id=ImageMagick columns=1 rows=1 page=3x2 profile-icc=1 orientation=LeftTop\n:\n";
  const bytes = Buffer.from(`${header}prgb`);
  assert.match((await decode(bytes)).warnings[0].message, /ICC profile is damaged/);
  assert.deepEqual((await decode(bytes, { icc: false })).warnings, []);
  assert.equal((await decode(bytes, { coalesce: true })).width, 2);
  assert.equal((await decode(bytes, { coalesce: true, orient: false })).width, 3);
});

test("details and the first edition's palette are options", async () => {
  const old = fixture("plan9/ldepth3-z.bit");
  const palette = async (options) => (await decode(old, options)).info.details?.palette[31];
  assert.equal(await palette({}), undefined);
  assert.notDeepEqual(await palette({ details: true }), [255, 0, 0]);
  assert.deepEqual(await palette({ details: true, firstEdition: true }), [255, 0, 0]);
});

test("onStart hands over the picture that then fills", async () => {
  let early;
  const seen = [];
  const picture = await decode(greyPicfile(1000, 100, 7), {
    onStart: (started) => (early = started),
    onProgress: () => seen.push([early.data[0], early.data.at(-4)].join()),
  });
  assert.deepEqual(seen, ["7,0", "7,7"]);
  assert.equal(early.data, picture.data);
  assert.equal(early.info.fields[0].name, "TYPE");
});

test("frames starts at the first, whatever frame says", async () => {
  assert.equal((await collect(frames(threePages, { frame: 2 }))).length, 3);
});

test("progress rises to the total", async () => {
  const bytes = Buffer.concat([greyPicfile(1000, 1000, 0), threePages]);
  for (const [read, total] of [
    [decode, 1_000_000],
    [inspect, bytes.length],
  ]) {
    const calls = [];
    await read(bytes, { onProgress: (...call) => calls.push(call) });
    assert.ok(calls.length > 2);
    assert.ok(calls.every(([done], index) => index === 0 || done > calls[index - 1][0]));
    assert.deepEqual(calls.at(-1), [total, total]);
  }
});

test("an abort rejects with its reason, before or during the work", async () => {
  const reason = new Error("enough");
  const bytes = Buffer.concat([greyPicfile(1000, 1000, 0), threePages]);
  for (const read of [decode, inspect]) {
    const controller = new AbortController();
    let steps = 0;
    const onProgress = () => {
      steps++;
      controller.abort(reason);
    };
    const options = { signal: controller.signal, onProgress };
    for (const when of ["during", "before"]) {
      assert.equal(await read(bytes, options).catch((error) => error), reason, when);
      assert.equal(steps, 1, when);
    }
  }
});

test("a long decode lets other tasks run", async (context) => {
  let now = 0;
  context.mock.method(performance, "now", () => (now += 5));
  let hasRun = false;
  let ranMeanwhile = false;
  const onProgress = () => {
    ranMeanwhile ||= hasRun;
    setImmediate(() => (hasRun = true));
  };
  await decode(greyPicfile(1000, 1000, 0), { onProgress });
  assert.ok(ranMeanwhile);
});

test("short decodes that start together let other tasks run too", async (context) => {
  const order = [];
  let now = 0;
  context.mock.method(performance, "now", () => now);
  const onProgress = () => {
    now += 5;
    order.push("decode");
    process.nextTick(() => order.push("other"));
  };
  await Promise.all([1, 2, 3, 4].map(() => decode(greyPicfile(1, 1, 0), { onProgress })));
  assert.ok(order.indexOf("other") < order.lastIndexOf("decode"), `${order}`);
});

test("readers that take turns do not disturb each other", async () => {
  const first = frames(threePages);
  const second = frames(threePages);
  const levels = [];
  for (const reader of [first, first, second, first, second]) {
    levels.push((await reader.next()).value.data[0]);
  }
  assert.deepEqual(levels, [1, 2, 1, 3, 2]);
});

test("a wrapped file opens like the plain one, across pieces and with its progress", async () => {
  const levels = Buffer.from(Array.from({ length: 600_000 }, (_, index) => index % 251));
  const plain = picfile("pico", "WINDOW=0 0 500 400\nCHAN=rgb", levels);
  const wrapped = gzipSync(plain);
  assert.deepEqual(await decode(wrapped), await decode(plain));
  assert.equal(await sniff(wrapped), "picfile");

  let reached;
  const { wrapper, ...info } = await inspect(wrapped, {
    onProgress: (...call) => (reached = call),
  });
  assert.deepEqual(wrapper, { name: "gzip", byteLength: wrapped.length });
  assert.deepEqual([info, reached], [await inspect(plain), [plain.length, plain.length]]);
});

test("a font has ranges and no frames", async () => {
  const bytes = Buffer.from("13 10\n0x20 0x7e 1 ../latin\n");
  const { format, font, frames: listed } = await inspect(bytes);
  assert.deepEqual([format, font.height, font.ascent, listed], ["plan9-font", 13, 10, []]);
  assert.deepEqual(font.ranges, [{ min: 32, max: 126, offset: 1, name: "../latin" }]);
  assert.deepEqual(await collect(frames(bytes)), []);
  for (const frame of [0, 1]) {
    await assert.rejects(decode(bytes, { frame }), { code: "unsupported", message: /font/ });
  }
});

test("a MIFF header's metadata arrives as plain JSON", async () => {
  const keys = `columns=1 rows=1 comment={hi} label=x resolution=72x96 units=PixelsPerInch
    white-point=0.3,0.4 orientation=TopLeft page=4x5+1-2 delay=3 dispose=Previous
    montage=1x1+0+0 profile-xmp=2`;
  const bytes = miff(keys, Buffer.from("a\n\0xxrgb"));
  const { fields, sections, channels, ...metadata } = (await inspect(bytes)).frames[0];
  assert.deepEqual(metadata, {
    width: 1,
    height: 1,
    dialect: "ImageMagick 7",
    comments: ["hi"],
    label: "x",
    resolution: { x: 72, y: 96, unit: "inch" },
    chromaticity: { white: [0.3, 0.4] },
    orientation: 1,
    page: { width: 4, height: 5, x: 1, y: -2 },
    animation: { delay: 3, ticksPerSecond: 100, iterations: 0, dispose: "previous" },
    profiles: [{ name: "xmp", start: bytes.length - 5, end: bytes.length - 3 }],
    tiles: [{ name: "a", x: 0, y: 0, width: 1, height: 1 }],
  });
});

test("a large frame is turned band by band", async () => {
  const width = 300;
  const height = 500;
  const levels = Array.from({ length: width * height }, (_, index) => index % 251);
  const keys = `columns=${width} rows=${height} colorspace=Gray orientation=RightBottom`;
  let reached;
  const { data } = await decode(miff(keys, levels), { onProgress: (done) => (reached = done) });
  const last = levels.length - 1;
  const expected = levels.map(
    (_, at) => levels[last - (at % height) * width - Math.floor(at / height)],
  );
  assert.deepEqual([...data.filter((_, at) => at % 4 === 0)], expected);
  assert.equal(reached, levels.length);
});
