import { batch, computed, signal } from "@preact/signals";
import { FINDING_KINDS, FINDINGS, type Finding } from "../../engine/analysis/findings.ts";
import type { AnalysisContext } from "./context.ts";
import type { Exposure } from "./exposure.ts";

export const MARK_COLORS: Record<Finding, [number, number, number]> = {
  nan: [255, 0, 255],
  infinite: [0, 255, 255],
  below: [0, 96, 255],
  above: [255, 32, 0],
  differing: [255, 160, 0],
};

const ALL = FINDING_KINDS.reduce((mask, kind) => mask | FINDINGS[kind], 0);

/**
 * Tracks which kinds of `Finding` (such as NaN or clipping) are marked on the picture, and moves
 * the view from one marked pixel to the next.
 */
export class Marks {
  readonly #wanted = signal(0);
  /** The `FINDINGS` bits that are marked. Zero while the Exposure panel is closed. */
  readonly mask = computed(() =>
    this.#context.preferences.hasExposure.value ? this.#wanted.value : 0,
  );
  readonly #context: AnalysisContext;
  readonly #exposure: Exposure;

  constructor(context: AnalysisContext, exposure: Exposure) {
    this.#context = context;
    this.#exposure = exposure;
  }

  isOn(kind: Finding): boolean {
    return (this.mask.value & FINDINGS[kind]) !== 0;
  }

  toggle(kind: Finding): void {
    this.#want(this.mask.value ^ FINDINGS[kind]);
  }

  async toggleAll(): Promise<void> {
    if (this.mask.value) this.#want(0);
    else if ((await this.#presentKinds()).length > 0) this.#want(ALL);
  }

  /** Marks these kinds of finding, in addition to those that are already marked. */
  add(kinds: Finding[]): void {
    this.#want(kinds.reduce((mask, kind) => mask | FINDINGS[kind], this.mask.value));
  }

  /**
   * Goes to the next pixel with the finding `kind`. By default, `kind` is the most severe finding
   * that is marked. If none is marked, it is the most severe finding in the picture.
   */
  async goToNext(kind?: Finding): Promise<void> {
    const present = await this.#presentKinds();
    const sought = kind ?? present.find((one) => this.isOn(one)) ?? present[0];
    const model = this.#context.model.value;
    const exposed = this.#exposure.overview.last.value?.question;
    if (!model || !exposed || !sought || !present.includes(sought)) return;
    this.add([sought]);
    const pin = model.picture.pinned.value;
    const pixel = await this.#context.service.next(exposed, FINDINGS[sought], pin);
    if (pixel && exposed.scene === this.#exposure.scene.value) model.goTo(pixel);
  }

  forget(): void {
    this.#wanted.value = 0;
  }

  /** Returns the picture's findings at this exposure. Tells the user if there are none. */
  async #presentKinds(): Promise<Finding[]> {
    const counts = (await this.#exposure.survey())?.counts;
    const present = FINDING_KINDS.filter((kind) => counts?.[kind]);
    const isOfDifference = this.#exposure.isOfDifference.value;
    if (counts && present.length === 0)
      this.#context.explain(
        `No pixel ${isOfDifference ? "differs" : "is NaN, infinite or clipped"}.`,
      );
    return present;
  }

  #want(mask: number): void {
    batch(() => {
      this.#wanted.value = mask;
      this.#context.preferences.hasExposure.value = true;
    });
  }
}
