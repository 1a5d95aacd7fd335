import { batch, computed, signal } from "@preact/signals";
import type { Display } from "../../engine/analysis/paint.ts";
import type { Points } from "../../engine/analysis/tone.ts";
import { isEncodedIn } from "../../engine/analysis/units.ts";
import { isStretched } from "../../engine/channels.ts";
import { amplificationFor, MAX_STOPS, unitOfChannel, unitOfColors } from "../../lib/internal.ts";
import { clamp } from "../../shared/geometry.ts";
import type { Comparison } from "./comparison.ts";
import type { AnalysisContext } from "./context.ts";
import type { Query } from "./query.ts";
import type { Overview, Scene } from "./service.ts";

/** What the user has changed. */
interface Changes extends Partial<Omit<Display, "points">> {
  /** A channel that is stretched to begin with has its own, by its name. All other views share one pair. */
  points?: Record<string, Points>;
}

const WHOLE_RANGE: Points = [0, 1];

/** How the values on show become colours. A difference has a setting of its own. */
export class Exposure {
  /** The picture, or the difference if that is what shows. */
  readonly scene = computed((): Scene | undefined => {
    const pairing = this.isOfDifference.value && this.#comparison.pairing.value;
    return pairing ? { ...pairing, side: "difference" } : this.#context.subject.value;
  });
  readonly isOfDifference = computed(() => this.#comparison.mode.value === "difference");
  readonly overview: Query<Scene, Overview>;

  readonly #ofPicture = signal<Changes>({});
  readonly #ofDifference = signal<Changes>({});
  readonly #changes = computed(() =>
    this.isOfDifference.value ? this.#ofDifference : this.#ofPicture,
  );
  readonly #shown = computed(() => this.#context.model.value?.finished.value?.shown);
  readonly #storedChannel = computed(() => {
    const { view, info } = this.#shown.value ?? {};
    return view?.channel?.group === "stored" ? info?.channels[view.channel.index] : undefined;
  });

  /** The full-scale value, in the units that the user sees: 255, 65535 or 1. */
  readonly unit = computed(() => {
    if (this.isOfDifference.value) return this.#comparison.figures.last.value?.answer?.unit ?? 1;
    const channel = this.#storedChannel.value;
    return channel ? unitOfChannel(channel) : unitOfColors(this.#shown.value?.info.channels ?? []);
  });
  /** Whether a stop is one of light, and not of the value. */
  readonly isEncoded = computed(
    () => isEncodedIn(this.#shown.value?.view.channel) && !this.isOfDifference.value,
  );
  /** Whether a single value stands for each pixel. */
  readonly mayBeFalseColor = computed(() => {
    const { view, info } = this.#shown.value ?? {};
    const kinds = info?.channels.map(({ kind }) => kind) ?? [];
    const isGray = !kinds.some(
      (kind) => kind && ["red", "green", "blue", "component", "index"].includes(kind),
    );
    return isGray || view?.channel !== undefined || this.isOfDifference.value;
  });

  /** Whether anything makes the picture show otherwise than by itself. */
  readonly isChanged = computed(() => {
    const { points, stops, gamma, isFalseColor } = this.display.value;
    return points !== this.#ownPoints.value || stops !== 0 || gamma !== 1 || isFalseColor;
  });
  readonly display = computed((): Display => {
    const changes = this.#context.preferences.hasExposure.value ? this.#changes.value.value : {};
    return {
      points: changes.points?.[this.#pointsKey.value] ?? this.#ownPoints.value,
      stops: changes.stops ?? this.#ownStops.value,
      gamma: changes.gamma ?? 1,
      isFalseColor: changes.isFalseColor === true && this.mayBeFalseColor.value,
    };
  });
  readonly #scale = computed(() => {
    const channel = !this.isOfDifference.value && this.#storedChannel.value;
    return channel && isStretched(channel) ? this.#shown.value?.scale : undefined;
  });
  readonly #pointsKey = computed(() =>
    this.#scale.value ? `stored ${this.#storedChannel.value?.name}` : "shared",
  );
  readonly #ownPoints = computed((): Points => {
    const [scale, unit] = [this.#scale.value, this.unit.value];
    return scale ? [scale[0] / unit, scale[1] / unit] : WHOLE_RANGE;
  });
  /** Most differences are too faint to see, so each is amplified until its largest is all but white. */
  readonly #ownStops = computed(() => {
    const largest =
      this.isOfDifference.value && this.#comparison.figures.last.value?.answer?.largest;
    return largest ? amplificationFor(largest.value) : 0;
  });

  readonly #context: AnalysisContext;
  readonly #comparison: Comparison;

  constructor(context: AnalysisContext, comparison: Comparison) {
    [this.#context, this.#comparison] = [context, comparison];
    this.overview = context.query(
      () => (context.preferences.hasExposure.value ? this.scene.value : undefined),
      (scene) => context.service.overview(scene),
    );
  }

  set(changes: Changes): void {
    const setting = this.#changes.value;
    batch(() => {
      setting.value = { ...setting.value, ...changes };
      this.#openBar();
    });
  }

  setStops(stops: number): void {
    this.set({ stops: clamp(stops, -MAX_STOPS, MAX_STOPS) });
  }

  add(stops: number): void {
    this.#openBar();
    this.setStops(this.display.value.stops + stops);
  }

  setPoint(end: 0 | 1, value: number): void {
    const [black, white] = this.display.value.points;
    this.#setPoints(end === 0 ? [value, white] : [black, value]);
  }

  toggleFalseColor(): void {
    this.set({ isFalseColor: !this.display.value.isFalseColor });
  }

  /** Makes the lowest value black and the highest white. A difference goes back to its own amplification. */
  async normalise(): Promise<void> {
    if (this.isOfDifference.value) return this.set({ points: undefined, stops: undefined });
    this.#openBar();
    const [lowest = 0, highest = 0] = (await this.overview.settled())?.range ?? [];
    if (lowest === highest || this.isOfDifference.value) return;
    batch(() => {
      this.#setPoints([lowest, highest]);
      this.setStops(0);
    });
  }

  reset(): void {
    this.#changes.value.value = this.isOfDifference.value ? { stops: 0 } : {};
  }

  forget(): void {
    [this.#ofPicture.value, this.#ofDifference.value] = [{}, {}];
  }

  /** Only then do the changes apply. */
  #openBar(): void {
    this.#context.preferences.hasExposure.value = true;
  }

  #setPoints(points: Points): void {
    this.set({ points: { ...this.#changes.value.value.points, [this.#pointsKey.value]: points } });
  }
}
