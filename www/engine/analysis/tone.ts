// Tone mapping: converts values to the 256 levels of a screen.

/** The black point and the white point: the values that are displayed as black and as white. */
export type ValueRange = [black: number, white: number];

/** The exposure settings, in the order in which they are applied. */
export interface Tone {
  points: ValueRange;
  /**
   * Each exposure stop doubles the linear light of an sRGB colour. It doubles any other value
   * itself.
   */
  stops: number;
  gamma: number;
}

/**
 * Maps a row of values to 8-bit levels. Writes them to every fourth byte of `levels`, starting at
 * index `first`.
 */
export type Curve = (row: Float64Array, levels: Uint8ClampedArray, first: number) => void;

/**
 * The lookup table is indexed by a value's square root, since the curves are steepest near black.
 */
const MAX_TABLE_INDEX = 1 << 14;

export const WHOLE_RANGE: ValueRange = [0, 1];

/** Returns the lowest and the highest value that the tone does not clip. */
export function clipLimitsOf(tone: Tone, isEncoded: boolean): ValueRange {
  const ends = [tone.points[0], whiteOf(tone, isEncoded)];
  return [Math.min(...ends), Math.max(...ends)];
}

/** Returns the lowest value that is displayed as white. `isEncoded` means that values are sRGB. */
export function whiteOf({ points: [black, white], stops }: Tone, isEncoded: boolean): number {
  if (stops === 0) return white;
  return black + (white - black) * (isEncoded ? srgbEncode(2 ** -stops) : 2 ** -stops);
}

export function curveOf(tone: Tone, isEncoded: boolean): Curve {
  const [black] = tone.points;
  const gain = 1 / (whiteOf(tone, isEncoded) - black);
  const changesLight = isEncoded && tone.stops !== 0;
  if (!changesLight && tone.gamma === 1) {
    return (row, levels, first) => {
      for (let at = 0; at < row.length; at++)
        levels[first + 4 * at] = ((row[at] ?? 0) - black) * gain * 255;
    };
  }
  const top = srgbEncode(2 ** -tone.stops);
  const factor = 2 ** tone.stops;
  const table = new Uint8ClampedArray(MAX_TABLE_INDEX + 1);
  for (let index = 0; index <= MAX_TABLE_INDEX; index++) {
    const fraction = (index / MAX_TABLE_INDEX) ** 2;
    const exposed = changesLight ? srgbEncode(linear(fraction * top) * factor) : fraction;
    table[index] = 255 * exposed ** (1 / tone.gamma);
  }
  return (row, levels, first) => {
    for (let at = 0; at < row.length; at++) {
      const fraction = ((row[at] ?? 0) - black) * gain;
      const index =
        fraction > 0 ? (Math.sqrt(Math.min(1, fraction)) * MAX_TABLE_INDEX + 0.5) | 0 : 0;
      levels[first + 4 * at] = table[index] ?? 0;
    }
  };
}

/** Encodes linear light with the sRGB transfer function, without clamping at 1. */
export function srgbEncode(light: number): number {
  return light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055;
}

function linear(srgbEncode: number): number {
  return srgbEncode <= 0.04045 ? srgbEncode / 12.92 : ((srgbEncode + 0.055) / 1.055) ** 2.4;
}
