// Names for the files that are written.

export const EXTENSIONS = { png: ".png", plan9: ".bit", picfile: ".pic", miff: ".miff" };

/** Short enough for any file system, with room for an extension. */
const MOST_NAME_LENGTH = 60;

/** One part of a path that is safe anywhere, from text that may be anything. */
export function safeName(name: string): string {
  const plain = [...name.replace(/[\p{Cc}\p{Bidi_Control}<>:"/\\|?*]/gu, "_")];
  const trimmed = plain
    .slice(0, MOST_NAME_LENGTH)
    .join("")
    .replace(/^[. ]|[. ]$/g, "_");
  return trimmed.replace(/^(con|prn|aux|nul|com\d|lpt\d)?(?=\.|$)/i, "$&_");
}

/** Without an extension that names a format. Others, as in `latin1.7`, tell files apart. */
export function withoutFormat(name: string): string {
  return name.replace(/(?<=.)(\.(bit|pic|miff?|subfont|txt))?(\.(gz|bz2|xz|Z))?$/is, "");
}

export function stemOf(name: string): string {
  return safeName(withoutFormat(name));
}

/** For a picture that is known to be a PNG or the like, and not just named so. */
export function withoutWebFormat(name: string): string {
  return name.replace(/(?<=.)\.(a?png|jpe?g|gif|webp)$/is, "");
}

/** A copy that has lost something must not be offered in place of its `original`. */
export function copyName(
  stem: string,
  extension: string,
  original: string,
  isLossy: boolean,
): string {
  const isTaken = isLossy && (stem + extension).toLowerCase() === original.toLowerCase();
  return stem + (isTaken ? "-converted" : "") + extension;
}
