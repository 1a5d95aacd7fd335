import assert from "node:assert/strict";
import { once } from "node:events";
import { createReadStream, existsSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { PassThrough, Readable } from "node:stream";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import {
  convert,
  convertFrames,
  decode,
  frameStatistics,
  frames,
  inspect,
  readChannel,
  readPixel,
  sniff,
  statistics,
} from "pixelrelic";
import {
  collect,
  expectedFrames,
  fixture,
  fixtureUrl,
  greyPicfile,
  summarise,
} from "../support.mjs";
import { eventually } from "../waiting.mjs";

const NAME = "miff/gm-multi-sizes-zip.miff";
const bytes = fixture(NAME);

const server = createServer((request, response) => {
  response.statusCode = request.url === "/picture" ? 200 : 404;
  response.end(bytes);
});
const served = (path) => new URL(path, `http://127.0.0.1:${server.address().port}`);
before(() => once(server.listen(0, "127.0.0.1"), "listening"));
after(() => server.close().closeAllConnections());

const readers = [
  inspect,
  statistics,
  (source) => collect(frames(source)),
  (source) => collect(frameStatistics(source)),
  (source) => readPixel(source, 1, 1),
  (source) => readChannel(source, 0, { frame: 1 }),
  (source) => convert(source, { format: "png" }),
  (source) => collect(convertFrames(source, { format: "miff", keep: true })),
];

const sources = {
  "a view into a larger buffer": () => new Uint8Array([0, ...bytes, 0]).subarray(1, -1),
  "an ArrayBuffer": () => new Uint8Array(bytes).buffer,
  "an ArrayBuffer from another realm": () =>
    runInNewContext("new Uint8Array(bytes).buffer", { bytes }),
  "a Blob": () => new Blob([bytes]),
  "a Response": () => new Response(bytes),
  "a file: URL": () => fixtureUrl(NAME),
  "an http: URL": () => served("/picture"),
  "a path": () => fileURLToPath(fixtureUrl(NAME)),
  "a file: address": () => fixtureUrl(NAME).href,
  "an http: address": () => served("/picture").href,
  "a data: address": () => `data:;base64,${Buffer.from(bytes).toString("base64")}`,
  "a Request": () => new Request(served("/picture")),
  "a promise of a response": () => fetch(served("/picture")),
  "a ReadableStream": () => new Blob([bytes]).stream(),
  "a Node stream": () => createReadStream(fixtureUrl(NAME), { highWaterMark: 100 }),
  "a promise of a Node stream": async () => createReadStream(fixtureUrl(NAME)),
  "a generator that reuses its buffer": async function* () {
    const buffer = new Uint8Array(7);
    for (let at = 0; at < bytes.length; at += buffer.length) {
      const part = bytes.subarray(at, at + buffer.length);
      buffer.set(part);
      yield buffer.subarray(0, part.length);
    }
  },
};
for (const [kind, make] of Object.entries(sources)) {
  test(`every function reads ${kind}`, async () => {
    assert.deepEqual(summarise(await decode(make())), expectedFrames(NAME)[0]);
    for (const read of readers) assert.deepEqual(await read(make()), await read(bytes));
  });
}

test("a source that cannot be had is not a DecodeError", async () => {
  await assert.rejects(decode(served("/missing")), /^Error: .*missing was answered with HTTP 404/);
  await assert.rejects(decode(fixtureUrl("missing")), { code: "ENOENT" });
  await assert.rejects(decode("missing.miff"), { code: "ENOENT" });
  await assert.rejects(decode(fetch(served("/missing"))), /HTTP 404/);
  await assert.rejects(decode(createReadStream("missing.miff")), { code: "ENOENT" });
  await assert.rejects(decode(Readable.from(["text"])), /^TypeError: the stream must give bytes/);
  for (const wrong of [{}, null, 7]) {
    await assert.rejects(decode(wrong), /^TypeError: the source must be/);
    await assert.rejects(sniff(wrong), /^TypeError: sniff takes/);
  }
});

test("a source that fails before it is read rejects the call, and nothing else", async () => {
  const failure = new Error("no such thing");
  const calls = [
    decode,
    (source) => convert(source, { format: "png" }),
    (source) => collect(convertFrames(source, { format: "png" })),
  ];
  for (const call of calls) {
    await assert.rejects(call(Promise.reject(failure)), failure);
    await assert.rejects(call(new Readable().destroy(failure)), failure);
  }
  const later = [frames, frameStatistics, convertFrames].map((read) =>
    read(new Readable().destroy(failure), { format: "png" }),
  );
  await new Promise(setImmediate);
  for (const results of later) await assert.rejects(collect(results), failure);
});

test("an abort ends the wait for a response that never finishes", async () => {
  const controller = new AbortController();
  const body = new ReadableStream({ pull: () => controller.abort() }, { highWaterMark: 0 });
  const { signal } = controller;
  await assert.rejects(decode(new Response(body), { signal }), { name: "AbortError" });
});

test("files are closed however reading ends", { skip: !existsSync("/proc/self/fd") }, async () => {
  const openFiles = () => readdirSync("/proc/self/fd").length;
  const before = openFiles();
  for (let round = 0; round < 10; round++) {
    await decode(fixtureUrl(NAME));
    await assert.rejects(decode(fixtureUrl("README.md")), { code: "unknown-format" });
    for await (const _ of frames(fixtureUrl(NAME))) break;
  }
  assert.ok(openFiles() - before < 10);
});

test("a stream is cancelled by a call that fails before it reads", async () => {
  const abortingAfter = (call) => (stream) => {
    const controller = new AbortController();
    const result = call(stream, { signal: controller.signal });
    controller.abort();
    return result;
  };
  const calls = [
    (stream) => decode(stream, { signal: AbortSignal.abort() }),
    (stream) => decode(stream, { frame: -1 }),
    (stream) => inspect(Promise.resolve(stream), { limits: { maxPixels: -1 } }),
    (stream) => collect(frames(stream, { pixelFormat: "none" })),
    (stream) => convert(stream, { format: "none" }),
    abortingAfter(decode),
    abortingAfter((stream, options) => convert(stream, { ...options, format: "png" })),
  ];
  for (const call of calls) {
    const stream = new PassThrough();
    await assert.rejects(call(stream), { name: /^(Abort|Range)Error$/ });
    await eventually(`the end of the stream of ${call}`, () => stream.destroyed);
  }
});

test("an abort closes the source of a loop that was left between two frames", async () => {
  const stream = new PassThrough();
  stream.write(Buffer.concat(Array(3).fill(greyPicfile(1, 1, 0))));
  const controller = new AbortController();
  const pictures = frames(stream, { signal: controller.signal })[Symbol.asyncIterator]();
  await pictures.next();
  controller.abort();
  await eventually("the end of the stream", () => stream.destroyed);
  await assert.rejects(pictures.next(), { name: "AbortError" });
});
