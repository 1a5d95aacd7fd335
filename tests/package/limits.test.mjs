// Files that exceed the limits, and the state of the package afterwards.

import assert from "node:assert/strict";
import { appendFileSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { decode, inspect, readPixel } from "pixelrelic";
import { greyPicfile, makeTree, miff, picfile, plan9, printedBy, root } from "../support.mjs";

const documented = readFileSync(join(root, "docs", "limits.md"), "utf8").match(
  /(?<=^\| `)max\w+/gm,
);

test("the manual lists every limit", () => {
  const types = readFileSync(join(root, "dist", "types", "lib", "types.d.ts"), "utf8");
  assert.deepEqual(documented, types.match(/max\w+(?=\?: number)/g));
});

for (const name of documented) {
  test(`${name} can be lowered and lifted, and its error names it`, async () => {
    const bytes = gzipSync(miff("columns=1 rows=1 page=2x2 profile-a=1", [0, 1, 2, 3]));
    const read = (limit) => {
      const options = { coalesce: true, limits: { [name]: limit } };
      return inspect(bytes, options).then(() => decode(bytes, options));
    };
    await assert.rejects(read(0), { code: "limit", message: new RegExp(`raise limits.${name} `) });
    assert.equal((await read(Infinity)).width, 2);
    await assert.rejects(read(Number.NaN), RangeError);
  });
}

test("a limit that is misspelt or misplaced is said to be ignored, once", async (t) => {
  const { mock } = t.mock.method(console, "warn", () => {});
  const limits = Object.fromEntries(documented.map((name) => [name, Infinity]));
  for (const options of [{ limits }, { limits: { maxPixel: 1 } }, { maxPixels: 1 }]) {
    for (const read of [decode, inspect]) await read(greyPicfile(2, 2, 0), options);
  }
  assert.deepEqual(
    mock.calls.map((call) => call.arguments[0]),
    [
      `pixelrelic: limits.maxPixel is ignored: the limits are ${documented.join(", ")}`,
      "pixelrelic: maxPixels is ignored: it belongs inside limits",
    ],
  );
});

test("a picture or a file that JavaScript cannot hold is a limit", async () => {
  const limits = { maxPixels: Infinity, maxBlankPixels: Infinity, maxDecodedBytes: Infinity };
  const white = picfile("rle", "WINDOW=0 0 4000000000 4000000000", []);
  await assert.rejects(decode(white, { limits }), { code: "limit", message: /enough memory/ });
  const tooLong = { arrayBuffer: async () => new ArrayBuffer(2 ** 53 - 1) };
  await assert.rejects(decode(tooLong), { code: "limit", message: /enough memory/ });
});

test("a frame beyond 4 GB is reached", { skip: process.platform === "win32" }, async (t) => {
  const path = join(makeTree(t, ["sparse", plan9("k8 0 0 100000 50000", [])]), "sparse");
  truncateSync(path, 60 + 5e9);
  appendFileSync(path, plan9("k8 0 0 1 2", [77]));
  const file = pathToFileURL(path);
  assert.equal((await readPixel(file, 0, 0, { frame: 1 }))[0].value, 77);
  await assert.rejects(decode(file, { frame: 1 }), { code: "truncated", offset: 5e9 + 121 });
});

/** Returns the result of `body`, and how many wasm instances were created meanwhile. */
function countingInstances(body, ...flags) {
  const script = `
    import { decode, frames, inspect } from "pixelrelic";
    import { greyPicfile, miff } from "./tests/support.mjs";
    let instances = 0;
    const { instantiate } = WebAssembly;
    WebAssembly.instantiate = (...args) => ++instances && instantiate(...args);
    const level = async () => (await decode(greyPicfile(1, 1, 7))).data[0];
    const result = await (async () => { ${body} })();
    console.log(JSON.stringify({ result, instances }));`;
  return printedBy(script, ...flags);
}

test("after a trap the next call gets a fresh instance, and one under way finishes", () => {
  const body = `
    const pages = frames(Buffer.concat([1, 2].map((level) => greyPicfile(1, 1, level))));
    await pages.next();
    const error = await inspect(miff("k=v ".repeat(200_000), [])).catch((error) => error);
    const saysFault = error.message.includes("internal fault");
    return [error.code, saysFault, error.cause.name, await level(), (await pages.next()).value.data[0]];`;
  assert.deepEqual(countingInstances(body, "--wasm-max-mem-pages=128"), {
    result: ["limit", true, "RuntimeError", 7, 2],
    instances: 2,
  });
});

test("so it does after an exception has passed through the wasm", () => {
  const body = `
    const onStart = ({ data }) => structuredClone(data, { transfer: [data.buffer] });
    const error = await decode(greyPicfile(1, 1, 1), { onStart }).catch((error) => error);
    return [error.name, await level()];`;
  assert.deepEqual(countingInstances(body), { result: ["TypeError", 7], instances: 2 });
});

test("an instance outlives a bad file, but not one that has made it large", () => {
  const body = `
    await decode(greyPicfile(9, 9, 1).subarray(0, 40)).catch(() => {});
    await decode(miff("columns=1 rows=1 page=5000x5000", [1, 2, 3]), { coalesce: true });
    return [instances, await level(), await level()];`;
  assert.deepEqual(countingInstances(body), { result: [1, 7, 7], instances: 2 });
});

test("a limit is not forgiven by partial", async () => {
  const options = { partial: true, limits: { maxPixels: 3 } };
  await assert.rejects(decode(greyPicfile(2, 2, 0), options), { code: "limit" });
});
