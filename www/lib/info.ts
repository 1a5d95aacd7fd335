// The types of a file's headers and structure. Byte ranges are half-open, and count from the start
// of the file.

/**
 * A file format. `"plan9"` covers images and subfonts, `"plan9-font"` is a `.font` file, and
 * `"plan9-text"` covers faces, icons and cursors that are stored as text.
 */
export type Format = "plan9" | "plan9-font" | "plan9-text" | "picfile" | "miff";

/** The headers and structure of a whole file, as plain JSON. */
export interface FileInfo {
  /** The format, detected from the content and not from the file's name. */
  format: Format;
  /**
   * The size of the file in bytes. For a file in a compression wrapper such as gzip, this is the
   * decompressed size.
   */
  byteLength: number;
  /** The compression around the whole file, if any. Offsets then refer to the decompressed file. */
  wrapper?: Wrapper;
  /** Every frame, in file order. */
  frames: FrameInfo[];
  /** The glyph table, if the file is a Plan 9 subfont. Its one frame is the strip of glyphs. */
  subfont?: Subfont;
  /** The character ranges, if the file is a Plan 9 font. A font has no frames. */
  font?: Font;
  /** The problems that were found, including any that would prevent a frame from being decoded. */
  warnings: Warning[];
}

/** A general-purpose compression around a whole file. */
export interface Wrapper {
  /** `gzip`, `bzip2`, `xz` or `compress`. */
  name: string;
  /** The compressed size of the file in bytes. */
  byteLength: number;
}

/**
 * The header and structure of one frame. In the result of `inspect`, `width` and `height` are those
 * of the frame as stored. In a decoded picture's `info` they are those of the picture, which may be
 * rotated, or composed on a larger canvas (`page`).
 */
export interface FrameInfo {
  /** The width in pixels, or 0 if a damaged or unsupported header does not state it. */
  width: number;
  /** The height in pixels, or 0 if a damaged or unsupported header does not state it. */
  height: number;
  /** The header's fields in file order, repeats included. */
  fields: Field[];
  /** The parts of the file that belong to the frame, in file order and without gaps. */
  sections: Section[];
  /** The samples that each pixel stores. */
  channels: Channel[];
  /** The name of the pixel data's compression, such as `LZ77`, `RLE` or `CCITT Group 4`. */
  compression?: string;
  /** The coordinates of the top left pixel, if the format has its own coordinate system. */
  origin?: { x: number; y: number };
  /**
   * The variant of the format. For a MIFF frame it is `ImageMagick 7`, `ImageMagick 6`,
   * `GraphicsMagick` or `historic ImageMagick`. No header key names the program that wrote the
   * file, so this is inferred from the order of the keys. For a Plan 9 image it is `old header` if
   * the header has an `ldepth` in place of a channel descriptor.
   */
  dialect?: string;
  /** Free text about the picture, in file order. */
  comments: string[];
  /** A short caption. */
  label?: string;
  /** The resolution of the stored pixels. If `x` and `y` differ, the pixels are not square. */
  resolution?: Resolution;
  /** The primaries and the white point. They do not affect decoding. */
  chromaticity?: Chromaticity;
  /** How the stored pixels must be rotated or mirrored for display: 1 to 8, as in EXIF. */
  orientation?: number;
  /** The canvas that the frame is drawn on, and the frame's position there. */
  page?: Page;
  /** The frame's timing and disposal in an animation. */
  animation?: Animation;
  /**
   * Whether the frame has been composed on its canvas, as with `coalesce`, so that the pixels cover
   * the whole canvas. `page` still describes the stored frame.
   */
  isComposed?: boolean;
  /**
   * Whether `orientation` has been applied to the pixels. `resolution` and `page` still describe
   * the stored frame.
   */
  isTurned?: boolean;
  /** Whether some pixels could not be read because of damage. This happens only with `partial`. */
  isIncomplete?: boolean;
  /** Embedded profiles, in file order. */
  profiles: Profile[];
  /** The pictures that a MIFF montage (a contact sheet) is made of. Empty for any other frame. */
  tiles: Tile[];
  /** The palette, blocks and history. Present only with the `details` option. */
  details?: Details;
}

/** The facts about a frame that are large or rarely needed. */
export interface Details {
  /**
   * The sRGB colour of each stored index, from the file's colormap or else the format's built-in
   * colormap.
   */
  palette: [red: number, green: number, blue: number][];
  /** The first 100,000 blocks of a compressed Plan 9 image, as far as the file has been read. */
  blocks: Block[];
  /** The commands that made a picfile, in file order. */
  history: Command[];
  /**
   * Whether the channels are bit fields of one little-endian integer, with the first channel in the
   * highest bits.
   */
  isPacked: boolean;
  /** Whether the `firstEdition` option applies to the frame. */
  mayBeFirstEdition: boolean;
}

/** A block of a compressed Plan 9 image: rows that are compressed independently of all others. */
export interface Block {
  /** The y coordinate of the first row, in the image's own coordinates. */
  top: number;
  /** The y coordinate just past the last row. */
  bottom: number;
  /** The offset of the block's header in the file. */
  start: number;
  /** The offset just past the block's compressed data, or the end of a truncated file. */
  end: number;
}

/** One command in the history of a picfile. */
export interface Command {
  /** The command line without its indentation. */
  text: string;
  /**
   * The depth in the tree of commands, which is 0 at the root. A command's output was an input to
   * its parent, which is the nearest earlier command with a smaller depth.
   */
  depth: number;
  /** The offset of the first byte of the header field that holds the command. */
  start: number;
  /** The offset just past that field. */
  end: number;
}

/** One of the samples that each pixel stores. */
export interface Channel {
  /** What the samples represent. The package always sets it. */
  kind?: ChannelKind;
  /** The channel's name: `red`, `gray`, `alpha`, `index`, `cyan`, `z` and so on. */
  name: string;
  /** The size of one stored sample in bits. */
  bits: number;
  /** Whether the samples are IEEE 754 floats. Otherwise they are unsigned integers. */
  float: boolean;
}

/**
 * What a channel's samples represent. The less obvious kinds are:
 *
 * - `component`: a channel of a colour model other than RGB or grey.
 * - `index`: the index of a palette entry.
 * - `opacity`: inverted alpha, where 0 is opaque.
 * - `depth`: z-depth, as in a z-buffer.
 * - `extra`: anything else, such as padding, a mask, a meta channel or a channel with an unknown
 *   letter.
 */
export type ChannelKind =
  | "red"
  | "green"
  | "blue"
  | "gray"
  | "component"
  | "index"
  | "alpha"
  | "opacity"
  | "depth"
  | "extra";

/** A resolution, in pixels per unit of length. */
export interface Resolution {
  /** The horizontal resolution. */
  x: number;
  /** The vertical resolution. */
  y: number;
  /** The unit, if the file names one. */
  unit?: "inch" | "centimeter";
}

/** The CIE x and y coordinates of the primaries and white point that a header states. */
export interface Chromaticity {
  /** The red primary. */
  red?: [number, number];
  /** The green primary. */
  green?: [number, number];
  /** The blue primary. */
  blue?: [number, number];
  /** The white point. */
  white?: [number, number];
}

/** A canvas, and the position of a frame's top left corner on it. */
export interface Page {
  /** The canvas's width in pixels, or 0 if the header has only an offset. */
  width: number;
  /** The canvas's height in pixels, or 0 if the header has only an offset. */
  height: number;
  /** The column of the frame's left edge; may be negative. */
  x: number;
  /** The row of the frame's top edge; may be negative. */
  y: number;
}

/**
 * A frame's timing and disposal in an animation. The frame lasts `delay / ticksPerSecond` seconds.
 */
export interface Animation {
  /**
   * How long the frame is displayed, in ticks. If it is 0 for every frame, the frames are separate
   * pictures and not an animation.
   */
  delay: number;
  /** The number of ticks in a second. It is never 0. */
  ticksPerSecond: number;
  /** How many times the sequence plays; 0 is forever. */
  iterations: number;
  /**
   * What happens to the frame before the next is drawn: `none` leaves it, `background` clears its
   * rectangle, and `previous` restores what was under it.
   */
  dispose: "none" | "background" | "previous";
}

/** A block of data that is embedded before the pixels, such as an ICC profile or EXIF. */
export interface Profile {
  /**
   * The kind of profile, in lower case: `icc` or `icm`, `exif`, `xmp`, `iptc`, `8bim` and so on.
   */
  name: string;
  /** The offset of the profile's first byte in the file. */
  start: number;
  /** The offset just past its last byte. */
  end: number;
  /**
   * An ICC profile's own name, or else a description of this kind of profile. Present only with the
   * `details` option.
   */
  description?: string;
}

/**
 * One picture of a montage (a contact sheet), and the cell that it occupies in the frame as stored.
 * The cell includes the margins and the caption.
 */
export interface Tile {
  /** The name of the picture's original file. It is untrusted text, so do not use it as a path. */
  name: string;
  /** The cell's first column. */
  x: number;
  /** The cell's first row. */
  y: number;
  /** The cell's width in pixels. */
  width: number;
  /** The cell's height in pixels. */
  height: number;
}

/**
 * One field of a header. Its name and value come from the file: show them as text, never as HTML.
 */
export interface Field {
  /**
   * The key as written in the file. If the header has no keys, this is the name that the format
   * gives to the field.
   */
  name: string;
  /** The value without its delimiters, decoded as UTF-8 if it is valid and otherwise as Latin-1. */
  value: string;
  /** The offset of the field's first byte in the file. */
  start: number;
  /** The offset just past its last byte. */
  end: number;
  /** One sentence that explains the field. The package always sets it. */
  meaning?: string;
}

/** A range of bytes with one purpose. A file's sections cover it without gaps. */
export interface Section {
  /** The section's purpose. The package always sets it. Match on this, not on `name`. */
  kind?: SectionKind;
  /** The purpose, for display: `header`, `colormap`, `profile`, `pixel data` and so on. */
  name: string;
  /** The offset of the section's first byte in the file. */
  start: number;
  /** The offset just past its last byte. */
  end: number;
}

/** The purpose of a section. Later releases may add more. */
export type SectionKind =
  | "header"
  | "montage-directory"
  | "profile-length"
  | "profile"
  | "colormap"
  | "pixel-data"
  | "subfont-header"
  | "glyph-table"
  | "ranges"
  | "padding"
  | "source-code"
  | "stray-text"
  | "unread-bytes"
  | "trailing-bytes";

/** The glyph table of a Plan 9 subfont. */
export interface Subfont {
  /** The number of glyphs. */
  n: number;
  /** The distance between lines of text. */
  height: number;
  /** The distance from the top of a line to its baseline. */
  ascent: number;
  /**
   * Each glyph's metrics, as stored. In real subfonts, some glyphs reach outside the image that
   * holds the glyphs.
   */
  glyphs: Glyph[];
}

/**
 * Where a glyph lies in the subfont's image, in the image's own coordinates, and how to place it.
 */
export interface Glyph {
  /** The first column. */
  x: number;
  /** The column just past the last. */
  xEnd: number;
  /** The first row. */
  top: number;
  /** The row just past the last. */
  bottom: number;
  /** How far right of the pen the glyph is drawn; may be negative. */
  left: number;
  /** How far the pen advances; 0 if there is no such glyph. */
  width: number;
}

/** A Plan 9 `.font` file: which subfont holds the glyphs for which characters. */
export interface Font {
  /** The distance between lines of text. */
  height: number;
  /** The distance from the top of a line to its baseline. */
  ascent: number;
  /**
   * The character ranges, in file order. If ranges overlap, a character comes from the first range
   * that has it.
   */
  ranges: FontRange[];
  /** The height, the ascent and each range, as fields with their byte offsets. */
  fields: Field[];
  /** The parts of the file, in order. */
  sections: Section[];
}

/** A range of characters whose glyphs are consecutive in one subfont. */
export interface FontRange {
  /** The first code point. */
  min: number;
  /** The last code point, inclusive. */
  max: number;
  /** The number of the glyph for `min` in the subfont. */
  offset: number;
  /** The subfont's path as written: absolute, or relative to the font. `inspect` never opens it. */
  name: string;
}

/**
 * A problem in a file that did not stop it from being read. The package always sets `kind` and
 * `reason`; they are optional only so that your own warnings can omit them.
 */
export interface Warning {
  /**
   * The kind of problem. Match on this, not on `message` or `reason`. Later releases may add kinds.
   *
   * - `truncated`, `corrupt`, `unsupported`: an error with that `code`, after which reading
   *   continued.
   * - `irregular`: the file breaks a rule of its format, but can still be read. From `convert`, it
   *   can also mean that another program will refuse or misread the result.
   * - `ignored`: part of the file is not read, or has no effect on the picture.
   * - `guessed`: the file does not say how to display it, so the likeliest interpretation was used.
   */
  kind?: "truncated" | "corrupt" | "unsupported" | "irregular" | "ignored" | "guessed";
  /** The cause and the byte offset, for display. The wording may change. */
  message: string;
  /** The cause, without the offset. */
  reason?: string;
  /** The byte offset in the file where the problem was found. */
  offset?: number;
  /**
   * The index of the frame that the warning is about. Undefined for a warning about a compression
   * wrapper such as gzip, a stream or a font. A frame whose header is damaged has no picture, so
   * its warning is attached to a neighbouring frame's picture.
   */
  frame?: number;
}
