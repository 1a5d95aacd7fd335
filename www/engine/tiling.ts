// Browsers limit the size of a canvas, so a picture is served as square tiles. Each level of tiles
// has half the resolution of the level below.

import type { Rect, Size } from "../shared/geometry.ts";

const TILE_SIDE = 512;
export const TILE_BYTES = 4 * TILE_SIDE * TILE_SIDE;

export interface TileAddress {
  /** The tile is scaled down by a factor of 2 ** level. */
  level: number;
  column: number;
  row: number;
}

/** The part of the picture that a tile shows. */
export function tileArea({ level, column, row }: TileAddress, picture: Size): Rect {
  const side = TILE_SIDE * 2 ** level;
  const x = column * side;
  const y = row * side;
  return {
    x,
    y,
    width: Math.min(side, picture.width - x),
    height: Math.min(side, picture.height - y),
  };
}

/** The level at which one tile shows the whole picture. */
export function topLevel({ width, height }: Size): number {
  return Math.max(0, Math.ceil(Math.log2(Math.max(width, height) / TILE_SIDE)));
}

export function tilesOver(area: Rect, level: number): TileAddress[] {
  const side = TILE_SIDE * 2 ** level;
  const tiles: TileAddress[] = [];
  if (area.width <= 0 || area.height <= 0) return tiles;
  for (let row = Math.floor(area.y / side); row * side < area.y + area.height; row++) {
    for (let column = Math.floor(area.x / side); column * side < area.x + area.width; column++) {
      tiles.push({ level, column, row });
    }
  }
  return tiles;
}
