// GIF's blocks: https://www.w3.org/Graphics/GIF/spec-gif89a.txt

import { DecodeError } from "../../lib/index.ts";
import type { Bytes, Container, Frame } from "./container.ts";
import { decodeError, viewOf } from "./reading.ts";

/** The length of the signature and the logical screen descriptor. */
const HEADER_LENGTH = 13;
const ASPECT_RATIO_AT = 12;
/** The length of an image descriptor, without its separator byte. */
const DESCRIPTOR_LENGTH = 9;
const EXTENSION = 0x21;
const IMAGE = 0x2c;
const TRAILER = 0x3b;
const GRAPHIC_CONTROL = 0xf9;
const APPLICATION = 0xff;
const HAS_COLOR_TABLE = 0x80;
const LOOPING = /^.(NETSCAPE2\.0|ANIMEXTS1\.0)$/s;
/**
 * For the looping extension: the id of the sub-block that holds the loop count, and the length of
 * all the extension's data.
 */
const LOOP_COUNT = { id: 1, length: 17 };
/** The disposal methods by number. Some early programs wrote 4 instead of 3 for "restore". */
const DISPOSALS = ["keep", "keep", "clear", "restore", "restore"] as const;
const CONTROL_LENGTH = 4;
const NO_CONTROL = Uint8Array.of(CONTROL_LENGTH, 0, 0, 0, 0, 0);

export function splitGif(file: Bytes): Container {
  const container: Container = { frames: [], iterations: 1 };
  try {
    const cursor = new GifCursor(file);
    readBlocks(cursor, container);
    container.hasMetadata ||= cursor.offset < file.length;
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    container.damage = error;
  }
  return container;
}

function readBlocks(cursor: GifCursor, container: Container): void {
  const header = cursor.take(HEADER_LENGTH);
  const colorTable = cursor.colorTable(header[10]);
  container.hasMetadata = header[ASPECT_RATIO_AT] !== 0;
  let control = NO_CONTROL;
  for (let kind = cursor.byte(); kind !== TRAILER; kind = cursor.byte()) {
    if (kind === EXTENSION) {
      const label = cursor.byte();
      const blocks = cursor.subBlocks();
      if (label === GRAPHIC_CONTROL) control = controlOf(blocks, cursor.offset - blocks.length);
      const iterations = label === APPLICATION ? iterationsOf(blocks) : undefined;
      container.iterations = iterations ?? container.iterations;
      container.hasMetadata ||= label !== GRAPHIC_CONTROL && iterations === undefined;
    } else if (kind === IMAGE) {
      const descriptor = cursor.take(DESCRIPTOR_LENGTH);
      const pixels = [cursor.colorTable(descriptor[8]), cursor.take(1), cursor.subBlocks()];
      container.page ??= pageOf(header, descriptor);
      container.frames.push(frameOf({ header, colorTable, control, descriptor, pixels }));
      control = NO_CONTROL;
    } else {
      throw decodeError("corrupt", "the GIF has a block of an unknown kind", cursor.offset - 1);
    }
  }
}

/** Returns a graphic control extension's data, without any bytes beyond the four defined ones. */
function controlOf(blocks: Bytes, offset: number): Bytes {
  if ((blocks[0] ?? 0) < CONTROL_LENGTH) {
    throw decodeError("corrupt", "the GIF has a control block that is too short", offset);
  }
  return Uint8Array.of(CONTROL_LENGTH, ...blocks.subarray(1, 1 + CONTROL_LENGTH), 0);
}

/**
 * Returns how many times the animation plays, or undefined if this application extension is not the
 * looping one. GIF counts repeats, so a stored 1 means two plays.
 */
function iterationsOf(blocks: Bytes): number | undefined {
  const isLooping = LOOPING.test(String.fromCharCode(...blocks.subarray(0, 12)));
  if (!isLooping || blocks.length < LOOP_COUNT.length || blocks[13] !== LOOP_COUNT.id)
    return undefined;
  const repeats = viewOf(blocks).getUint16(14, true);
  return repeats === 0 ? 0 : repeats + 1;
}

/**
 * Returns the canvas size. This is GIF's logical screen, which is enlarged if necessary to hold the
 * first frame, as browsers do.
 */
function pageOf(header: Bytes, descriptor: Bytes): Container["page"] {
  const screen = viewOf(header.subarray(6));
  const area = viewOf(descriptor);
  const side = (at: number) =>
    Math.max(screen.getUint16(at, true), area.getUint16(at, true) + area.getUint16(at + 4, true));
  return { width: side(0), height: side(2) };
}

interface GifFrameParts {
  header: Bytes;
  colorTable: Bytes;
  /** The graphic control extension, after its label. */
  control: Bytes;
  descriptor: Bytes;
  pixels: Bytes[];
}

function frameOf({ header, colorTable, control, descriptor, pixels }: GifFrameParts): Frame {
  const still = [
    new TextEncoder().encode("GIF89a"),
    // In the still image, the logical screen has the frame's size, and the frame is at 0, 0.
    descriptor.subarray(4, 8),
    header.subarray(10),
    colorTable,
    Uint8Array.of(EXTENSION, GRAPHIC_CONTROL, ...control),
    Uint8Array.of(IMAGE, 0, 0, 0, 0, ...descriptor.subarray(4)),
    ...pixels,
    Uint8Array.of(TRAILER),
  ];
  const isEmpty = viewOf(descriptor).getUint16(4) === 0 || viewOf(descriptor).getUint16(6) === 0;
  return {
    // A frame without pixels only adds a pause.
    still: () => (isEmpty ? [] : still),
    x: viewOf(descriptor).getUint16(0, true),
    y: viewOf(descriptor).getUint16(2, true),
    milliseconds: 10 * viewOf(control).getUint16(2, true),
    blends: true,
    dispose: DISPOSALS[(viewOf(control).getUint8(1) >> 2) & 7] ?? "keep",
  };
}

class GifCursor {
  offset = 0;
  readonly #file: Bytes;

  constructor(file: Bytes) {
    this.#file = file;
  }

  take(length: number): Bytes {
    const bytes = this.#file.subarray(this.offset, this.offset + length);
    if (bytes.length < length)
      throw decodeError("truncated", "the GIF ends too early", this.#file.length);
    this.offset += length;
    return bytes;
  }

  byte(): number {
    return this.take(1)[0] ?? 0;
  }

  /** Reads the colour table that `flags` declare. Returns no bytes if there is none. */
  colorTable(flags = 0): Bytes {
    return this.take(flags & HAS_COLOR_TABLE ? 3 * (2 << (flags & 7)) : 0);
  }

  /** Reads a run of sub-blocks as stored, including their length bytes and the terminator. */
  subBlocks(): Bytes {
    const start = this.offset;
    for (let length = this.byte(); length > 0; length = this.byte()) this.take(length);
    return this.#file.subarray(start, this.offset);
  }
}
