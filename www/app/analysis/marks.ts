import { batch, computed, signal } from "@preact/signals";
import { FINDINGS, type Finding, KINDS } from "../../engine/analysis/findings.ts";
import type { AnalysisContext } from "./context.ts";
import type { Exposure } from "./exposure.ts";

export const MARK_COLORS: Record<Finding, [number, number, number]> = {
  nan: [255, 0, 255],
  infinite: [0, 255, 255],
  below: [0, 96, 255],
  above: [255, 32, 0],
  differing: [255, 160, 0],
};

const ALL = KINDS.reduce((mask, kind) => mask | FINDINGS[kind], 0);

/** Which kinds of pixel are marked, and the way from one to the next. */
export class Marks {
  readonly #wanted = signal(0);
  /** The bits of the kinds that are marked. */
  readonly mask = computed(() =>
    this.#context.preferences.hasExposure.value ? this.#wanted.value : 0,
  );
  readonly #context: AnalysisContext;
  readonly #exposure: Exposure;

  constructor(context: AnalysisContext, exposure: Exposure) {
    [this.#context, this.#exposure] = [context, exposure];
  }

  isOn(kind: Finding): boolean {
    return (this.mask.value & FINDINGS[kind]) !== 0;
  }

  toggle(kind: Finding): void {
    this.#want(this.mask.value ^ FINDINGS[kind]);
  }

  toggleAll(): void {
    this.#want(this.mask.value ? 0 : ALL);
  }

  /** Marks these kinds too. */
  add(kinds: Finding[]): void {
    this.#want(kinds.reduce((mask, kind) => mask | FINDINGS[kind], this.mask.value));
  }

  /** With no kind, it goes by the gravest of those that are marked, or else of all. */
  async goToNext(kind?: Finding): Promise<void> {
    const model = this.#context.model.value;
    this.add(kind ? [kind] : []);
    const counts = (await this.#exposure.overview.settled())?.counts;
    const present = KINDS.filter((one) => counts?.[one]);
    const sought = kind ?? present.find((one) => this.isOn(one)) ?? present[0];
    const scene = this.#exposure.scene.value;
    if (!model || !scene || !counts || !sought || model !== this.#context.model.value) return;
    this.add([sought]);
    const pixel = await this.#context.service.next(
      scene,
      FINDINGS[sought],
      model.picture.pinned.value,
    );
    if (pixel && scene === this.#exposure.scene.value) model.goTo(pixel);
  }

  forget(): void {
    this.#wanted.value = 0;
  }

  #want(mask: number): void {
    batch(() => {
      this.#wanted.value = mask;
      this.#context.preferences.hasExposure.value = true;
    });
  }
}
