import type { FileAccess, ShownPicture } from "../../engine/open-file.ts";
import type { ByteRange } from "../../lib/internal.ts";
import { contains, type Point, toStored } from "../../shared/geometry.ts";

import type { ViewerModel } from "./viewer-model.ts";

/** Selects the pinned pixel's bytes. While the hex view is open, the selection follows the pin. */
export class PinnedBytes {
  readonly close: () => void;
  readonly #model: ViewerModel;
  /** The last selection that this class made. */
  #selected: ByteRange | undefined;

  constructor(model: ViewerModel) {
    this.#model = model;
    const { isHexInView } = model.preferences.panels;
    const unsubscribers = [
      model.picture.pinned.subscribe(() => isHexInView.value && this.show()),
      isHexInView.subscribe((isInView) => isInView && !this.#hasOtherSelection && this.show()),
      model.shown.subscribe(() => this.#followNewPicture()),
    ];
    this.close = () => {
      for (const unsubscribe of unsubscribers) unsubscribe();
    };
  }

  async show(): Promise<void> {
    const { bytes } = (await this.#find()) ?? {};
    if (!bytes) return;
    this.#selected = bytes;
    this.#model.showBytes(bytes);
  }

  /** Whether the user has selected bytes that are not those of a pinned pixel. */
  get #hasOtherSelection(): boolean {
    const selected = this.#model.selectedBytes.value;
    return selected !== undefined && selected !== this.#selected;
  }

  /** Selects the same pixel's bytes in a new picture, unless the user has selected other bytes. */
  async #followNewPicture(): Promise<void> {
    const { selectedBytes } = this.#model;
    const isOwn = () => this.#selected !== undefined && this.#selected === selectedBytes.value;
    const found = isOwn() && (await this.#find());
    if (found && isOwn()) {
      this.#selected = found.bytes;
      selectedBytes.value = found.bytes;
    }
  }

  /** Finds the pinned pixel's bytes. Returns undefined if the pin or picture changes meanwhile. */
  async #find(): Promise<{ bytes?: ByteRange } | undefined> {
    const { file, shown, picture } = this.#model;
    const before = shown.value;
    const pin = picture.pinned.value;
    const bytes = before && pin && (await bytesOfPixel(file, before, pin));
    return before === shown.value && pin === picture.pinned.value ? { bytes } : undefined;
  }
}

/**
 * Returns a pixel's own bytes if they can be located. Otherwise returns the compressed block that
 * holds the pixel, or else the whole pixel data section. Returns undefined for a pixel outside the
 * frame.
 */
async function bytesOfPixel(
  file: FileAccess,
  shown: ShownPicture,
  pixel: Point,
): Promise<ByteRange | undefined> {
  const { info, view } = shown;
  const stored = toStored(pixel, shown);
  if (!contains(info, stored)) return undefined;
  const row = stored.y + (info.origin?.y ?? 0);
  const block = info.details?.blocks.find(({ top, bottom }) => top <= row && row < bottom);
  const section = info.sections.find(({ kind }) => kind === "pixel-data");
  const own = await file.locate(view.frame, stored).catch(() => undefined);
  // A truncated file may end before the pixel's own bytes, in which case use the block or section.
  const found = own && section && own.end <= section.end ? own : (block ?? section);
  return found && { start: found.start, end: found.end };
}
