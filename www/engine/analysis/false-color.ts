/**
 * The evenly spaced colours of the false-colour ramp. Each is lighter than the one before, so that
 * their order is visible without colour vision.
 */
export const FALSE_COLORS = [
  [40, 14, 84],
  [56, 84, 148],
  [30, 142, 140],
  [96, 196, 92],
  [250, 240, 80],
] as const;

/** The red, green and blue of each of the 256 levels. */
const RAMP = Uint8ClampedArray.from({ length: 3 * 256 }, (_, at) => {
  const position = (Math.floor(at / 3) / 255) * (FALSE_COLORS.length - 1);
  const channel = at % 3;
  const [from = 0, to = from] = FALSE_COLORS.slice(Math.floor(position)).map(
    (color) => color[channel],
  );
  return from + (to - from) * (position % 1);
});

/**
 * Replaces each pixel's colour with the ramp's colour for the level in its red channel. A pixel
 * whose value is NaN becomes black, which is not in the ramp.
 */
export function colorByLevel(pixels: Uint8ClampedArray, values: Float64Array): void {
  for (let at = 0; at < values.length; at++) {
    const entry = 3 * (pixels[4 * at] ?? 0);
    const isNumber = !Number.isNaN(values[at]);
    for (let channel = 0; channel < 3; channel++)
      pixels[4 * at + channel] = isNumber ? (RAMP[entry + channel] ?? 0) : 0;
  }
}
