import type { TileAddress } from "../../engine/tiling.ts";
import type { Extent, Point } from "../../shared/geometry.ts";

export interface Tiles {
  id: number;
  tile(address: TileAddress, isDraft: boolean): Promise<ImageBitmap>;
  /** Whether every reduced tile is worth a draft first. */
  isSlow?: boolean;
}

/** A picture that is handed out in tiles. */
export type TileSource = Tiles & Extent;

/** Where pictures are painted. */
export interface PaintTarget {
  /** Resolves when it shows. One that `isArriving` is still being decoded, and may be rough. */
  show(source: TileSource, shape: Point, isArriving: boolean): Promise<void>;
  /** There is no picture to show. */
  clear(): void;
}
