// The ways from a file's bytes to RGBA. This runs in Node and in a page alike.

import { loadPackage } from "./package.mjs";

/** @typedef {Uint8Array | Uint8ClampedArray} Rgba */
/** @typedef {(file: Uint8Array) => Promise<Rgba>} Decode */
/** @typedef {"ours" | "peer" | "floor"} Contender */

/** @type {Record<"ours" | "peer", () => Promise<Decode>>} */
export const LOADERS = {
  async ours() {
    const { decode } = await loadPackage();
    return async (file) => (await decode(file)).data;
  },

  async peer() {
    const { ImageMagick, initializeImageMagick } = await import("@imagemagick/magick-wasm");
    const wasm = new URL(import.meta.resolve("@imagemagick/magick-wasm/magick.wasm"));
    await initializeImageMagick(wasm.protocol === "file:" ? await bytesAt(wasm) : wasm);
    return async (file) =>
      ImageMagick.read(file, (image) =>
        image.getPixels((pixels) => pixels.toByteArray(0, 0, image.width, image.height, "RGBA")),
      ) ?? new Uint8Array();
  },
};

/** @param {URL} url */
async function bytesAt(url) {
  if (url.protocol === "file:") return process.getBuiltinModule("node:fs").readFileSync(url);
  return new Uint8Array(await (await fetch(url)).arrayBuffer());
}

/** @type {Partial<Record<Contender, Decode>>} */
const loaded = {};
/** @type {Uint8Array} */
let file = new Uint8Array();
/** @type {Rgba} */
let result = file;

/** What a host is asked to do, one call at a time, so that it can be timed from outside. */
export const steps = {
  /** @param {string} name */
  async open(name) {
    file = await bytesAt(new URL(`../target/bench/${name}`, import.meta.url));
  },

  /** Makes the floor a copy of the latest result. */
  async keep() {
    const finished = result;
    loaded.floor = async () => finished.slice();
  },

  /** @param {Contender} contender */
  async run(contender) {
    if (contender !== "floor") loaded[contender] ??= await LOADERS[contender]();
    result = (await loaded[contender]?.(file)) ?? new Uint8Array();
  },

  async runAllFrames() {
    for await (const { data } of (await loadPackage()).frames(file)) result = data;
  },

  async digest() {
    const digest = await crypto.subtle.digest("SHA-256", Uint8Array.from(result));
    return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join(
      "",
    );
  },

  /** Frees earlier results now, rather than in the next contender's time. */
  async tidy() {
    result = new Uint8Array();
    globalThis.gc?.();
    await new Promise((resolve) => setTimeout(resolve, 30));
  },
};
