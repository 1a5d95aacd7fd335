import { batch, computed, signal } from "@preact/signals";
import type { Look } from "../../../engine/analysis/paint.ts";
import type { Points } from "../../../engine/analysis/tone.ts";
import { unitOfChannel, unitOfColors } from "../../../engine/analysis/units.ts";
import { clamp } from "../../../shared/geometry.ts";
import type { Overview, Scene } from "../../workers/analyser.ts";
import type { Bench } from "./bench.ts";
import type { Comparison } from "./comparison.ts";
import type { Query } from "./query.ts";

/** What the user has changed. */
type Changes = Partial<Look>;

const MOST_STOPS = 60;
const PLAIN: Look = { points: [0, 1], stops: 0, gamma: 1, isFalseColor: false };

/** How the values on show become colours. A difference has a setting of its own. */
export class Exposure {
  /** The picture, or the difference if that is what shows. */
  readonly scene = computed((): Scene | undefined => {
    const pairing = this.isOfDifference.value && this.#comparison.pairing.value;
    return pairing ? { ...pairing, side: "difference" } : this.#bench.subject.value;
  });
  readonly isOfDifference = computed(() => this.#comparison.mode.value === "difference");
  readonly overview: Query<Scene, Overview>;

  readonly #ofPicture = signal<Changes>({});
  readonly #ofDifference = signal<Changes>({});
  readonly #changes = computed(() =>
    this.isOfDifference.value ? this.#ofDifference : this.#ofPicture,
  );
  readonly #shown = computed(() => this.#bench.model.value?.finished.value?.shown);
  readonly #storedChannel = computed(() => {
    const { view, info } = this.#shown.value ?? {};
    return view?.channel?.group === "stored" ? info?.channels[view.channel.index] : undefined;
  });

  /** The number that the user knows 1 as. */
  readonly unit = computed(() => {
    if (this.isOfDifference.value) return this.#comparison.figures.last.value?.answer?.unit ?? 1;
    const channel = this.#storedChannel.value;
    return channel ? unitOfChannel(channel) : unitOfColors(this.#shown.value?.info.channels ?? []);
  });
  /** Whether a stop is one of light, and not of the value. */
  readonly isEncoded = computed(() => {
    const channel = this.#shown.value?.view.channel;
    const isColor = !channel || (channel.group === "displayed" && channel.index < 3);
    return isColor && !this.isOfDifference.value;
  });
  /** Whether a single value stands for each pixel. */
  readonly mayBeFalseColor = computed(() => {
    const { view, info } = this.#shown.value ?? {};
    const kinds = info?.channels.map(({ kind }) => kind) ?? [];
    const isGray = !kinds.some(
      (kind) => kind && ["red", "green", "blue", "component", "index"].includes(kind),
    );
    return isGray || view?.channel !== undefined || this.isOfDifference.value;
  });

  /** Whether the look is any other than that of the picture by itself. */
  readonly isChanged = computed(() => {
    const { points, stops, gamma, isFalseColor } = this.look.value;
    return points !== this.#ownPoints.value || stops !== 0 || gamma !== 1 || isFalseColor;
  });
  readonly look = computed((): Look => {
    const changes = this.#bench.preferences.hasExposure.value ? this.#changes.value.value : {};
    const look = { ...PLAIN, points: this.#ownPoints.value, ...changes };
    return { ...look, isFalseColor: look.isFalseColor && this.mayBeFalseColor.value };
  });
  /** Some stored channels are stretched to begin with. */
  readonly #ownPoints = computed((): Points => {
    const scale = this.isOfDifference.value ? undefined : this.#shown.value?.scale;
    return scale ? [scale[0] / this.unit.value, scale[1] / this.unit.value] : PLAIN.points;
  });

  readonly #bench: Bench;
  readonly #comparison: Comparison;

  constructor(bench: Bench, comparison: Comparison) {
    [this.#bench, this.#comparison] = [bench, comparison];
    this.overview = bench.query(
      () => (bench.preferences.hasExposure.value ? this.scene.value : undefined),
      (scene) => bench.service.overview(scene),
    );
    // Most differences are too faint to see as they are.
    this.isOfDifference.subscribe((isOn) => {
      if (isOn && this.#ofDifference.value.stops === undefined) void this.normalise();
    });
  }

  set(changes: Changes): void {
    const setting = this.#changes.value;
    batch(() => {
      setting.value = { ...setting.value, ...changes };
      this.#bench.preferences.hasExposure.value = true;
    });
  }

  setStops(stops: number): void {
    this.set({ stops: clamp(stops, -MOST_STOPS, MOST_STOPS) });
  }

  add(stops: number): void {
    this.setStops((this.#changes.value.value.stops ?? 0) + stops);
  }

  setPoint(end: 0 | 1, value: number): void {
    const [black, white] = this.look.value.points;
    this.set({ points: end === 0 ? [value, white] : [black, value] });
  }

  toggleFalseColor(): void {
    this.set({ isFalseColor: !this.look.value.isFalseColor });
  }

  /** Makes the lowest value black and the highest white. A difference is amplified until its largest is. */
  async normalise(): Promise<void> {
    const setting = this.#changes.value;
    this.set({});
    const overview = await this.overview.settled();
    if (!overview?.range || setting !== this.#changes.value) return;
    const [lowest, highest] = overview.range;
    if (lowest === highest) return;
    const isAmplified = this.isOfDifference.value;
    batch(() => {
      this.set({ points: isAmplified ? PLAIN.points : [lowest, highest] });
      this.setStops(isAmplified ? Math.floor(-10 * Math.log2(highest)) / 10 : 0);
    });
  }

  reset(): void {
    this.#changes.value.value = this.isOfDifference.value ? { stops: 0 } : {};
  }

  forget(): void {
    [this.#ofPicture.value, this.#ofDifference.value] = [{}, {}];
  }
}
