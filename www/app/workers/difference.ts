import type { Pixels } from "../../lib/index.ts";

/** How written pictures look beside their originals. */
export class Difference {
  pixels = 0;
  /** Pixels that differ only by the rounding of premultiplied alpha, and pixels that differ by more. */
  rounded = 0;
  changed = 0;
  /** Whether any has turned opaque. */
  isFlattened = false;

  add({ data: before }: Pixels, { data: after }: Pixels): void {
    const gap = (at: number) => Math.abs((before[at] ?? 0) - (after[at] ?? 0));
    for (let at = 0; at < before.length; at += 4) {
      const alpha = before[at + 3] ?? 0;
      const visibleGap = alpha * Math.max(gap(at), gap(at + 1), gap(at + 2));
      if (alpha !== after[at + 3] || visibleGap >= 255) this.changed++;
      else if (visibleGap > 0) this.rounded++;
      if (alpha !== 255 && after[at + 3] === 255) this.isFlattened = true;
    }
    this.pixels += before.length / 4;
  }
}
