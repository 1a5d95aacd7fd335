// The browser build, in hosts that lack some browser APIs. Each case needs its own process.

import assert from "node:assert/strict";
import { test } from "node:test";
import { printedBy } from "../support.mjs";

/** Removes the APIs that Jest's jsdom hides from a test. */
const AS_IN_JEST = `
  delete Blob.prototype.stream;
  for (const name of ["TextDecoder", "TextEncoder", "DecompressionStream",
    "ReadableStream", "WritableStream", "MessageChannel", "fetch", "structuredClone"]) {
    delete globalThis[name];
  }`;

/** The value of `expression`, or the message of what it throws. */
function outcome(setUp, expression) {
  return printedBy(`
    import { PNG } from "pngjs";
    import { greyPicfile } from "./tests/support.mjs";
    const file = greyPicfile(1, 1, 7);
    ${setUp};
    const { decode, encode, toPng } = await import("./dist/index.js");
    const work = async () => ${expression};
    console.log(JSON.stringify(await work().catch((error) => error.message)));`);
}

test("without the web's streams and text codecs, a file is decoded and written", () => {
  const rewritten = 'decode(await encode(await decode(file), { format: "miff" }))';
  const pixels = `[...PNG.sync.read(Buffer.from(await toPng(await ${rewritten}))).data]`;
  assert.deepEqual(outcome(AS_IN_JEST, pixels), [7, 7, 7, 255]);
});

test("a Blob that only a FileReader can read is decoded", () => {
  const setUp = `
    const { arrayBuffer } = Blob.prototype;
    delete Blob.prototype.arrayBuffer;
    globalThis.FileReader = class {
      async readAsArrayBuffer(blob) {
        this.result = await arrayBuffer.call(blob);
        this.onload();
      }
    }`;
  assert.equal(outcome(setUp, "(await decode(new Blob([file]))).data[0]"), 7);
});

test("what a host lacks altogether is named, with what to do", () => {
  assert.match(
    outcome(`${AS_IN_JEST}; delete process.getBuiltinModule`, "decode(file)"),
    /no DecompressionStream: set globalThis.DecompressionStream, in Node from "node:stream\/web"/,
  );
  assert.match(
    outcome(AS_IN_JEST, 'decode(new URL("http://127.0.0.1/a"))'),
    /no fetch: pass the bytes/,
  );
  const forbid = 'WebAssembly.compile = async () => { throw new Error("disallowed by embedder") }';
  assert.match(outcome(forbid, "decode(file)"), /give setWasmSource a compiled/);
});

test("the element is defined only where the DOM has all that it needs", () => {
  const needs = ["IntersectionObserver", "ResizeObserver", "matchMedia", "createImageBitmap"];
  const isDefined = (present) =>
    printedBy(`
      let isDefined = false;
      globalThis.document = { adoptedStyleSheets: [] };
      globalThis.customElements = { get() {}, define: () => (isDefined = true) };
      for (const name of ${JSON.stringify(present)}) globalThis[name] = () => {};
      await import("pixelrelic/element");
      console.log(isDefined);`);
  assert.equal(isDefined(needs), true);
  for (const lacking of needs) {
    assert.equal(isDefined(needs.filter((name) => name !== lacking)), false, lacking);
  }
});
