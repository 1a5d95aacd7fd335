// Loads the built package. Its types are taken from the source, so that tsc can check the
// benchmarks without a build.

/** @typedef {typeof import("../www/lib/index.ts")} Package */

/**
 * @param {string} [specifier]
 * @returns {Promise<Package>}
 */
export function loadPackage(specifier = "pixelrelic") {
  return import(specifier);
}
