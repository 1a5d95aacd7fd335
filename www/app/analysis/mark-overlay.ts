// Draws the marks on pixels that have a `Finding`, such as NaN or clipping. At any zoom, a mark
// covers at least a few screen pixels.

import { type Cells, FINDING_KINDS, FINDINGS } from "../../engine/analysis/findings.ts";
import { overlap, type Point, type Rect } from "../../shared/geometry.ts";
import type { Camera } from "../../view/canvas/camera.ts";
import { MARK_COLORS } from "./marks.ts";

/** An area of the picture, divided into square cells of `side` pixels. */
export interface Grid {
  area: Rect;
  side: number;
}

/** The minimum side of a mark and the radius of a ring, in CSS pixels. */
const MIN_SIDE = 2;
const RING_RADIUS = 11;
/** If no more than this number of cells in view are marked, each also gets a ring around it. */
const MAX_RINGS = 24;

/**
 * Returns the grid that covers the view. Each cell starts at a multiple of the cell size, so that
 * panning does not make the marks shimmer.
 */
export function gridOver({ visible, zoom, density }: Camera): Grid {
  const side = Math.ceil((MIN_SIDE * density) / zoom);
  const left = visible.x % side;
  const top = visible.y % side;
  const { x, y, width, height } = visible;
  return { side, area: { x: x - left, y: y - top, width: width + left, height: height + top } };
}

export class MarkOverlay {
  readonly #grid: Grid;
  readonly #canvas: OffscreenCanvas;
  readonly #rings: { cell: Point; color: string }[] = [];

  constructor(grid: Grid, { width, height, bits }: Cells, mask: number) {
    this.#grid = grid;
    this.#canvas = new OffscreenCanvas(Math.max(1, width), Math.max(1, height));
    const image = new ImageData(this.#canvas.width, this.#canvas.height);
    const words = new Uint32Array(image.data.buffer);
    // The most severe finding is drawn last, on top.
    for (const kind of FINDING_KINDS.filter((one) => mask & FINDINGS[one]).reverse()) {
      const bit = FINDINGS[kind];
      const color = MARK_COLORS[kind];
      const marked: number[] = [];
      const [word = 0] = new Uint32Array(Uint8Array.of(...color, 255).buffer);
      for (let at = 0; at < bits.length; at++) {
        if (!((bits[at] ?? 0) & bit)) continue;
        words[at] = word;
        if (marked.length <= MAX_RINGS) marked.push(at);
      }
      for (const at of marked.length <= MAX_RINGS ? marked : [])
        this.#rings.push({
          cell: { x: at % width, y: Math.floor(at / width) },
          color: `rgb(${color})`,
        });
    }
    this.#canvas.getContext("2d")?.putImageData(image, 0, 0);
  }

  draw(context: CanvasRenderingContext2D, camera: Camera): void {
    const { area, side } = this.#grid;
    // Crop to the view, to keep the screen coordinates small if the user has zoomed in since the
    // marks were computed.
    const part = overlap(area, camera.visible);
    if (part.width === 0) return;
    const from = [part.x - area.x, part.y - area.y, part.width, part.height].map(
      (length) => length / side,
    );
    const { x, y, width, height } = camera.toScreen(part);
    context.imageSmoothingEnabled = false;
    context.drawImage(
      this.#canvas,
      ...(from as [number, number, number, number]),
      x,
      y,
      width,
      height,
    );
    if (camera.zoom >= RING_RADIUS * camera.density) return;
    for (const { cell, color } of this.#rings) {
      const box = camera.toScreen({
        x: area.x + cell.x * side,
        y: area.y + cell.y * side,
        width: side,
        height: side,
      });
      drawRing(context, box, color, camera.density);
    }
  }
}

/** Draws a coloured ring with a black outline, so that it is visible on any picture. */
function drawRing(
  context: CanvasRenderingContext2D,
  box: Rect,
  color: string,
  density: number,
): void {
  context.beginPath();
  context.arc(box.x + box.width / 2, box.y + box.height / 2, RING_RADIUS * density, 0, 2 * Math.PI);
  for (const [style, width] of [
    ["black", 6],
    [color, 4],
  ] as const) {
    context.strokeStyle = style;
    context.lineWidth = width * density;
    context.stroke();
  }
}
