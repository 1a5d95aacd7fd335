// Loads the built package, typed from its source so that tsc needs no build.

/** @typedef {typeof import("../www/lib/index.ts")} Package */

/**
 * @param {string} [specifier]
 * @returns {Promise<Package>}
 */
export function loadPackage(specifier = "pixelrelic") {
  return import(specifier);
}
