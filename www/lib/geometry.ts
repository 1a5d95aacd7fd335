// Points and rectangles, in pixels.

/** A pixel's position, counted from 0 at the top left. */
export interface Point {
  /** The column. */
  x: number;
  /** The row. */
  y: number;
}

/** A picture's size. */
export interface Size {
  /** The width in pixels. */
  width: number;
  /** The height in pixels. */
  height: number;
}

/** A rectangle, by its top left pixel and its size. */
export type Rect = Point & Size;

/** Returns the intersection of two rectangles. Its size is 0 by 0 if they do not overlap. */
export function overlap(one: Rect, other: Rect): Rect {
  const x = Math.max(one.x, other.x);
  const y = Math.max(one.y, other.y);
  const width = Math.min(one.x + one.width, other.x + other.width) - x;
  const height = Math.min(one.y + one.height, other.y + other.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : { x, y, width: 0, height: 0 };
}

/** Whether two sizes have the same width and the same height. */
export function isSameSize(one: Size, other: Size): boolean {
  return one.width === other.width && one.height === other.height;
}
