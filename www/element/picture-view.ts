// Paints a picture on a canvas, and sizes that to the space it has.

import type { Pixels } from "./reduce.ts";

const MAX_ENLARGEMENT = 8;
/** A strip of glyphs scrolls rather than shrink to a hairline. */
const LEAST_THICKNESS = 32;

export class PictureView {
  readonly #canvas: HTMLCanvasElement;
  #space = new DOMRectReadOnly();

  constructor(stage: HTMLElement, canvas: HTMLCanvasElement) {
    this.#canvas = canvas;
    new ResizeObserver(([entry]) => {
      this.#space = entry?.contentRect ?? this.#space;
      this.#fit();
    }).observe(stage);
  }

  show({ width, height, data }: Pixels, label: string): void {
    Object.assign(this.#canvas, { width, height, hidden: false, ariaLabel: label });
    this.#canvas.getContext("2d")?.putImageData(new ImageData(data, width, height), 0, 0);
    this.#fit();
  }

  clear(): void {
    Object.assign(this.#canvas, { width: 0, height: 0, hidden: true });
  }

  #fit(): void {
    const { width, height, style } = this.#canvas;
    if (width === 0) return;
    const fitting = Math.min(this.#space.width / width, this.#space.height / height);
    const legible = Math.min(1, LEAST_THICKNESS / Math.min(width, height));
    // In device pixels, where only a whole factor keeps every pixel the same size.
    let scale = Math.min(Math.max(fitting, legible), MAX_ENLARGEMENT) * devicePixelRatio;
    if (scale >= 1) scale = Math.floor(scale);
    style.width = `${(width * scale) / devicePixelRatio}px`;
    style.height = `${(height * scale) / devicePixelRatio}px`;
    style.imageRendering = scale >= 1 ? "pixelated" : "auto";
  }
}
