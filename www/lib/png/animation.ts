// APNG. Each frame is the whole picture, and replaces the one before it.

import { joined } from "../bytes.ts";
import type { Pacer } from "../pacer.ts";
import { chunk, words } from "./chunk.ts";
import { deflate, opening } from "./file.ts";
import { direct, type Raster } from "./scanlines.ts";

export interface Timing {
  /** Both have 16 bits. */
  delay: number;
  ticksPerSecond: number;
  /** How many times the animation plays; 0 is forever. */
  plays: number;
}

export class Apng {
  #opening: Uint8Array[] = [];
  readonly #parts: Uint8Array[] = [];
  #frames = 0;
  #plays = 0;
  #sequenceNumber = 0;

  /** All frames must have the first one's size and depth, and only that one `ancillary` chunks. */
  async add(raster: Raster, timing: Timing, ancillary: Uint8Array[], pacer: Pacer): Promise<void> {
    const [layout, isFirst] = [direct(raster, false), this.#frames++ === 0];
    if (isFirst) [this.#opening, this.#plays] = [opening(raster, layout), timing.plays];
    const { width, height } = raster;
    const fields = words(
      this.#sequenceNumber++,
      width,
      height,
      0,
      0,
      (timing.delay << 16) | timing.ticksPerSecond,
    );
    this.#parts.push(...ancillary, chunk("fcTL", Uint8Array.of(...fields, 0, 0)));
    await deflate(raster, layout, pacer, (bytes) => {
      this.#parts.push(
        isFirst
          ? chunk("IDAT", bytes)
          : chunk("fdAT", joined([words(this.#sequenceNumber++), bytes])),
      );
    });
  }

  /** The file in pieces, or none if it has no frame. */
  finish(): Uint8Array[] {
    if (this.#frames === 0) return [];
    const control = chunk("acTL", words(this.#frames, this.#plays));
    return [...this.#opening, control, ...this.#parts, chunk("IEND")];
  }
}
