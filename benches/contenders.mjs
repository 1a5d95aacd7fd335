// The decoders that are timed: "ours", the "peer" (magick-wasm), and the "floor" (a plain copy of
// the result). This module runs both in Node and in a page.
//
// Most of the floor's time is the operating system mapping new memory, which any decoder pays for
// its result. Node sometimes reuses memory that is already mapped, which halves the floor there.

import { loadPackage } from "./package.mjs";
import { srgbProfile } from "./profiles.mjs";

/** @typedef {Uint8Array | Uint8ClampedArray | Uint16Array | Float32Array} Result */
/** @typedef {"ours" | "peer" | "floor"} Contender */

/**
 * What to produce from a file. "space", "profile" and "upright" all produce 8-bit RGBA. Each names
 * an extra step that magick-wasm needs: converting the colour space, applying the ICC profile, or
 * applying the orientation.
 * @typedef {"space" | "profile" | "upright" | "png" | "rgba16" | "rgba-float"} Job
 */

/** @typedef {(file: Uint8Array, job?: Job) => Promise<Result>} Work */

/** @type {Record<"ours" | "peer", () => Promise<Work>>} */
export const LOADERS = {
  async ours() {
    const { convert, decode } = await loadPackage();
    return async (file, job) => {
      if (job === "png") return (await convert(file, { format: "png" })).bytes;
      const pixelFormat = job === "rgba16" || job === "rgba-float" ? job : "rgba8";
      return (await decode(file, { pixelFormat })).data;
    };
  },

  async peer() {
    const magick = await import("@imagemagick/magick-wasm");
    const wasm = new URL(import.meta.resolve("@imagemagick/magick-wasm/magick.wasm"));
    await magick.initializeImageMagick(wasm.protocol === "file:" ? await bytesAt(wasm) : wasm);
    return async (file, job) =>
      magick.ImageMagick.read(file, (image) => {
        if (job === "png") return image.write(magick.MagickFormat.Png, (png) => png.slice());
        if (job === "space") image.colorSpace = magick.ColorSpace.sRGB;
        if (job === "profile") image.transformColorSpace(new magick.ColorProfile(srgbProfile()));
        if (job === "upright") image.autoOrient();
        const { width, height } = image;
        return image.getPixels((pixels) => pixels.toByteArray(0, 0, width, height, "RGBA"));
      }) ?? new Uint8Array();
  },
};

/** @param {URL} url */
async function bytesAt(url) {
  if (url.protocol === "file:") return process.getBuiltinModule("node:fs").readFileSync(url);
  return new Uint8Array(await (await fetch(url)).arrayBuffer());
}

/** @type {Partial<Record<Contender, Work>>} */
const loaded = {};
/** @type {Uint8Array} */
let file = new Uint8Array();
/** @type {Job | undefined} */
let job;
/** @type {Result} */
let result = file;
/** @type {Result} */
let kept = file;

/** Returns the latest result as 8-bit RGBA. */
async function levels() {
  if (result instanceof Uint16Array) return Uint8ClampedArray.from(result, (word) => word / 257);
  if (result instanceof Float32Array) return Uint8ClampedArray.from(result, (unit) => unit * 255);
  if (job !== "png") return Uint8Array.from(result);
  const { convert, decode } = await loadPackage();
  return (await decode((await convert(new Uint8Array(result), { format: "miff" })).bytes)).data;
}

/**
 * The steps that a host (Node or Chromium) runs. Each is a separate call, so that it can be timed
 * from outside.
 */
export const steps = {
  /** @param {string} name */
  async open(name) {
    file = await bytesAt(new URL(`../target/bench/${name}`, import.meta.url));
  },

  /** @param {Job} [next] */
  async choose(next) {
    job = next ?? undefined;
  },

  /**
   * Keeps the latest result. The "floor" contender copies it, and later results are compared with
   * it.
   */
  async keep() {
    kept = result;
    loaded.floor = async () => kept.slice();
  },

  /** @param {Contender} contender */
  async run(contender) {
    if (contender !== "floor") loaded[contender] ??= await LOADERS[contender]();
    result = (await loaded[contender]?.(file, job)) ?? new Uint8Array();
  },

  async runAllFrames() {
    for await (const { data } of (await loadPackage()).frames(file)) result = data;
  },

  async digest() {
    const digest = await crypto.subtle.digest("SHA-256", await levels());
    return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join(
      "",
    );
  },

  /** Returns the mean absolute difference between the latest result and the kept one. */
  async distance() {
    let sum = 0;
    for (let at = 0; at < kept.length; at++) sum += Math.abs(Number(kept[at]) - Number(result[at]));
    return sum / kept.length;
  },

  /** Returns the size of the kept result divided by that of the latest. */
  async sizeRatio() {
    return kept.length / result.length;
  },

  /**
   * Frees earlier results now, so that the next contender's time does not include collecting them.
   */
  async collectGarbage() {
    result = new Uint8Array();
    globalThis.gc?.();
    await new Promise((resolve) => setTimeout(resolve, 30));
  },
};
