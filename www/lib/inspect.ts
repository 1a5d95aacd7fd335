import { BUSY } from "./feeder.ts";
import { increasingOnly } from "./frame.ts";
import type { FileInfo, Format, FrameInfo } from "./info.ts";
import { asBytes } from "./reader.ts";
import { Session } from "./session.ts";
import type { FrameListing, Options, Source } from "./types.ts";
import { failureOf } from "./wasm/instance.ts";
import { loadDecoders } from "./wasm/modules.ts";

/**
 * The most bytes that `sniff` examines. It is enough for the first block of a bzip2 file, and more
 * would only grow the wasm's memory.
 */
const MAX_SNIFF_LENGTH = 1 << 20;

/**
 * Reads every frame's header and finds every section of a file, skipping the pixel data where it
 * can.
 *
 * Damage inside pixel data can go unnoticed; `check` finds it. A frame that `decode` would reject
 * as `unsupported` is listed, with a warning. If the length of such a frame cannot be determined,
 * the list ends there, unless `partial` is set.
 *
 * @throws {DecodeError} If the format is unknown or a limit is exceeded. Without `partial`, also if
 * the file is damaged.
 */
export async function inspect(source: Source, options: Options = {}): Promise<FileInfo> {
  const session = await Session.open(
    source,
    options,
    loadDecoders,
    (opener, { Inspector }) => new Inspector(opener),
  );
  const onProgress = increasingOnly(options);
  return session.finish(async (inspector) => {
    const frames: FrameInfo[] = [];
    const poll = () => {
      const progress = inspector.poll();
      const arrived = inspector.byteLength();
      if (progress.state === "ready" && !progress.value) {
        onProgress?.(arrived, arrived);
        return progress;
      }
      onProgress?.(inspector.offset(), session.totalFor(arrived));
      if (progress.state !== "ready") return progress;
      if (progress.value) frames.push(progress.value);
      return BUSY;
    };
    let listing: FrameListing | undefined;
    const onWait = () => {
      if (listing?.open && listing.count === frames.length) return;
      const open = inspector.openFrame();
      if (!open && (listing?.count ?? 0) === frames.length) return;
      listing = {
        format: listing?.format ?? inspector.info().format,
        frames,
        count: frames.length,
        open,
      };
      options.onListing?.(listing);
    };
    await session.feeder.complete(poll, options.onListing && { onWait });
    return { ...inspector.info(), frames };
  });
}

/**
 * Detects a file's format from its first bytes. Returns `undefined` for any format that is not a
 * `Format`, including PNG.
 *
 * The first 4 KB are usually enough. Plan 9 faces and cursors, which are stored as text, need up to
 * 256 KB, to distinguish them from source code. A file that starts with a comment longer than 4 KB
 * needs more too. So does bzip2, whose first block may take just over 900 KB. Only the first 1 MiB
 * is examined.
 *
 * @throws {TypeError} If `bytes` is not a `Uint8Array` or an `ArrayBuffer`.
 */
export async function sniff(bytes: Uint8Array | ArrayBuffer): Promise<Format | undefined> {
  const start = asBytes(bytes)?.subarray(0, MAX_SNIFF_LENGTH);
  if (!start) throw new TypeError("sniff takes a Uint8Array or an ArrayBuffer");
  const decoders = await loadDecoders();
  try {
    return decoders.sniff(start);
  } catch (thrown) {
    throw failureOf(decoders, thrown);
  }
}
