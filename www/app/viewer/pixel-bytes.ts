import type { ByteRange, FileAccess, ShownPicture } from "../../engine/open-file.ts";
import { contains, type Point, toStored } from "../../shared/geometry.ts";

/** A pixel's own bytes, or else the block or the section that holds it. None outside its frame. */
export async function bytesOfPixel(
  file: FileAccess,
  shown: ShownPicture,
  pixel: Point,
): Promise<ByteRange | undefined> {
  const [{ info, view }, stored] = [shown, toStored(pixel, shown)];
  if (!contains(info, stored)) return undefined;
  const row = stored.y + (info.origin?.y ?? 0);
  const block = info.details?.blocks.find(({ top, bottom }) => top <= row && row < bottom);
  const section = info.sections.find(({ kind }) => kind === "pixel-data");
  const own = await file.locate(view.frame, stored).catch(() => undefined);
  // A file that is cut short may end before the pixel.
  const found = own && section && own.end <= section.end ? own : (block ?? section);
  return found && { start: found.start, end: found.end };
}
