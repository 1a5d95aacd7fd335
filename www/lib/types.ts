/**
 * A file to read. A `File` is a `Blob`, and `file:` URLs work in Node. Bytes are not copied, so
 * leave them unchanged until the call is over.
 */
export type Source = Uint8Array | ArrayBuffer | Blob | Response | URL;

/** A file format. `"plan9"` covers images and subfonts. */
export type Format = "plan9" | "plan9-font" | "plan9-text" | "picfile" | "miff";

/** A decoded frame. `new ImageData(p.data, p.width, p.height)` paints it. */
export interface Picture {
  width: number;
  height: number;
  /** Rows from the top, four bytes a pixel: 8-bit sRGB with straight alpha. */
  data: Uint8ClampedArray<ArrayBuffer>;
  /** The frame's header and structure. */
  info: FrameInfo;
  /** What was wrong or doubtful, without keeping the frame from being shown. */
  warnings: Warning[];
}

/** Something wrong or doubtful in a file. */
export interface Warning {
  /** The cause and the byte offset, for people. The wording may change. */
  message: string;
  /** Where in the file it was found. */
  offset?: number;
}

/** How to read a file. */
export interface Options {
  /** The frame for `decode`, counted from 0. One that the file lacks is a `RangeError`. */
  frame?: number;
  /**
   * Ask for frames composed on their page instead of as stored. Composing is not implemented, so a
   * frame that needs it is `unsupported`.
   * @default false
   */
  coalesce?: boolean;
  /**
   * Ask for an embedded ICC profile to be applied. Colour management is not implemented, so a frame
   * with a profile carries a warning.
   * @default true
   */
  icc?: boolean;
  /**
   * Ask for the stated orientation to be applied. Turning is not implemented, so a frame that needs
   * it carries a warning.
   * @default true
   */
  orient?: boolean;
  /**
   * Instead of throwing at damage, return the rows read so far, the rest transparent, and a warning.
   * @default false
   */
  partial?: boolean;
  /** Bounds on what the file may ask for. Passing one is a `limit` error. */
  limits?: Limits;
  /** Stops the work, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called as work advances: in pixels of the current frame, or for `inspect` in bytes. */
  onProgress?: (done: number, total: number) => void;
}

/** Bounds on what a file may ask for. `Infinity` lifts one. */
export interface Limits {
  /** Pixels in one decoded frame. */
  maxPixels?: number;
  /** Frames in one file. */
  maxFrames?: number;
  /** Bytes in one frame's header. */
  maxHeaderBytes?: number;
  /** Bytes in one embedded profile. */
  maxProfileBytes?: number;
}

/** The headers and structure of a whole file, as plain JSON. */
export interface FileInfo {
  format: Format;
  byteLength: number;
  /** Every frame, in file order. */
  frames: FrameInfo[];
  /** The glyph table, if the file is a Plan 9 subfont. Its one frame is the strip of glyphs. */
  subfont?: Subfont;
  /** What is wrong with the file, or would keep a frame from being decoded. */
  warnings: Warning[];
}

/** The header and structure of one frame. */
export interface FrameInfo {
  /** 0 if a damaged or unsupported header does not tell. */
  width: number;
  /** 0 if a damaged or unsupported header does not tell. */
  height: number;
  /** The header's fields in file order, repeats included. */
  fields: Field[];
  /** The parts of the file that belong to the frame, in file order and without gaps. */
  sections: Section[];
}

/** One item of a header. Its name and value come from the file: show them as text, never as HTML. */
export interface Field {
  name: string;
  value: string;
  /** The offset of the field's first byte in the file. */
  start: number;
  /** The offset just past its last byte. */
  end: number;
  /** One sentence on what the field means, if it is a known one. */
  meaning?: string;
}

/** A stretch of the file with one purpose. */
export interface Section {
  /** `header`, `colormap`, `profile`, `pixel data` and so on. */
  name: string;
  /** The offset of the section's first byte in the file. */
  start: number;
  /** The offset just past its last byte. */
  end: number;
}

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
