// Checks the types of `encode`'s options. What their values mean is for the wasm to say.

import type { EncodeOptions } from "./types.ts";

type Check = [expected: string, passes: (value: unknown) => boolean];

const TEXT: Check = ["a string", (value) => typeof value === "string"];
const SWITCH: Check = ["true or false", (value) => typeof value === "boolean"];
const COLOR: Check = [
  "three whole numbers from 0 to 255",
  (value) =>
    Array.isArray(value) &&
    value.length === 3 &&
    value.every((level) => Number.isInteger(level) && level >= 0 && level <= 255),
];

const CHECKS = {
  chan: TEXT,
  compressed: SWITCH,
  type: TEXT,
  compression: TEXT,
  dither: SWITCH,
  background: COLOR,
};

const TAKEN: Record<EncodeOptions["format"], string[]> = {
  plan9: ["chan", "compressed", "dither", "background"],
  picfile: ["type", "chan", "dither", "background"],
  miff: ["compression"],
};

/** Gives a copy, so that nothing unchecked can reach the wasm. */
export function checkedOptions(options: EncodeOptions): object {
  const given: Record<string, unknown> = Object(options);
  const format = `${given.format}` as EncodeOptions["format"];
  if (!Object.hasOwn(TAKEN, format)) {
    throw new RangeError(`format must be one of ${Object.keys(TAKEN).join(", ")}`);
  }
  const checked: Record<string, unknown> = { format };
  for (const [name, [expected, passes]] of Object.entries(CHECKS)) {
    const value = given[name];
    if (value === undefined) continue;
    if (!TAKEN[format].includes(name)) {
      throw new RangeError(`${format} has no option ${name}; it takes ${TAKEN[format].join(", ")}`);
    }
    if (!passes(value)) throw new TypeError(`${name} must be ${expected}`);
    checked[name] = value;
  }
  return checked;
}
