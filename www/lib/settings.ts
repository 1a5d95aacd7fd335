// From a caller's options to what the wasm takes.

import type { Limits, Options } from "./types.ts";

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

export function toSettings(options: Options): object {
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
    // `files.map(decode)` passes a number for the options.
    if (name in Object(options)) warnOnce(`${name} is ignored: it belongs inside limits`);
  }
  return { ...limits, partial, coalesce, icc, orient, firstEdition, details };
}

/** An error would break programs that run today, and silence would leave them unguarded. */
function warnOnce(warning: string): void {
  if (!warned.has(warning)) console.warn(`pixelrelic: ${warning}`);
  warned.add(warning);
}
