// Streams, as they arrive. The crate's tests cut up every kind of damage; these are about the
// package.

import assert from "node:assert/strict";
import { PassThrough } from "node:stream";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { convert, convertFrames, decode, frames, inspect } from "pixelrelic";
import {
  collect,
  columns,
  fixture,
  manifest,
  miff,
  plan9,
  printedBy,
  seededBytes,
} from "../support.mjs";
import { eventually } from "../waiting.mjs";

const flat = (level, side = 20) =>
  miff(`columns=${side} rows=${side}`, Buffer.alloc(3 * side * side, level));

/** A stream that the test writes to, and that stays open until it is ended. */
function openStream() {
  const pipe = { isCancelled: false };
  pipe.stream = new ReadableStream({
    start: (controller) => {
      pipe.write = (bytes) => controller.enqueue(bytes);
      pipe.end = () => controller.close();
      pipe.fail = (error) => controller.error(error);
    },
    cancel: () => {
      pipe.isCancelled = true;
    },
  });
  return pipe;
}

async function* breakingAfter(bytes, failure) {
  yield bytes;
  throw failure;
}

async function outcomeOf(source, options) {
  const results = [];
  const note = ({ code, message, offset }) => ({ code, message, offset });
  try {
    for await (const picture of frames(source(), options)) results.push(picture);
  } catch (error) {
    results.push(note(error));
  }
  return [results, await inspect(source(), options).catch(note)];
}

test("a stream gives what the whole file does, however it is cut up", async () => {
  const random = seededBytes(21);
  for (const { file } of manifest) {
    const sound = fixture(file);
    const changed = Buffer.from(sound);
    changed[Math.floor((random() / 256) * sound.length)] ^= 0x10;
    const cut = Math.ceil((random() / 256) * sound.length);
    const variants = [
      sound,
      changed,
      Buffer.concat([sound, sound.subarray(0, cut)]),
      gzipSync(sound).subarray(0, -random()),
    ];
    for (const bytes of variants) {
      const maxLength = 1 + (random() % 2 ? random() : 40 * random());
      async function* inCuts() {
        for (let at = 0, length = 0; at < bytes.length; at += length) {
          length = Math.ceil((random() / 256) * maxLength);
          yield bytes.subarray(at, at + length);
        }
      }
      const options = { partial: random() % 2 === 1, coalesce: random() % 4 === 1, details: true };
      assert.deepEqual(
        await outcomeOf(inCuts, options),
        await outcomeOf(() => bytes, options),
        file,
      );
    }
  }
});

for (const [kind, wrap] of [
  ["", (bytes) => bytes],
  [" in gzip", gzipSync],
]) {
  test(`each frame${kind} is given before the next is written`, async () => {
    const pipe = openStream();
    const pictures = frames(pipe.stream)[Symbol.asyncIterator]();
    for (const level of [1, 2, 3]) {
      pipe.write(wrap(flat(level)));
      assert.equal((await pictures.next()).value.data[0], level);
    }
    pipe.end();
    assert.equal((await pictures.next()).done, true);
  });

  test(`decode and convert stop at their frame${kind}, and cancel the rest`, async () => {
    for (const [read, frame] of [decode, convert].flatMap((read) => [0, 1].map((n) => [read, n]))) {
      const pipe = openStream();
      const options = { frame, format: "png" };
      const file = Buffer.concat([flat(1), flat(2)]);
      pipe.write(wrap(file));
      assert.deepEqual(await read(pipe.stream, options), await read(file, options));
      assert.ok(pipe.isCancelled);
    }
  });
}

test("what follows a frame that was given in a pause is added to it", async () => {
  const file = Buffer.concat([flat(1), Buffer.from([1, 2, 3])]);
  for (const read of [frames, (source) => convertFrames(source, { format: "png" })]) {
    const pipe = openStream();
    const results = read(pipe.stream)[Symbol.asyncIterator]();
    pipe.write(file.subarray(0, -3));
    const { value: first } = await results.next();
    assert.deepEqual(first.warnings, []);
    pipe.write(file.subarray(-3));
    pipe.end();
    assert.equal((await results.next()).done, true);
    assert.match(first.warnings[0].message, /^3 bytes are left over/);
    assert.deepEqual([first], await collect(read(file)));
  }
});

test("a conversion waits for a subfont's glyphs, however long the pause before them", async () => {
  const image = plan9("k8 0 0 1 1", [255]);
  const table = Buffer.concat([Buffer.from(columns(1, 1, 1)), Buffer.alloc(12)]);
  async function* pausing() {
    yield image;
    await sleep(300);
    yield table;
  }
  for (const options of [
    { format: "png", frame: 0 },
    { format: "plan9", frame: 0, keep: true },
  ]) {
    assert.deepEqual(
      await convert(pausing(), options),
      await convert(Buffer.concat([image, table]), options),
    );
  }
});

test("rows are reported while the rest is on its way", async () => {
  const pipe = openStream();
  const file = flat(9);
  let picture;
  let progress;
  const decoding = decode(pipe.stream, {
    onStart: (started) => {
      picture = started;
    },
    onProgress: (...report) => {
      progress = report;
    },
  });
  pipe.write(file.subarray(0, -610));
  await eventually("progress", () => progress);
  assert.deepEqual(progress, [9 * 20, 400]);
  assert.deepEqual([picture.data[4 * 179], picture.data[4 * 180 + 3]], [9, 0]);
  pipe.write(file.subarray(-610));
  pipe.end();
  assert.deepEqual(await decoding, await decode(file));
  assert.deepEqual(progress, [400, 400]);
});

test("a stream that breaks off throws its own error, or with partial keeps what came", async () => {
  const failure = new Error("unplugged");
  const partial = { partial: true };
  const half = flat(9).subarray(0, -600);
  await assert.rejects(decode(breakingAfter(half, failure)), failure);
  await assert.rejects(inspect(breakingAfter(flat(9), failure)), failure);
  await assert.rejects(decode(breakingAfter(half.subarray(0, 2), failure), partial), failure);

  const { data, warnings, info } = await decode(breakingAfter(half, failure), partial);
  assert.deepEqual([data[4 * 199], data[4 * 200 + 3], info.isIncomplete], [9, 0, true]);
  assert.equal(warnings[0].message, `the stream was interrupted (at byte ${half.length})`);
  const [whole] = await collect(frames(breakingAfter(flat(9), failure), partial));
  assert.deepEqual(
    whole.warnings.map(({ kind }) => kind),
    ["truncated"],
  );
});

test("an abort ends the wait for a stream that has stalled, and ends the stream", async () => {
  const web = openStream();
  const node = new PassThrough();
  for (const [source, { write }] of [
    [web.stream, web],
    [node, { write: (bytes) => node.write(bytes) }],
  ]) {
    const stop = new AbortController();
    write(flat(9).subarray(0, -600));
    const onProgress = () => setTimeout(() => stop.abort());
    await assert.rejects(decode(source, { signal: stop.signal, onProgress }), {
      name: "AbortError",
    });
  }
  assert.deepEqual([web.isCancelled, node.destroyed], [true, true]);
});

test("a long stream is let go of", () => {
  const { levels, maxHeld } = printedBy(
    `import { frames } from "pixelrelic";
    const frame = (keys, level) => Buffer.concat([
      Buffer.from("id=ImageMagick version=1.0 columns=1000 rows=1000 " + keys + "\\n\\f\\n:\\x1a"),
      Buffer.alloc(3e6, level),
    ]);
    async function* stream() {
      for (let level = 0; level < 40; level++) yield frame(level === 30 ? "colorspace=CMY" : "", level);
    }
    const levels = [];
    let maxHeld = 0;
    for await (const { data, frame } of frames(stream())) {
      levels.push(data[0]);
      if (frame < 35) continue;
      gc();
      await new Promise((wake) => setTimeout(wake));
      gc();
      maxHeld = Math.max(maxHeld, process.memoryUsage().arrayBuffers);
    }
    console.log(JSON.stringify({ levels, maxHeld }));`,
    "--expose-gc",
  );
  assert.deepEqual(
    levels,
    Array.from({ length: 40 }, (_, level) => (level === 30 ? 225 : level)),
  );
  assert.ok(maxHeld < 60e6, `${maxHeld} of 120 MB`);
});

test("a pause before a wrapper's checksum does not let a corrupt picture pass", async () => {
  const corrupt = gzipSync(flat(7), { level: 0 });
  corrupt[corrupt.length - 20] ^= 0x10;
  async function* pausing() {
    yield corrupt.subarray(0, -8);
    await sleep(300);
    yield corrupt.subarray(-8);
  }
  await assert.rejects(decode(pausing()), { code: "corrupt" });
  await assert.rejects(frames(pausing()).next(), { code: "corrupt" });
  await assert.rejects(convert(pausing(), { format: "png", frame: 0 }), { code: "corrupt" });
  await assert.rejects(convertFrames(pausing(), { format: "png" }).next(), { code: "corrupt" });
});

test("convertFrames lists the damage that follows a frame when it yields that frame", async () => {
  const file = Buffer.concat([flat(7), flat(8).subarray(0, 30)]);
  const { value } = await convertFrames(file, { format: "png", partial: true }).next();
  assert.deepEqual(
    value.losses.map(({ kind }) => kind),
    ["damage"],
  );
});

test("a wrapped header that is past a limit is refused before the rest has come", async () => {
  const pipe = openStream();
  pipe.write(gzipSync(miff("columns=30000 rows=30000", Buffer.alloc(1000))).subarray(0, -8));
  await assert.rejects(decode(pipe.stream), { code: "limit", limit: "maxPixels" });
  assert.ok(pipe.isCancelled);
});
