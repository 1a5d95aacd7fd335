// Converts full-precision values to 8-bit RGBA for display.

import type { Pixels } from "../../lib/index.ts";
import { computedLane, type Lane, scratchRow } from "../../lib/internal.ts";
import type { Point, Rect } from "../../shared/geometry.ts";
import { shrink } from "../shrink.ts";
import { fullRect } from "../surface.ts";
import { colorByLevel } from "./false-color.ts";
import { type Curve, curveOf, type Tone } from "./tone.ts";
import { eachRow, type PaintedValues } from "./values.ts";

export interface Display extends Tone {
  /** Whether to map values to the false-colour ramp. Several colour channels are averaged first. */
  isFalseColor: boolean;
}

/** How many output rows are averaged at a time. This bounds the temporary memory. */
const STRIP_ROWS = 16;

/** Paints values that have either three colour channels (red, green and blue) or one (grey). */
export class Painter {
  readonly #values: PaintedValues;
  readonly #curve: Curve;
  readonly #isFalseColor: boolean;

  constructor(values: PaintedValues, display: Display) {
    this.#values = display.isFalseColor ? { ...values, colors: [meanOf(values.colors)] } : values;
    this.#isFalseColor = display.isFalseColor;
    this.#curve = curveOf(display, values.isEncoded ?? false);
  }

  /** Paints every `stride`th pixel of an area, in both directions. */
  async sampled(area: Rect, stride = 1): Promise<Pixels> {
    const pixels = blankPixels(area, stride);
    const row = new Float64Array(pixels.width);
    const length = 4 * pixels.width;
    const paintRow = (start: Point, line: number) =>
      this.#paintRow(start, stride, row, pixels.data.subarray(line * length, (line + 1) * length));
    await eachRow(area, paintRow, stride);
    return pixels;
  }

  /** Paints an area reduced by `factor`, averaging each square of `factor` × `factor` pixels. */
  async averaged(area: Rect, factor: number): Promise<Pixels> {
    if (factor === 1) return this.sampled(area);
    const pixels = blankPixels(area, factor);
    for (let line = 0; line < pixels.height; line += STRIP_ROWS) {
      const height = Math.min(STRIP_ROWS * factor, area.height - line * factor);
      const strip = await this.sampled({ ...area, y: area.y + line * factor, height });
      pixels.data.set((await shrink(strip, fullRect(strip), factor)).data, 4 * line * pixels.width);
    }
    return pixels;
  }

  #paintRow(start: Point, stride: number, row: Float64Array, target: Uint8ClampedArray): void {
    const { colors, alpha } = this.#values;
    for (const [index, lane] of colors.entries()) {
      lane.read(start, stride, row);
      this.#curve(row, target, index);
    }
    if (this.#isFalseColor) colorByLevel(target, row);
    else if (colors.length === 1) copyRedToGreenAndBlue(target);
    alpha?.read(start, stride, row);
    for (let at = 0; at < row.length; at++) target[4 * at + 3] = alpha ? 255 * (row[at] ?? 0) : 255;
  }
}

function blankPixels(area: Rect, factor: number): Pixels {
  const width = Math.ceil(area.width / factor);
  const height = Math.ceil(area.height / factor);
  return { width, height, data: new Uint8ClampedArray(4 * width * height) };
}

function copyRedToGreenAndBlue(pixels: Uint8ClampedArray): void {
  for (let at = 0; at < pixels.length; at += 4) {
    const red = pixels[at] ?? 0;
    pixels[at + 1] = red;
    pixels[at + 2] = red;
  }
}

function meanOf(lanes: Lane[]): Lane {
  const spare = scratchRow();
  return computedLane((start, stride, row) => {
    const own = spare(row.length);
    row.fill(0);
    for (const lane of lanes) {
      lane.read(start, stride, own);
      for (let at = 0; at < row.length; at++)
        row[at] = (row[at] ?? 0) + (own[at] ?? 0) / lanes.length;
    }
  });
}
