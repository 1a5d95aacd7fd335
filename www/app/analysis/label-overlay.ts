// Draws each pixel's values as text inside the pixel.

import type { ChannelKind } from "../../lib/index.ts";
import type { Camera } from "../../view/canvas/camera.ts";
import type { Labels } from "./service.ts";

/** The range of font sizes, in CSS pixels. */
const MIN_FONT_SIZE = 8;
const MAX_FONT_SIZE = 13;
/** A letter's width and a line's height, as multiples of the font size. */
const LETTER_WIDTH = 0.62;
const LINE_HEIGHT = 1.2;
/** The colour behind the text, which makes it readable on any pixel. */
const BACKDROP = "rgb(0 0 0 / 0.7)";
const TINTS: Partial<Record<ChannelKind, string>> = {
  red: "#ffb3b3",
  green: "#a8f0b4",
  blue: "#b0d0ff",
};

/** Draws the labels if every value fits inside its pixel, and otherwise draws nothing. */
export function drawLabels(
  context: CanvasRenderingContext2D,
  camera: Camera,
  { area, lanes }: Labels,
): void {
  const longest = lanes
    .flatMap(({ texts }) => texts)
    .reduce((max, { length }) => Math.max(max, length), 1);
  const room = Math.max((longest + 1) * LETTER_WIDTH, (lanes.length + 0.5) * LINE_HEIGHT);
  const size = Math.min(MAX_FONT_SIZE * camera.density, camera.zoom / room);
  if (size < MIN_FONT_SIZE * camera.density) return;
  context.font = `${size}px ui-monospace, monospace`;
  context.textAlign = "center";
  context.textBaseline = "middle";
  const lineHeight = LINE_HEIGHT * size;
  for (let at = 0; at < area.width * area.height; at++) {
    const pixel = { x: area.x + (at % area.width), y: area.y + Math.floor(at / area.width) };
    const { x, y, width, height } = camera.toScreen({ ...pixel, width: 1, height: 1 });
    const middle = x + width / 2;
    const top = y + (height - lanes.length * lineHeight) / 2;
    const letters = Math.max(...lanes.map(({ texts }) => texts[at]?.length ?? 0));
    const backdropWidth = (letters + 0.5) * LETTER_WIDTH * size;
    context.fillStyle = BACKDROP;
    context.fillRect(middle - backdropWidth / 2, top, backdropWidth, lanes.length * lineHeight);
    for (const [line, { kind, texts }] of lanes.entries()) {
      context.fillStyle = (kind && TINTS[kind]) ?? "white";
      context.fillText(texts[at] ?? "", middle, top + (line + 0.5) * lineHeight);
    }
  }
}
