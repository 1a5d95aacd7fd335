// What the page and its worker say to each other.

import type { Pixels } from "../element/reduce.ts";
import type { FileInfo, Format, FrameInfo, Warning } from "../lib/index.ts";

export interface Request {
  file: File;
  frame: number;
  /** Whether to go on and inspect the whole file. */
  inspect: boolean;
}

export interface DecodedFrame {
  /** The picture, made smaller by `reduction` if no canvas could hold it. */
  pixels: Pixels;
  reduction: number;
  format: Format | undefined;
  info: FrameInfo;
  warnings: Warning[];
}

export type Reply =
  | { kind: "progress"; fraction: number }
  | { kind: "frame"; frame: DecodedFrame }
  | { kind: "file"; info: FileInfo }
  | { kind: "failure"; message: string }
  | { kind: "done" };
