// The JSON record of a batch conversion: `manifest.json` in the viewer's zip, and the file that
// `convert --manifest` writes.

import type { Format, Loss } from "../lib/index.ts";
import { safeJson } from "./escaping.ts";
import type { Size } from "./geometry.ts";

export interface SourceRecord {
  /** The source's path. */
  source: string;
  /** The source's format. */
  format?: Format | "png";
  /**
   * The SHA-256 of the whole source file, in hexadecimal. A compressed file, such as a `.gz`, is
   * hashed without being decompressed.
   */
  sourceSha256: string;
}

/** One output file. The width and the height are those of its first frame. */
export interface OutputRecord extends Size {
  /** The index of the source's frame, from 0, if the output holds one frame of several. */
  frame?: number;
  /** The output's path. */
  output: string;
  /** The output's size in bytes. */
  size: number;
  /** The SHA-256 of the whole output file, in hexadecimal. */
  outputSha256: string;
  warnings: string[];
  losses: Loss[];
}

export type FileRecord = SourceRecord & OutputRecord;

/** The byte offset of the width in a PNG. The height follows it. */
const PNG_SIZE_AT = 16;

/**
 * Lists every source in `files` or in `skipped`. A source is in both lists in two cases:
 *
 * - It was converted only in part.
 * - It is a watched file whose newest version is damaged, so the viewer saved an earlier version.
 */
export class Manifest {
  /** One record for each output file. */
  readonly files: FileRecord[] = [];
  /** Each source that is in an unsupported format, failed to convert, or was left out. */
  readonly skipped: { source: string; reason: string }[] = [];

  /** Records a source's outputs. `failure` says why the rest of the source was not converted. */
  add(
    { source, format, sourceSha256 }: SourceRecord,
    outputs: OutputRecord[],
    failure?: string,
  ): void {
    for (const { frame, output, width, height, size, outputSha256, warnings, losses } of outputs) {
      const about = { source, format, frame, output, width, height, size };
      this.files.push({ ...about, sourceSha256, outputSha256, warnings, losses });
    }
    if (failure === undefined) return;
    this.skip(source, outputs.length > 0 ? `it is converted only in part: ${failure}` : failure);
  }

  skip(source: string, reason: string): void {
    this.skipped.push({ source, reason });
  }

  /** Returns the manifest as JSON text. */
  text(): string {
    return `${safeJson({ files: this.files, skipped: this.skipped })}\n`;
  }
}

/** Reads the size from the header of a PNG that pixelrelic has written. Nothing is validated. */
export function sizeOfPng(bytes: Uint8Array): Size {
  const header = new DataView(bytes.buffer, bytes.byteOffset + PNG_SIZE_AT);
  return { width: header.getUint32(0), height: header.getUint32(4) };
}
