// Draws the background under the picture, and the pixel grid and marks over it.

import { fullRect } from "../../engine/surface.ts";
import type { Rect } from "../../shared/geometry.ts";
import type { Camera } from "./camera.ts";

export const BACKGROUNDS = ["checker", "black", "white"] as const;
export type Background = (typeof BACKGROUNDS)[number];

/** The side of a checkerboard square, in CSS pixels. */
const CHECK_SIDE = 8;
/** The grid appears once a picture pixel is this many CSS pixels across. */
export const MIN_GRID_CELL = 12;
const HAIRLINE = "rgb(128 128 128 / 0.4)";

export function drawBackground(
  context: CanvasRenderingContext2D,
  camera: Camera,
  background: Background,
): void {
  const { width, height } = camera.viewport;
  if (background !== "checker") {
    context.fillStyle = background;
    context.fillRect(0, 0, width, height);
  }
  if (camera.visible.width === 0) return;
  const shown = camera.toScreen(camera.visible);
  outline(context, shown, 1, HAIRLINE);
  if (background === "checker") {
    context.fillStyle =
      checker(context, Math.max(1, Math.round(CHECK_SIDE * camera.density))) ?? "white";
    context.fillRect(shown.x, shown.y, shown.width, shown.height);
  }
}

export function drawGrid(context: CanvasRenderingContext2D, camera: Camera): void {
  if (camera.zoom < MIN_GRID_CELL * camera.density) return;
  const { visible } = camera;
  const shown = camera.toScreen(visible);
  context.beginPath();
  for (let x = visible.x + 1; x < visible.x + visible.width; x++) {
    context.rect(camera.toScreen({ ...fullRect(visible), x }).x, shown.y, 1, shown.height);
  }
  for (let y = visible.y + 1; y < visible.y + visible.height; y++) {
    context.rect(shown.x, camera.toScreen({ ...fullRect(visible), y }).y, shown.width, 1);
  }
  context.fillStyle = HAIRLINE;
  context.fill();
}

/** Outlines a rectangle in two colours, so that the outline is visible on any picture. */
export function drawMark(context: CanvasRenderingContext2D, camera: Camera, rect: Rect): void {
  const unit = Math.ceil(camera.density);
  outline(context, camera.toScreen(rect), 3 * unit, "black");
  outline(context, camera.toScreen(rect), 2 * unit, "#ffd23f");
}

/** Strokes a border that lies wholly outside the rectangle. */
function outline(
  context: CanvasRenderingContext2D,
  { x, y, width, height }: Rect,
  thickness: number,
  color: string,
): void {
  context.lineWidth = thickness;
  context.strokeStyle = color;
  context.strokeRect(x - thickness / 2, y - thickness / 2, width + thickness, height + thickness);
}

function checker(context: CanvasRenderingContext2D, side: number): CanvasPattern | null {
  const tile = new OffscreenCanvas(2 * side, 2 * side);
  const pen = tile.getContext("2d");
  if (!pen) return null;
  pen.fillStyle = "white";
  pen.fillRect(0, 0, 2 * side, 2 * side);
  pen.fillStyle = "#ccc";
  pen.fillRect(side, 0, side, side);
  pen.fillRect(0, side, side, side);
  return context.createPattern(tile, "repeat");
}
