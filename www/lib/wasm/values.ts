// The types of the values that cross the wasm boundary. The Rust bindings in wasm/ refer to these
// types by name.

import type { Size } from "../geometry.ts";
import type { Channel, FileInfo, Warning, Wrapper } from "../info.ts";
import type { Loss } from "../loss.ts";
import type { ChannelStatistics, Picture, PixelFormat, Sample } from "../types.ts";

export type { Size } from "../geometry.ts";
export type { FileInfo, Format, FrameInfo } from "../info.ts";

/** The result of one step of the wasm. The caller polls again until the state is `ready`. */
export type Progress<Value> =
  | { state: "busy" }
  /** The next step needs these bytes of a stream, and none of the bytes before them. */
  | { state: "waiting"; value: ByteRange }
  | { state: "ready"; value: Value };

export interface ByteRange {
  start: number;
  end: number;
}

export interface PictureShape extends Size {
  pixelFormat: PixelFormat;
}

/**
 * Where the wasm copies a band of decoded rows to, such as a `Uint8Array`. `offset` is in bytes
 * from the start of the frame.
 */
export interface BandTarget {
  set(bytes: Uint8Array, offset: number): void;
}

export type FrameEvent =
  { kind: "band"; pixels: number } | { kind: "pixel"; values: Sample["value"][] } | { kind: "end" };

export type FrameReport = Pick<Picture, "frame" | "info" | "warnings">;

export type Statistics = Omit<ChannelStatistics, keyof Channel> & { channel: Channel };

/** The facts that `check` has gathered. `src/decode/check.rs` describes the members. */
export interface Findings {
  file: FileInfo;
  frameCount: number;
  unlistedWarnings: number;
  hasUnreadFrame: boolean;
}

export interface WrapperReport {
  wrapper?: Wrapper;
  /**
   * The warnings about the compression wrapper, such as gzip. Their offsets are in the compressed
   * file.
   */
  warnings: Warning[];
}

export type ConversionEvent =
  /** A frame has been encoded. `draft` is the index, in the `Store`, of the encoding to keep. */
  | { kind: "frame"; draft: number }
  /** An output file is complete. It consists of the frames since the previous `file-end`. */
  | { kind: "file-end" }
  | { kind: "end" };

/**
 * A conversion's progress: how many bytes of the source have been read (`done`), and how many have
 * arrived.
 */
export interface BytePosition {
  done: number;
  arrived: number;
}

/** The frame index, losses and warnings of a conversion's latest output file. */
export interface ConvertedFileReport {
  frame: number;
  losses: Loss[];
  warnings: Warning[];
}
