import type { Pixels } from "../../lib/index.ts";
import { allocate } from "../../lib/internal.ts";
import type { Rect, Size } from "../../shared/geometry.ts";
import type { Frame } from "./container.ts";

/**
 * The canvas ("page") that an animation's frames are composed on. It keeps straight alpha. A
 * browser's own canvas premultiplies alpha, which would round the colours.
 */
export class AnimationCanvas {
  readonly #pixels: Pixels;

  constructor({ width, height }: Size) {
    this.#pixels = {
      width,
      height,
      data: new Uint8ClampedArray(allocate(width, height, 4).buffer),
    };
  }

  /**
   * Returns a copy of the canvas with this frame drawn on it. Then applies the frame's disposal
   * method, to prepare the canvas for the next frame.
   */
  show(frame: Frame, pixels: Pixels): Pixels {
    const page = this.#pixels;
    const { x, y } = frame;
    const width = Math.max(0, Math.min(pixels.width, page.width - x));
    const height = Math.max(0, Math.min(pixels.height, page.height - y));
    const area = { x, y, width, height };

    const composed = { ...page, data: page.data.slice() };
    for (let line = 0; line < height; line++) {
      const under = rowOf(composed, area, line);
      const over = rowOf(pixels, { ...area, x: 0, y: 0 }, line);
      if (frame.blends) blend(under, over);
      else under.set(over);
      if (frame.dispose === "keep") rowOf(page, area, line).set(under);
      if (frame.dispose === "clear") rowOf(page, area, line).fill(0);
    }
    return composed;
  }
}

function rowOf({ data, width }: Pixels, area: Rect, line: number): Uint8ClampedArray {
  const start = 4 * ((area.y + line) * width + area.x);
  return data.subarray(start, start + 4 * area.width);
}

/** Porter and Duff's "over", on straight alpha. */
function blend(under: Uint8ClampedArray, over: Uint8ClampedArray): void {
  for (let at = 0; at < under.length; at += 4) {
    const overWeight = over[at + 3] ?? 0;
    const underWeight = ((under[at + 3] ?? 0) * (255 - overWeight)) / 255;
    const alpha = overWeight + underWeight;
    // If both pixels are fully transparent, keep the colour of the upper one.
    const fraction = alpha === 0 ? 1 : overWeight / alpha;
    for (let color = at; color < at + 3; color++) {
      under[color] = (over[color] ?? 0) * fraction + (under[color] ?? 0) * (1 - fraction);
    }
    under[at + 3] = alpha;
  }
}
