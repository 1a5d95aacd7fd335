import type { TileAddress } from "../../engine/tiling.ts";
import type { Extent, Point } from "../../shared/geometry.ts";

export interface Tiles {
  id: number;
  tile(address: TileAddress, isDraft: boolean): Promise<ImageBitmap>;
  /**
   * Whether tiles are slow to render. If so, every scaled-down tile is first drawn as a quick
   * draft.
   */
  isSlow?: boolean;
}

/** A picture that is served as tiles. */
export type TileSource = Tiles & Extent;

/** Where pictures are painted. */
export interface PaintTarget {
  /**
   * Paints a picture whose pixels have the proportions `shape`, and resolves once it is painted.
   * `isArriving` means that it is still being decoded, so draft quality is enough.
   */
  show(source: TileSource, shape: Point, isArriving: boolean): Promise<void>;
  /** Called when there is no picture to display. */
  clear(): void;
}
