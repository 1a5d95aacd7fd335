import { convert } from "../convert/index.ts";
import type { Converted } from "../convert/types.ts";
import type { Options, Source } from "../types.ts";

/**
 * The `convert` options that turn a PNG into an uncompressed MIFF with the same pixels, which the
 * decoders can read.
 */
export const PLAIN_MIFF = { format: "miff", compression: "none", keep: true } as const;

/**
 * Converts a PNG to the MIFF that is compared in its place. The result lists only the losses that
 * affect pixels. Without `partial`, any damage is an error.
 */
export async function pngAsMiff(
  png: Source,
  options: Pick<Options, "partial" | "limits" | "signal">,
): Promise<Converted> {
  const converted = await convert(png, {
    ...options,
    ...PLAIN_MIFF,
    verifiesChunks: !options.partial,
  });
  const losses = converted.losses.filter(({ kind }) => kind !== "metadata" && kind !== "glyphs");
  return { ...converted, losses };
}
