import { fullRect } from "../engine/surface.ts";
import { tileArea, tilesOver, topLevel } from "../engine/tiling.ts";
import { Pacer } from "../platform/pacer.ts";
import { type Point, type Size, stretched } from "../shared/geometry.ts";
import type { PaintTarget, TileSource } from "../view/canvas/paint-target.ts";

/** The largest canvas that every browser supports. A larger picture is scaled down to fit. */
const MAX_SIDE = 32_767;
const MAX_AREA = 4096 * 4096;

/** A canvas that holds the whole picture, and leaves scaling to CSS as an `<img>` does. */
export class FlatCanvas implements PaintTarget {
  readonly canvas = Object.assign(document.createElement("canvas"), { width: 0, height: 0 });
  #latest: object | undefined;

  async show(source: TileSource, shape: Point, isArriving: boolean): Promise<void> {
    const call = {};
    this.#latest = call;
    const natural = stretched(source, shape);
    let halvings = 0;
    while (!fitsCanvas(halved(natural, halvings))) halvings++;
    const level = isArriving ? Math.max(halvings, topLevel(source) - 1) : halvings;

    // Fetch every tile before drawing any, so that parts of two frames are never visible at once.
    const tiles = [];
    const pacer = new Pacer();
    try {
      for (const address of tilesOver(fullRect(source), level)) {
        await pacer.pause();
        // Fetching a tile fails only if a newer picture has replaced this one, so a failure just
        // ends the call.
        const bitmap = await source.tile(address, isArriving).catch(() => undefined);
        if (bitmap) tiles.push({ bitmap, area: tileArea(address, source) });
        if (!bitmap || call !== this.#latest) return;
      }
      const { width, height } = halved(natural, halvings);
      this.canvas.width = width;
      this.canvas.height = height;
      const context = this.canvas.getContext("2d");
      if (!context) return;
      context.imageSmoothingEnabled = false;
      const across = (x: number) => Math.round((x * width) / source.width);
      const down = (y: number) => Math.round((y * height) / source.height);
      for (const { bitmap, area } of tiles) {
        const x = across(area.x);
        const y = down(area.y);
        const right = across(area.x + area.width);
        const bottom = down(area.y + area.height);
        context.drawImage(bitmap, x, y, right - x, bottom - y);
      }
    } finally {
      for (const { bitmap } of tiles) bitmap.close();
    }
  }

  /** Does nothing, so that an animation with a damaged frame stays at its last good frame. */
  clear(): void {}

  /** Frees the canvas's memory, and abandons any `show` that is under way. */
  release(): void {
    this.#latest = undefined;
    this.canvas.height = 0;
    this.canvas.width = 0;
  }
}

function halved({ width, height }: Size, times: number): Size {
  return { width: Math.ceil(width / 2 ** times), height: Math.ceil(height / 2 ** times) };
}

function fitsCanvas({ width, height }: Size): boolean {
  return Math.max(width, height) <= MAX_SIDE && width * height <= MAX_AREA;
}
