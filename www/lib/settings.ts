// Validates a caller's options, and turns them into the settings that the wasm takes.

import type { Limits, Options, PixelFormat } from "./types.ts";

/**
 * The reading options for any pixel format. `onStart` is omitted, since its type depends on the
 * format.
 */
export type ReadingOptions = Omit<Options<PixelFormat>, "onStart">;

const PIXEL_ARRAYS = { rgba8: Uint8ClampedArray, rgba16: Uint16Array, "rgba-float": Float32Array };

export const NO_LIMITS: Required<Limits> = {
  maxPixels: Infinity,
  maxBlankPixels: Infinity,
  maxFrames: Infinity,
  maxDecodedBytes: Infinity,
  maxHeaderBytes: Infinity,
  maxFields: Infinity,
  maxInfoBytes: Infinity,
  maxProfileBytes: Infinity,
  maxUnwrappedBytes: Infinity,
};

const LIMITS = Object.keys(NO_LIMITS);

const warned = new Set<string>();

export function pixelArray(options: ReadingOptions): (typeof PIXEL_ARRAYS)[PixelFormat] {
  return PIXEL_ARRAYS[checkedPixelFormat(options)];
}

function checkedPixelFormat({ pixelFormat = "rgba8" }: ReadingOptions): PixelFormat {
  if (Object.hasOwn(PIXEL_ARRAYS, pixelFormat)) return pixelFormat;
  throw new RangeError(`pixelFormat must be one of ${Object.keys(PIXEL_ARRAYS).join(", ")}`);
}

export function toSettings(options: ReadingOptions): object {
  const { partial, coalesce, icc, orient, firstEdition, details, limits = {} } = options;
  for (const [name, limit] of Object.entries(limits)) {
    if (limit !== undefined && !(typeof limit === "number" && limit >= 0)) {
      throw new RangeError(`limits.${name} must be a number, 0 or more`);
    }
    if (!LIMITS.includes(name)) {
      warnOnce(`limits.${name} is ignored: the limits are ${LIMITS.join(", ")}`);
    }
  }
  for (const name of LIMITS) {
    // `Object` is needed because `files.map(decode)` passes the array index as the options.
    if (name in Object(options)) warnOnce(`${name} is ignored: it belongs inside limits`);
  }
  const switches = { partial, coalesce, icc, orient, firstEdition, details };
  return { ...limits, ...switches, pixelFormat: checkedPixelFormat(options) };
}

/**
 * Logs each distinct warning once. It does not throw, because earlier releases accepted misspelt
 * limits.
 */
function warnOnce(warning: string): void {
  if (!warned.has(warning)) console.warn(`pixelrelic: ${warning}`);
  warned.add(warning);
}
