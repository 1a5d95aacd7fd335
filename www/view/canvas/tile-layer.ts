import { type TileAddress, tileArea, tilesOver, topLevel } from "../../engine/tiling.ts";
import { Cache } from "../../shared/cache.ts";
import { overlap, type Rect } from "../../shared/geometry.ts";
import type { Camera } from "./camera.ts";
import type { TileSource } from "./paint-target.ts";

interface CachedTile {
  bitmap: ImageBitmap;
  isDraft: boolean;
  /** How many times the picture had changed when the tile was asked for. */
  revision: number;
}

/**
 * Called when a layer changes. If `isVisible` is false, no redraw is needed, but `isLoading` may
 * have changed.
 */
type OnChange = (layer: TileLayer, isVisible: boolean) => void;

/**
 * The maximum number of cached tiles: enough for a 6K screen, even when each tile is drawn at half
 * its width and height.
 */
const MAX_TILES = 384;
/**
 * Up to this `level` of scaling down, an exact tile is fast enough to need no quick draft first.
 */
const MAX_QUICK_LEVEL = 1;
/** A picture of up to this many pixels needs no drafts at any level. */
const MAX_QUICK_PIXELS = 32 << 20;

/** Caches one picture's tiles. It fetches those in view, drafts first, and draws those it has. */
export class TileLayer {
  readonly source: TileSource;
  readonly #camera: Camera;
  readonly #onChange: OnChange;
  readonly #tiles = new Cache<string, CachedTile>(MAX_TILES, ({ bitmap }) => bitmap.close());
  #revision = 0;
  #isArriving = false;
  #isClosed = false;
  #drafting: Promise<void> | undefined;
  #refining: Promise<void> | undefined;

  constructor(source: TileSource, camera: Camera, onChange: OnChange) {
    this.source = source;
    this.#camera = camera;
    this.#onChange = onChange;
  }

  get isLoading(): boolean {
    return Boolean(this.#drafting ?? this.#refining);
  }

  /** Marks all tiles as stale. They are still drawn until their replacements arrive. */
  invalidate(isArriving: boolean): void {
    this.#revision++;
    this.#isArriving = isArriving;
  }

  /** Fetches the tiles in view. Resolves when all can be drawn, if only as drafts. */
  load(): Promise<void> {
    this.#drafting ??= this.#draft().finally(() => {
      this.#drafting = undefined;
      this.#refining ??= this.#refine().finally(() => {
        this.#refining = undefined;
        this.#onChange(this, false);
      });
    });
    return this.#drafting;
  }

  draw(context: CanvasRenderingContext2D): void {
    context.imageSmoothingEnabled = this.#camera.zoom < 1;
    const { visible } = this.#camera;
    for (const address of this.#inView()) {
      const area = tileArea(address, this.source);
      // Crop an enlarged tile to the view, to keep its screen coordinates small. A scaled-down tile
      // is not cropped, since cropping would shift it.
      const part = this.#camera.zoom < 1 ? area : overlap(area, visible);
      this.#drawPart(context, part, address);
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#tiles.clear();
  }

  /**
   * Draws `part` from the tile at `address`, or else from the nearest coarser tile in the cache.
   */
  #drawPart(context: CanvasRenderingContext2D, part: Rect, address: TileAddress): void {
    const { level, column, row } = address;
    const tile = this.#tiles.get(keyOf(address));
    if (!tile) {
      const parent = { level: level + 1, column: column >> 1, row: row >> 1 };
      if (level < topLevel(this.source)) this.#drawPart(context, part, parent);
      return;
    }
    const held = tileArea(address, this.source);
    const across = tile.bitmap.width / held.width;
    const down = tile.bitmap.height / held.height;
    const from = [
      (part.x - held.x) * across,
      (part.y - held.y) * down,
      part.width * across,
      part.height * down,
    ] as const;
    const { x, y, width, height } = this.#camera.toScreen(part);
    context.drawImage(tile.bitmap, ...from, x, y, width, height);
  }

  #inView(): TileAddress[] {
    const { scale, visible } = this.#camera;
    const level = Math.max(0, Math.floor(-Math.log2(Math.max(scale.x, scale.y))));
    return tilesOver(visible, Math.min(level, topLevel(this.source))).slice(0, MAX_TILES - 1);
  }

  #needsDraft({ level }: TileAddress): boolean {
    const { isSlow, width, height } = this.source;
    return isSlow ? level > 0 : level > MAX_QUICK_LEVEL && width * height > MAX_QUICK_PIXELS;
  }

  async #draft(): Promise<void> {
    for (;;) {
      const revision = (address: TileAddress) => this.#tiles.get(keyOf(address))?.revision ?? -1;
      const stale = this.#inView().filter((address) => revision(address) < this.#revision);
      if (stale.length === 0 || this.#isClosed) return;
      const isDraft = (address: TileAddress) => this.#isArriving || this.#needsDraft(address);
      await Promise.all(stale.map((address) => this.#fetch(address, isDraft(address))));
    }
  }

  async #refine(): Promise<void> {
    // The overview is one tile of the whole picture. It fills in for tiles that panning uncovers.
    const overview = { level: topLevel(this.source), column: 0, row: 0 };
    if (this.#isArriving || this.#isClosed) return;
    if (this.#tiles.get(keyOf(overview))?.revision !== this.#revision) {
      await this.#fetch(overview, overview.level > 0);
    }
    while (!this.#isClosed) {
      const rough = this.#inView().find((address) => this.#tiles.get(keyOf(address))?.isDraft);
      if (!rough) return;
      await this.#fetch(rough, false);
    }
  }

  async #fetch(address: TileAddress, isDraft: boolean): Promise<void> {
    const revision = this.#revision;
    const bitmap = await this.source.tile(address, isDraft).catch(() => undefined);
    // A tile fails only if a newer picture has replaced this one, so stop fetching. The old tiles
    // stay until the newer picture is displayed.
    if (!bitmap) this.#isClosed = true;
    else if (this.#isClosed) bitmap.close();
    else this.#tiles.set(keyOf(address), { bitmap, isDraft, revision });
    // A tile that is not itself in view, such as the overview, is drawn only in place of a missing
    // tile. So a redraw is needed only if this tile is in view, or a tile in view is missing.
    const isShown = (seen: TileAddress) =>
      keyOf(seen) === keyOf(address) || !this.#tiles.get(keyOf(seen));
    this.#onChange(this, this.#inView().some(isShown));
  }
}

function keyOf({ level, column, row }: TileAddress): string {
  return `${level} ${column} ${row}`;
}
