// File names and paths.

export const EXTENSIONS = { png: ".png", plan9: ".bit", picfile: ".pic", miff: ".miff" };

/** The ending of a name or a path, unless it is the whole name. */
export const PNG_EXTENSION = /(?<=[^/])\.png$/is;

/** Plan 9 tries a subfont for each depth of screen, the deepest first, before the bare name. */
export const DEPTH_SUFFIXES = [".3", ".2", ".1", ".0"];

/** In UTF-8. File systems allow 255 bytes, and a name still gets a number and an extension. */
const MAX_NAME_BYTES = 220;

/** Made on first use, which would otherwise slow every start of the command. */
let collator: Intl.Collator | undefined;

export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** The order in which files are listed. */
export function comparePaths(one: string, other: string): number {
  collator ??= new Intl.Collator("en", { numeric: true });
  return collator.compare(one, other);
}

/** One part of a path that is safe anywhere, from text that may be anything. */
export function safeName(name: string): string {
  const plain = name.replace(/[\p{Cc}\p{Bidi_Control}<>:"/\\|?*]/gu, "_");
  const trimmed = withinNameLimit(plain).replace(/^[. ]|[. ]$/g, "_");
  return trimmed.replace(/^(con|prn|aux|nul|com\d|lpt\d)?(?=\.|$)/i, "$&_");
}

/** A name that is too long loses its middle, since such names tend to differ at the end. */
function withinNameLimit(name: string): string {
  const characters = [...name];
  let shortened = name;
  for (
    let half = MAX_NAME_BYTES / 2;
    new TextEncoder().encode(shortened).length > MAX_NAME_BYTES;
    half--
  ) {
    shortened = [...characters.slice(0, half), "~", ...characters.slice(-half)].join("");
  }
  return shortened;
}

/** Without an extension that names a format. Others, as in `latin1.7`, tell files apart. */
export function withoutFormat(name: string): string {
  return name.replace(/(?<=.)(\.(bit|pic|miff?|subfont|txt))?(\.(gz|bz2|xz|Z))?$/is, "");
}

/** Whether a name says that its file is in one of our formats. Other programs use these endings too. */
export function hasOwnEnding(name: string): boolean {
  return /.\.(bit|pic|miff?|subfont|font)(\.(gz|bz2|xz|Z))?$/is.test(name);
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
