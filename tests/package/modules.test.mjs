// Which wasm module each function loads. A module loads only once, so each case has a process.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { expectedFrames, manifest, printedBy } from "../support.mjs";

const LZMA = "miff/im7-rgba8-lzma.miff";

/** Returns the result of `body`, and the SHA-256 of each module that was compiled meanwhile. */
function inNewProcess(body) {
  const script = `
    import { createHash } from "node:crypto";
    import * as api from "pixelrelic";
    import { fixture, miff, summarise } from "./tests/support.mjs";
    const modules = [];
    const { compile } = WebAssembly;
    WebAssembly.compile = (bytes) => {
      modules.push(createHash("sha256").update(bytes).digest("hex"));
      return compile(bytes);
    };
    const dot = miff("columns=1 rows=1", [10, 0, 0]);
    const result = await (async () => { ${body} })();
    console.log(JSON.stringify({ result, modules }));`;
  return printedBy(script);
}

function digestOf(exportedFile) {
  const bytes = readFileSync(new URL(import.meta.resolve(`pixelrelic/${exportedFile}`)));
  return createHash("sha256").update(bytes).digest("hex");
}

test("one module does all reading, whatever the file holds", () => {
  const { modules } = inNewProcess(`
    for (const file of ${JSON.stringify(manifest.map(({ file }) => file))}) {
      await api.decode(fixture(file), { pixelFormat: "rgba-float" });
      await api.inspect(fixture(file));
    }
    await api.readChannel(dot, 0);`);
  assert.equal(modules.length, 1);
  assert.notEqual(modules[0], digestOf("pixelrelic.wasm"));
});

test("converting and writing each load one module, which equals its exported file", () => {
  const converting = inNewProcess(`await api.convert(dot, { format: "png" })`);
  assert.deepEqual(converting.modules, [digestOf("pixelrelic.wasm")]);
  const writing = inNewProcess(`
    const picture = { width: 1, height: 1, data: new Uint8Array(4) };
    await api.toPng(picture);
    await api.encode(picture, { format: "miff" });`);
  assert.deepEqual(writing.modules, [digestOf("writers.wasm")]);
});

test("a chosen pixelrelic.wasm is the only module that loads", () => {
  const { result, modules } = inNewProcess(`
    api.setWasmSource(import.meta.resolve("pixelrelic/pixelrelic.wasm"));
    const png = await api.toPng(await api.decode(fixture("${LZMA}")));
    return summarise(await api.decode((await api.convert(png, { format: "miff" })).bytes));`);
  assert.deepEqual(result, expectedFrames(LZMA)[0]);
  assert.deepEqual(modules, [digestOf("pixelrelic.wasm")]);
});

test("a call's warnings do not depend on what the process has decoded before", () => {
  const { result } = inNewProcess(`
    const keys = "columns=1 rows=1 number-meta-channels=1 profile-exif=99";
    const file = Buffer.concat([dot, miff(keys, [1])]);
    const warnings = async () => (await api.decode(file, { partial: true })).warnings;
    const first = await warnings();
    await api.decode(fixture("${LZMA}"));
    await api.convert(dot, { format: "png" });
    return [first, await warnings()];`);
  assert.deepEqual(result[0], result[1]);
  assert.match(result[0][0].message, /^the file ends inside a profile/);
});
