import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { after, before, test } from "node:test";
import { runInNewContext } from "node:vm";
import { decode, frames, sniff } from "pixelrelic";
import { expectedFrames, fixture, fixtureUrl, summarise } from "../support.mjs";

const NAME = "miff/gm-multi-sizes-zip.miff";
const bytes = fixture(NAME);

const server = createServer((request, response) => {
  response.statusCode = request.url === "/picture" ? 200 : 404;
  response.end(bytes);
});
const served = (path) => new URL(path, `http://127.0.0.1:${server.address().port}`);
before(() => once(server.listen(0, "127.0.0.1"), "listening"));
after(() => server.close().closeAllConnections());

const sources = {
  "a view into a larger buffer": () => new Uint8Array([0, ...bytes, 0]).subarray(1, -1),
  "an ArrayBuffer": () => new Uint8Array(bytes).buffer,
  "an ArrayBuffer from another realm": () =>
    runInNewContext("new Uint8Array(bytes).buffer", { bytes }),
  "a Blob": () => new Blob([bytes]),
  "a Response": () => new Response(bytes),
  "a file: URL": () => fixtureUrl(NAME),
  "an http: URL": () => served("/picture"),
};
for (const [kind, make] of Object.entries(sources)) {
  test(`decodes ${kind}`, async () => {
    assert.deepEqual(summarise(await decode(make())), expectedFrames(NAME)[0]);
  });
}

test("a source that cannot be had is not a DecodeError", async () => {
  await assert.rejects(decode(served("/missing")), /^Error: .*missing was answered with HTTP 404/);
  await assert.rejects(decode(fixtureUrl("missing")), { code: "ENOENT" });
  for (const wrong of ["a.miff", null, 7]) {
    await assert.rejects(decode(wrong), /^TypeError: the source must be/);
    await assert.rejects(sniff(wrong), /^TypeError: sniff takes/);
  }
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
