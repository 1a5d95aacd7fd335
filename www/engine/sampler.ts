import { type Plane, readChannel, readPixel, type Sample, type Source } from "../lib/index.ts";
import type { FramePlace } from "../lib/internal.ts";
import { contains, type Point, type Size } from "../shared/geometry.ts";

/**
 * A pixel read that takes longer than this is slow: the values shown would lag behind the pointer.
 */
const SLOW_MS = 30;
const MAX_PLANE_BYTES = 512 << 20;

/**
 * Reads the stored samples of single pixels in one frame. If that proves slow, it decodes whole
 * channels and keeps them.
 */
export class Sampler {
  readonly frame: number;
  readonly #source: Source;
  readonly #startAt: FramePlace | undefined;
  readonly #size: Size;
  readonly #stop = new AbortController();
  #slowReads = 0;
  #planes: Plane[] | undefined;

  constructor(
    source: Source,
    { frame, startAt }: { frame: number; startAt?: FramePlace },
    size: Size,
  ) {
    this.#source = source;
    this.frame = frame;
    this.#startAt = startAt;
    this.#size = size;
  }

  /** Returns a pixel's samples, or undefined if it is outside the frame or lost to damage. */
  async at(point: Point): Promise<Sample[] | undefined> {
    if (!contains(this.#size, point)) return undefined;
    if (this.#planes) {
      const at = point.y * this.#size.width + point.x;
      return this.#planes.map(({ kind, name, bits, float, data }) => ({
        kind,
        name,
        bits,
        float,
        value: data[at] ?? 0,
      }));
    }
    const started = performance.now();
    const options = { ...this.#options, partial: true };
    const samples = await readPixel(this.#source, point.x, point.y, options).catch(() => undefined);
    // Load whole channels only at the second slow read. The first may be a fluke, or the only read.
    const isSlow = performance.now() - started > SLOW_MS;
    if (samples && isSlow && ++this.#slowReads === 2) void this.#loadPlanes(samples);
    return samples;
  }

  close(): void {
    this.#stop.abort();
  }

  get #options() {
    return { frame: this.frame, startAt: this.#startAt, orient: false, signal: this.#stop.signal };
  }

  async #loadPlanes(samples: Sample[]): Promise<void> {
    const bytesPerPixel = samples.reduce((length, { bits }) => length + Math.ceil(bits / 8), 0);
    if (bytesPerPixel * this.#size.width * this.#size.height > MAX_PLANE_BYTES) return;
    const reads = samples.map((_, index) => readChannel(this.#source, index, this.#options));
    // Reading whole channels fails for a damaged frame. That frame is then still read pixel by
    // pixel, which distinguishes lost samples from zeros.
    this.#planes = await Promise.all(reads).catch(() => undefined);
  }
}
