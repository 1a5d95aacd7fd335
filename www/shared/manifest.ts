// The record of a conversion of many files: `manifest.json` in the viewer's zip, and `convert --manifest`.

import type { Format, Loss } from "../lib/index.ts";
import { safeJson } from "./escaping.ts";
import type { Size } from "./geometry.ts";

export interface SourceRecord {
  source: string;
  /** The source's format. */
  format?: Format | "png";
  /** Of the file as it was given, with any wrapper, in hexadecimal. */
  sourceSha256: string;
}

/** The width and the height are those of the output's first frame. */
export interface OutputRecord extends Size {
  /** The source's frame, if the output holds one frame of several. */
  frame?: number;
  output: string;
  /** In bytes. */
  size: number;
  outputSha256: string;
  warnings: string[];
  losses: Loss[];
}

export type FileRecord = SourceRecord & OutputRecord;

/** Where a PNG's header has its width, and then its height. */
const PNG_SIZE_AT = 16;

/** Every source is among the `files` or among the `skipped`. One that was converted in part is in both. */
export class Manifest {
  readonly files: FileRecord[] = [];
  readonly skipped: { source: string; reason: string }[] = [];

  /** `failure` says why the source has not given more than these outputs. */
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

  /** The content of the file. */
  text(): string {
    return `${safeJson({ files: this.files, skipped: this.skipped })}\n`;
  }
}

/** For a PNG that pixelrelic has written. */
export function sizeOfPng(bytes: Uint8Array): Size {
  const header = new DataView(bytes.buffer, bytes.byteOffset + PNG_SIZE_AT);
  return { width: header.getUint32(0), height: header.getUint32(4) };
}
