// File names and paths.

export const EXTENSIONS = { png: ".png", plan9: ".bit", picfile: ".pic", miff: ".miff" };

/** Matches the `.png` extension of a name or a path, unless it is the whole name. */
export const PNG_EXTENSION = /(?<=[^/])\.png$/is;

/**
 * The suffixes that Plan 9 appends to a subfont's name before it tries the bare name. There is one
 * for each screen bit depth, from the most bits to the fewest.
 */
export const DEPTH_SUFFIXES = [".3", ".2", ".1", ".0"];

/**
 * The maximum length of a name in UTF-8 bytes. It is below the 255 that file systems allow, to
 * leave room for a frame number and an extension.
 */
const MAX_NAME_BYTES = 220;

/** Created on first use, since creating it would slow every start of the command. */
let collator: Intl.Collator | undefined;

export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Orders paths for listing, with numbers in numeric order. */
export function comparePaths(one: string, other: string): number {
  collator ??= new Intl.Collator("en", { numeric: true });
  return collator.compare(one, other);
}

/** Turns untrusted text into a single file or folder name that is safe on every system. */
export function safeName(name: string): string {
  const plain = name.replace(/[\p{Cc}\p{Bidi_Control}<>:"/\\|?*]/gu, "_");
  const trimmed = withinNameLimit(plain).replace(/^[. ]|[. ]$/g, "_");
  return trimmed.replace(/^(con|prn|aux|nul|com\d|lpt\d)?(?=\.|$)/i, "$&_");
}

/** Shortens a long name by removing its middle, since such names tend to differ at the end. */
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

/**
 * Removes a format's extension, such as `.bit`, and a compression extension, such as `.gz`. Other
 * extensions stay, since they distinguish files such as `latin1.7`.
 */
export function withoutFormat(name: string): string {
  return name.replace(/(?<=.)(\.(bit|pic|miff?|subfont|txt))?(\.(gz|bz2|xz|Z))?$/is, "");
}

/**
 * Whether a name has the extension of one of our formats. Other programs use these extensions too.
 */
export function hasOwnExtension(name: string): boolean {
  return /.\.(bit|pic|miff?|subfont|font)(\.(gz|bz2|xz|Z))?$/is.test(name);
}

export function stemOf(name: string): string {
  return safeName(withoutFormat(name));
}

/**
 * Removes a web image's extension. Use it only if the file's content is known to be a web image.
 */
export function withoutWebFormat(name: string): string {
  return name.replace(/(?<=.)\.(a?png|jpe?g|gif|webp)$/is, "");
}

/**
 * Returns the name for a converted copy. If a lossy copy would have the same name as its
 * `original`, `-converted` is added, so that saving the copy does not replace the original.
 */
export function copyName(
  stem: string,
  extension: string,
  original: string,
  isLossy: boolean,
): string {
  const isTaken = isLossy && (stem + extension).toLowerCase() === original.toLowerCase();
  return stem + (isTaken ? "-converted" : "") + extension;
}
