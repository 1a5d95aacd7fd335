// Points and rectangles, in pixels.

/** A pixel's place, counted from 0 at the top left. */
export interface Point {
  /** The column. */
  x: number;
  /** The row. */
  y: number;
}

/** A picture's size. */
export interface Size {
  /** Columns. */
  width: number;
  /** Rows. */
  height: number;
}

/** A rectangle, by its top left pixel and its size. */
export type Rect = Point & Size;

/** The result is empty if the rectangles lie apart. */
export function overlap(one: Rect, other: Rect): Rect {
  const x = Math.max(one.x, other.x);
  const y = Math.max(one.y, other.y);
  const width = Math.min(one.x + one.width, other.x + other.width) - x;
  const height = Math.min(one.y + one.height, other.y + other.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : { x, y, width: 0, height: 0 };
}

/** Whether the widths are equal, and the heights. */
export function isSameSize(one: Size, other: Size): boolean {
  return one.width === other.width && one.height === other.height;
}
