import { allocate } from "../frame.ts";
import type { Size } from "../geometry.ts";
import type { SampleArray } from "../samples.ts";
import type { SampleRows } from "./lanes.ts";

/** A buffer for the latest rows of a frame. The wasm writes to it as if it held the whole frame. */
export class RowWindow implements SampleRows {
  readonly width: number;
  data: SampleRows["data"];
  /** The index of the first row in `data`. Increasing it discards the buffered rows. */
  firstRow = 0;
  readonly #Samples: SampleArray;
  readonly #rowLength: number;
  #bytes: Uint8Array<ArrayBuffer>;

  /** Allocates `height` rows. The buffer grows if the wasm writes more rows than that at once. */
  constructor({ width, height }: Size, Samples: SampleArray, samplesPerPixel: number) {
    const pixelLength = samplesPerPixel * Samples.BYTES_PER_ELEMENT;
    this.width = width;
    this.#Samples = Samples;
    this.#rowLength = width * pixelLength;
    this.#bytes = allocate(width, height, pixelLength);
    this.data = new Samples(this.#bytes.buffer);
  }

  /** Stores decoded bytes. `offset` counts from the start of the frame, not of this buffer. */
  set(bytes: Uint8Array, offset: number): void {
    const start = offset - this.firstRow * this.#rowLength;
    if (start + bytes.length > this.#bytes.length) {
      const held = this.#bytes;
      this.#bytes = new Uint8Array(start + bytes.length);
      this.#bytes.set(held);
      this.data = new this.#Samples(this.#bytes.buffer);
    }
    this.#bytes.set(bytes, start);
  }
}
