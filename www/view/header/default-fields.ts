// The MIFF keys that ImageMagick and GraphicsMagick write even when they have default values.

import type { Field, FrameInfo } from "../../lib/index.ts";

/** The default value of each key. The colour keys have the values of sRGB. */
const DEFAULT_VALUES = new Map(
  Object.entries({
    id: /^ImageMagick$/,
    version: /^1\.0$/,
    class: /^DirectClass$/i,
    colors: /^0$/,
    matte: /^False$/i,
    "alpha-trait": /^Undefined$/i,
    "number-meta-channels": /^0$/,
    "channel-mask": /^0x0*7ffffff$/i,
    compression: /^(None|Undefined)$/i,
    quality: /^0$/,
    orientation: /^(TopLeft|Undefined)$/i,
    units: /^Undefined$/i,
    scene: /^0$/,
    delay: /^0$/,
    iterations: /^0$/,
    "ticks-per-second": /^100$/,
    dispose: /^Undefined$/i,
    "rendering-intent": /^Perceptual$/i,
    gamma: /^0\.4545\d*$/,
    "red-primary": /^0\.64,0\.33$/,
    "green-primary": /^0\.3,0\.6$/,
    "blue-primary": /^0\.15,0\.06$/,
    "white-point": /^0\.3127,0\.329$/,
  }),
);

/**
 * Returns the fields of a MIFF frame that have default values. A repeated key is never included.
 */
export function defaultFieldsOf({ fields, width, height }: FrameInfo): Set<Field> {
  const counts = new Map<string, number>();
  const keyOf = ({ name }: Field) => name.toLowerCase();
  for (const field of fields) counts.set(keyOf(field), (counts.get(keyOf(field)) ?? 0) + 1);
  const isDefault = (field: Field) =>
    keyOf(field) === "page"
      ? field.value === `${width}x${height}+0+0`
      : DEFAULT_VALUES.get(keyOf(field))?.test(field.value);
  return new Set(fields.filter((field) => counts.get(keyOf(field)) === 1 && isDefault(field)));
}
