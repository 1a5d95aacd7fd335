// Points and rectangles, and conversions between displayed and stored coordinates.

import type { FrameInfo } from "../lib/index.ts";
import { isSameSize, overlap, type Point, type Rect, type Size } from "../lib/internal.ts";

export { isSameSize, overlap, type Point, type Rect, type Size };

/** A displayed picture's size, with the orientation and offset that were applied to its frame. */
export interface Placement extends Size {
  orientation: number;
  /** The frame's position on the canvas (page) that it is composed on. */
  offset: Point;
}

/**
 * A displayed picture's size, and where the point (0, 0) of the file's own coordinates lies in that
 * picture.
 */
export interface Extent extends Size {
  origin: Point;
}

/**
 * A pixel whose aspect ratio is this close to 1 counts as square, since resolutions are rounded.
 */
const SQUARE_TOLERANCE = 0.01;
const MAX_STRETCH = 16;

export const SQUARE: Point = { x: 1, y: 1 };

export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(max, value));
}

export function contains(rect: Size & Partial<Point>, point: Point): boolean {
  const x = point.x - (rect.x ?? 0);
  const y = point.y - (rect.y ?? 0);
  return x >= 0 && y >= 0 && x < rect.width && y < rect.height;
}

/** Whether two extents have the same size and origin. */
export function coincide(one: Extent, other: Extent): boolean {
  const isSameOrigin = one.origin.x === other.origin.x && one.origin.y === other.origin.y;
  return isSameOrigin && isSameSize(one, other);
}

/** Returns the file's own coordinates of a frame's first stored pixel. */
export function cornerOf({ origin, page }: FrameInfo): Point {
  return origin ?? page ?? { x: 0, y: 0 };
}

export function placementOf(
  { width, height, info: { orientation = 1, page } }: Size & { info: FrameInfo },
  isComposed: boolean,
): Placement {
  const offset = isComposed && page ? { x: page.x, y: page.y } : { x: 0, y: 0 };
  return { width, height, orientation, offset };
}

export function extentOf(placement: Placement, info: FrameInfo): Extent {
  const origin = fromFileCoordinates({ x: 0, y: 0 }, { ...placement, info });
  return { width: placement.width, height: placement.height, origin };
}

/** Whether an EXIF orientation exchanges width and height, as 5 to 8 do. */
export function swapsAxes(orientation = 1): boolean {
  return orientation >= 5;
}

/**
 * Returns the stored pixel that is displayed at `point`. If the frame is composed on a larger
 * canvas, the result may lie outside the frame.
 */
export function toStored(point: Point, placement: Placement): Point {
  const { x, y } = swap(mirror({ ...point, width: 1, height: 1 }, placement), placement);
  return { x: x - placement.offset.x, y: y - placement.offset.y };
}

/** Converts a rectangle of stored pixels to displayed coordinates. */
export function toShown(rect: Rect, placement: Placement): Rect {
  const onPage = { ...rect, x: rect.x + placement.offset.x, y: rect.y + placement.offset.y };
  return mirror(swap(onPage, placement), placement);
}

/** Returns the file's own coordinates of the pixel that is displayed at `point`. */
export function toFileCoordinates(point: Point, shown: Placement & { info: FrameInfo }): Point {
  const stored = toStored(point, shown);
  const corner = cornerOf(shown.info);
  return { x: stored.x + corner.x, y: stored.y + corner.y };
}

/** Converts a position in the file's own coordinates to displayed coordinates. */
export function fromFileCoordinates(
  position: Point,
  shown: Placement & { info: FrameInfo },
): Point {
  const corner = cornerOf(shown.info);
  const stored = { x: position.x - corner.x, y: position.y - corner.y, width: 1, height: 1 };
  const { x, y } = toShown(stored, shown);
  return { x, y };
}

/** Returns the proportions of a displayed pixel, with the shorter side as 1. */
export function pixelShape({ resolution, orientation }: FrameInfo): Point {
  const ratio = resolution ? resolution.x / resolution.y : 1;
  if (!(ratio > 0) || Math.abs(ratio - 1) < SQUARE_TOLERANCE) return SQUARE;
  const tallness = swapsAxes(orientation) ? 1 / ratio : ratio;
  return { x: clamp(1 / tallness, 1, MAX_STRETCH), y: clamp(tallness, 1, MAX_STRETCH) };
}

/** Returns the display size of a picture whose pixels have this shape. */
export function stretched({ width, height }: Size, shape: Point): Size {
  return { width: Math.round(width * shape.x), height: Math.round(height * shape.y) };
}

function swap(rect: Rect, { orientation }: Placement): Rect {
  const { x, y, width, height } = rect;
  return swapsAxes(orientation) ? { x: y, y: x, width: height, height: width } : rect;
}

/** Applies an EXIF orientation's mirroring, along the axes of the displayed picture. */
function mirror(rect: Rect, { orientation, width, height }: Placement): Rect {
  return {
    ...rect,
    x: [2, 3, 6, 7].includes(orientation) ? width - rect.x - rect.width : rect.x,
    y: [3, 4, 7, 8].includes(orientation) ? height - rect.y - rect.height : rect.y,
  };
}
