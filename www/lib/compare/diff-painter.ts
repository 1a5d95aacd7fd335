// Paints the amplified difference as a picture.

import { Pacer } from "../../platform/pacer.ts";
import { allocate } from "../frame.ts";
import { amplificationFor, type Difference } from "./difference.ts";
import type { Lane } from "./lanes.ts";
import { NOT_FINITE } from "./tally.ts";
import type { DiffPicture } from "./types.ts";

const ALPHA = 3;
const FULL = 255;
/**
 * A temporary alpha value that marks a pixel whose difference is NaN or infinite. `finish` paints
 * such pixels white.
 */
const NOT_FINITE_ALPHA = 1;

/**
 * Paints a difference row by row. The amplification depends on the largest difference, which is
 * known only after the last row. So each row is amplified according to the largest difference so
 * far, and `finish` dims it to match the others.
 */
export class DiffPainter {
  readonly #difference: Difference;
  /** The differences to paint: one `Lane` each for red, green and blue, or a single grey one. */
  readonly #lanes: Lane[];
  readonly #data: Uint8ClampedArray<ArrayBuffer>;
  readonly #row: Float64Array;
  /** What each row's differences were multiplied by. */
  readonly #gains: Float64Array;

  /** `difference.area` must start at the picture's top left corner. */
  constructor(difference: Difference) {
    const { picture, area } = difference;
    this.#difference = difference;
    this.#lanes = difference.toValues(false).colors;
    this.#data = new Uint8ClampedArray(allocate(picture.width, picture.height, 4).buffer);
    this.#row = new Float64Array(area.width);
    this.#gains = new Float64Array(area.height);
  }

  /**
   * Paints row `y`. `largest` is the largest difference so far, and `marks` says which of the row's
   * pixels differ (see `Tally.addRow`).
   */
  addRow(y: number, largest: number, marks: Uint8Array | undefined): void {
    const row = this.#row;
    const pixels = this.#pixelsOfRow(y);
    const gain = 2 ** amplificationFor(largest);
    this.#gains[y] = gain;
    for (let color = 0; color < ALPHA; color++) {
      // A grey picture has only one `Lane`. Nothing is then read for green and blue, so `row` still
      // holds the grey values.
      this.#lanes[color]?.read({ x: 0, y }, 1, row);
      for (let x = 0; x < row.length; x++) pixels[4 * x + color] = FULL * gain * (row[x] ?? 0);
    }
    for (let x = 0; x < row.length; x++)
      pixels[4 * x + ALPHA] = marks?.[x] === NOT_FINITE ? NOT_FINITE_ALPHA : FULL;
  }

  async finish(frame: number, signal: AbortSignal | undefined): Promise<DiffPicture> {
    const { width, height } = this.#difference.picture;
    const gain = this.#gains.at(-1) ?? 1;
    let y = 0;
    await new Pacer(signal).repeat(() => {
      this.#finishRow(y, gain);
      return ++y < this.#gains.length;
    });
    return { width, height, data: this.#data, frame, gain };
  }

  #finishRow(y: number, gain: number): void {
    const pixels = this.#pixelsOfRow(y);
    const dimming = gain / (this.#gains[y] ?? gain);
    for (let start = 0; start < pixels.length; start += 4) {
      if (pixels[start + ALPHA] === NOT_FINITE_ALPHA) pixels.fill(FULL, start, start + 4);
      else if (dimming < 1)
        for (let at = start; at < start + ALPHA; at++) pixels[at] = (pixels[at] ?? 0) * dimming;
    }
  }

  #pixelsOfRow(y: number): Uint8ClampedArray {
    const start = 4 * y * this.#difference.picture.width;
    return this.#data.subarray(start, start + 4 * this.#row.length);
  }
}
