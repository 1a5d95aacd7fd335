// Each case needs a process of its own, since the wasm is loaded once.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { setWasmSource } from "pixelrelic";
import { greyPicfile, root } from "../support.mjs";

function decodeAfter(setUp) {
  const script = `
    import { readFileSync } from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    import zlib from "node:zlib";
    import { decode, encode, setWasmSource } from "pixelrelic";
    const address = import.meta.resolve("pixelrelic/pixelrelic.wasm");
    const bytes = readFileSync(new URL(address));
    zlib.inflateSync = () => { throw new Error("the embedded copy was used") };
    syncBuiltinESMExports();
    ${setUp};
    console.log(await decode(readFileSync(0)).then(({ width }) => width, String));`;
  const options = { cwd: root, input: greyPicfile(3, 1, 0), encoding: "utf8" };
  return execFileSync(process.execPath, ["--input-type=module", "-e", script], options).trim();
}

test("without a source, the embedded copy is used", () => {
  assert.match(decodeAfter(""), /the embedded copy was used/);
});

for (const source of ["address", "new URL(address)", "bytes", "new Uint8Array(bytes).buffer"]) {
  test(`takes ${source}`, () => assert.equal(decodeAfter(`setWasmSource(${source})`), "3"));
}

test("a compiled module needs no compiler, nor a MessageChannel", () => {
  const edge = "delete WebAssembly.compile; delete globalThis.MessageChannel";
  assert.equal(decodeAfter(`setWasmSource(new WebAssembly.Module(bytes)); ${edge}`), "3");
});

test("a module from another realm is taken", () => {
  const foreign =
    '(await import("node:vm")).runInNewContext("new WebAssembly.Module(bytes)", { bytes })';
  assert.equal(decodeAfter(`setWasmSource(${foreign})`), "3");
});

test("where compiling is forbidden the error says what to do, and for wrong bytes it does not", () => {
  const forbid = 'WebAssembly.compile = () => { throw new WebAssembly.CompileError("disallowed") }';
  const advice = /give setWasmSource a compiled WebAssembly.Module/;
  assert.match(decodeAfter(`${forbid}; setWasmSource(bytes)`), advice);
  assert.match(decodeAfter("setWasmSource(bytes.subarray(1))"), /expected magic word/);
});

test("the wasm of another build is refused", () => {
  assert.match(
    decodeAfter("bytes[bytes.length - 1] ^= 1; setWasmSource(bytes)"),
    /not the pixelrelic.wasm of this build/,
  );
});

test("the writers have a source of their own", () => {
  const write = (writers) => `
    setWasmSource(address);
    setWasmSource(${writers}, "writers");
    const picture = { width: 1, height: 1, data: new Uint8Array(4) };
    console.log(await encode(picture, { format: "plan9" }).then(({ length }) => length, String))`;
  assert.equal(decodeAfter(write('import.meta.resolve("pixelrelic/writers.wasm")')), "61\n3");
  assert.match(decodeAfter(write("address")), /not the writers.wasm of this build/);
  assert.throws(() => setWasmSource("a.wasm", "constructor"), RangeError);
});

test("anything else is refused at once", () => {
  for (const wrong of [undefined, {}, new Response()])
    assert.throws(() => setWasmSource(wrong), TypeError);
});
