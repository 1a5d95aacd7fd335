// Checks the types of `encode`'s options. The wasm validates their values.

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

export const OPTIONS_BY_FORMAT: Record<string, string[]> = {
  plan9: ["chan", "compressed", "dither", "background"],
  picfile: ["type", "chan", "dither", "background"],
  miff: ["compression"],
};

/**
 * Validates the options and returns a copy, so that nothing unchecked can reach the wasm. `formats`
 * lists the options that each format accepts.
 */
export function checkedOptions(options: object, formats = OPTIONS_BY_FORMAT): object {
  const given: Record<string, unknown> = Object(options);
  const format = `${given.format}`;
  const accepted = Object.hasOwn(formats, format) && formats[format];
  if (!accepted) throw new RangeError(`format must be one of ${Object.keys(formats).join(", ")}`);
  const checked: Record<string, unknown> = { format };
  for (const [name, [expected, passes]] of Object.entries(CHECKS)) {
    const value = given[name];
    if (value === undefined) continue;
    if (!accepted.includes(name)) {
      throw new RangeError(
        `${format} has no option ${name}; it takes ${accepted.join(", ") || "none"}`,
      );
    }
    if (!passes(value)) throw new TypeError(`${name} must be ${expected}`);
    checked[name] = value;
  }
  return checked;
}
