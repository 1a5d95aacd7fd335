// How values become the 256 levels of a screen.

/** The values that show as black and as white. */
export type Points = [black: number, white: number];

/** They apply in this order. */
export interface Tone {
  points: Points;
  /** Each doubles the light of a colour, or any other value. */
  stops: number;
  gamma: number;
}

/** Writes a row's levels to every fourth place of `levels`, from `first` on. */
export type Curve = (row: Float64Array, levels: Uint8ClampedArray, first: number) => void;

/** The table is indexed by square roots, since the curves are steepest near black. */
const MAX_TABLE_INDEX = 1 << 14;

export const WHOLE_RANGE: Points = [0, 1];

/** The lowest and the highest value that the tone does not clip. */
export function clipLimitsOf(tone: Tone, isEncoded: boolean): Points {
  const ends = [tone.points[0], whiteOf(tone, isEncoded)];
  return [Math.min(...ends), Math.max(...ends)];
}

/** The lowest value that shows as white. */
export function whiteOf({ points: [black, white], stops }: Tone, isEncoded: boolean): number {
  if (stops === 0) return white;
  return black + (white - black) * (isEncoded ? encoded(2 ** -stops) : 2 ** -stops);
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
  const top = encoded(2 ** -tone.stops);
  const factor = 2 ** tone.stops;
  const table = new Uint8ClampedArray(MAX_TABLE_INDEX + 1);
  for (let index = 0; index <= MAX_TABLE_INDEX; index++) {
    const fraction = (index / MAX_TABLE_INDEX) ** 2;
    const exposed = changesLight ? encoded(linear(fraction * top) * factor) : fraction;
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

/** The sRGB curve, which here goes on above 1. */
export function encoded(light: number): number {
  return light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055;
}

function linear(encoded: number): number {
  return encoded <= 0.04045 ? encoded / 12.92 : ((encoded + 0.055) / 1.055) ** 2.4;
}
