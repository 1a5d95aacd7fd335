// What a file says about itself. Byte ranges are half-open and count from the start of the file.

/** A file format. `"plan9"` covers images and subfonts, and `"plan9-text"` faces, icons and cursors. */
export type Format = "plan9" | "plan9-font" | "plan9-text" | "picfile" | "miff";

/** The headers and structure of a whole file, as plain JSON. */
export interface FileInfo {
  /** As told by the content. */
  format: Format;
  /** The size of the file, once out of any wrapper. */
  byteLength: number;
  /** What the file came in. Every offset refers to the file inside. */
  wrapper?: Wrapper;
  /** Every frame, in file order. */
  frames: FrameInfo[];
  /** The glyph table, if the file is a Plan 9 subfont. Its one frame is the strip of glyphs. */
  subfont?: Subfont;
  /** The ranges, if the file is a Plan 9 font. It has no frames. */
  font?: Font;
  /** What is wrong with the file, or would keep a frame from being decoded. */
  warnings: Warning[];
}

/** A general-purpose compression around a whole file. */
export interface Wrapper {
  /** `gzip`, `bzip2`, `xz` or `compress`. */
  name: string;
  /** The size of the file as it came. */
  byteLength: number;
}

/**
 * The header and structure of one frame. From `inspect`, the size is the stored one; with a picture,
 * it is the picture's, which may be turned or composed on a page.
 */
export interface FrameInfo {
  /** 0 if a damaged or unsupported header does not tell. */
  width: number;
  /** 0 if a damaged or unsupported header does not tell. */
  height: number;
  /** The header's fields in file order, repeats included. */
  fields: Field[];
  /** The parts of the file that belong to the frame, in file order and without gaps. */
  sections: Section[];
  /** The samples that each pixel stores. */
  channels: Channel[];
  /** The name of the pixel data's compression, such as `LZ77`, `RLE` or `CCITT Group 4`. */
  compression?: string;
  /** The coordinates of the top left pixel, in a format that has its own. */
  origin?: { x: number; y: number };
  /**
   * Whose rules a MIFF frame follows: `ImageMagick 7`, `ImageMagick 6`, `GraphicsMagick` or
   * `historic ImageMagick`. No key names the writer, so this is told from the order of the keys.
   * A Plan 9 image with an ldepth is `old header`.
   */
  dialect?: string;
  /** Free text about the picture, in file order. */
  comments: string[];
  /** A short caption. */
  label?: string;
  /** How densely the stored pixels lie. Unequal numbers mean pixels that are not square. */
  resolution?: Resolution;
  /** The primaries and the white point. They do not affect decoding. */
  chromaticity?: Chromaticity;
  /** How the stored pixels must be turned, numbered from 1 to 8 as in EXIF. */
  orientation?: number;
  /** The canvas that the frame belongs on. */
  page?: Page;
  /** The frame's part in a sequence. */
  animation?: Animation;
  /** Whether the pixels are the whole page, as `coalesce` gives it. `page` is still the stored frame's. */
  isComposed?: boolean;
  /** Whether the pixels have been turned to the `orientation`. `resolution` and `page` have not. */
  isTurned?: boolean;
  /** Whether damage kept some of the pixels from being read, as `partial` allows. */
  isIncomplete?: boolean;
  /** Embedded profiles, in file order. */
  profiles: Profile[];
  /** A montage's directory. */
  tiles: Tile[];
  /** Present with the `details` option. */
  details?: Details;
}

/** The long or rarely wanted facts about a frame. */
export interface Details {
  /** The sRGB colour of each stored index, from the file's colormap or the format's own. */
  palette: [red: number, green: number, blue: number][];
  /** The first 100,000 blocks of a compressed Plan 9 image, as far as it has been read. */
  blocks: Block[];
  /** The commands that made a picfile, in file order. */
  history: Command[];
  /** Whether the channels are bit fields of one little-endian integer, the first the highest. */
  isPacked: boolean;
  /** Whether the `firstEdition` option applies to the frame. */
  mayBeFirstEdition: boolean;
}

/** Rows that are compressed together, and independently of all others. */
export interface Block {
  /** The y coordinate of the first row, in the image's own coordinates. */
  top: number;
  /** The y coordinate just past the last row. */
  bottom: number;
  /** The offset of the block's header in the file. */
  start: number;
  /** The offset just past its codes, or the end of a file that is cut short. */
  end: number;
}

/** One step in the making of a picture. */
export interface Command {
  /** The command line without its indentation. */
  text: string;
  /** 0 at the root. A deeper command made an input of the nearest shallower one before it. */
  depth: number;
  /** The offset of its field's first byte in the file. */
  start: number;
  /** The offset just past that field. */
  end: number;
}

/** One of the samples that each pixel stores. */
export interface Channel {
  /** What the samples stand for. Every channel that the package gives has one. */
  kind?: ChannelKind;
  /** `red`, `gray`, `alpha`, `index`, `cyan`, `z` and so on. */
  name: string;
  /** The stored size. */
  bits: number;
  /** Whether it is an IEEE 754 number, not an unsigned integer. */
  float: boolean;
}

/**
 * A `component` belongs to a colour model other than RGB or grey. `opacity` is alpha where 0 is opaque.
 * `extra` is anything else: padding, a mask, a meta channel or an unknown letter.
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

/** Pixels per unit of length, across and down. */
export interface Resolution {
  /** Across. */
  x: number;
  /** Down. */
  y: number;
  /** The unit, if the file names one. */
  unit?: "inch" | "centimeter";
}

/** CIE x and y of whichever primaries a header gives. */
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

/** A canvas, and the place of a frame's top left corner on it. */
export interface Page {
  /** 0 if only an offset is given. */
  width: number;
  /** 0 if only an offset is given. */
  height: number;
  /** The column of the frame's left edge; may be negative. */
  x: number;
  /** The row of the frame's top edge; may be negative. */
  y: number;
}

/** A frame's part in a sequence. It lasts `delay / ticksPerSecond` seconds. */
export interface Animation {
  /** In ticks. If it is 0 for every frame, they are pages. */
  delay: number;
  /** Never 0. */
  ticksPerSecond: number;
  /** How many times the sequence plays; 0 is forever. */
  iterations: number;
  /** Before the next frame, this one stays, has its rectangle cleared, or is undone. */
  dispose: "none" | "background" | "previous";
}

/** Data that is embedded before the pixels. */
export interface Profile {
  /** In lower case: `icc` or `icm`, `exif`, `xmp`, `iptc`, `8bim` and so on. */
  name: string;
  /** The offset of the profile's first byte in the file. */
  start: number;
  /** The offset just past its last byte. */
  end: number;
  /** With the `details` option: the name that an ICC profile gives itself, or else what this kind holds. */
  description?: string;
}

/** One picture of a montage, and its cell among the stored pixels, margins and caption included. */
export interface Tile {
  /** The name of the file that it came from. It is text from the file, not a path to trust. */
  name: string;
  /** The cell's first column. */
  x: number;
  /** The cell's first row. */
  y: number;
  /** The cell's columns. */
  width: number;
  /** The cell's rows. */
  height: number;
}

/** One item of a header. Its name and value come from the file: show them as text, never as HTML. */
export interface Field {
  /** The key as the file spells it, or the format's name for the position. */
  name: string;
  /** Without its delimiters, read as UTF-8 if it is valid and otherwise as Latin-1. */
  value: string;
  /** The offset of the field's first byte in the file. */
  start: number;
  /** The offset just past its last byte. */
  end: number;
  /** One sentence on what the field means. Every field has one. */
  meaning?: string;
}

/** A stretch of the file with one purpose. */
export interface Section {
  /** The purpose. Every section that the package gives has one. */
  kind?: SectionKind;
  /** The purpose in words: `header`, `colormap`, `profile`, `pixel data` and so on. */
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
  /** Each glyph's metrics, as stored: real subfonts hold some that reach outside the strip. */
  glyphs: Glyph[];
}

/** Where a glyph lies in its strip, in the image's own coordinates, and how to place it. */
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
  /** In file order. They may overlap; the first that holds a character counts. */
  ranges: FontRange[];
  /** The height, the ascent and each range, with their bytes. */
  fields: Field[];
  /** The parts of the file, in order. */
  sections: Section[];
}

/** Characters whose glyphs lie side by side in one subfont. */
export interface FontRange {
  /** The first code point. */
  min: number;
  /** The last code point, inclusive. */
  max: number;
  /** The number of the glyph for `min` in the subfont. */
  offset: number;
  /** The subfont's path as written: absolute, or relative to the font. It is never opened here. */
  name: string;
}

/** Something wrong or doubtful in a file. Every one that the package gives has a `kind` and a `reason`. */
export interface Warning {
  /**
   * - `truncated`, `corrupt`, `unsupported`: an error of that `code`, which reading went on after.
   * - `irregular`: the file breaks a rule of its format, but can be read all the same. From
   *   `convert`, it can also mean that another program will refuse or misread the result.
   * - `ignored`: some of the file is not read, or has no effect on the picture.
   * - `guessed`: the file does not say how it is to be shown, so the likeliest way was taken.
   */
  kind?: "truncated" | "corrupt" | "unsupported" | "irregular" | "ignored" | "guessed";
  /** The cause and the byte offset, for people. The wording may change. */
  message: string;
  /** The cause alone. */
  reason?: string;
  /** Where in the file it was found. */
  offset?: number;
  /**
   * The frame that it is about; none for a wrapper or a font. A frame whose header is damaged has no
   * picture, so its warning comes with a neighbour's.
   */
  frame?: number;
}
