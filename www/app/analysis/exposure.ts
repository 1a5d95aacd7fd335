import { batch, computed, signal } from "@preact/signals";
import type { Display } from "../../engine/analysis/paint.ts";
import { clipLimitsOf, type ValueRange, WHOLE_RANGE } from "../../engine/analysis/tone.ts";
import { isEncodedIn } from "../../engine/analysis/units.ts";
import { isStretched } from "../../engine/channels.ts";
import { amplificationFor, MAX_STOPS, unitOfChannel, unitOfColors } from "../../lib/internal.ts";
import { clamp } from "../../shared/geometry.ts";
import type { ComparisonModel } from "./comparison.ts";
import type { AnalysisContext } from "./context.ts";
import type { Query } from "./query.ts";
import type { ExposedScene, Overview, Scene } from "./service.ts";

/** The settings that the user has changed from their defaults. */
interface Adjustments extends Partial<Omit<Display, "points">> {
  /**
   * The black and white points, by key. A stored channel that is stretched to its own range by
   * default has its own points, keyed by its name. All other views use the key "shared".
   */
  points?: Record<string, ValueRange>;
}

/** The picture's exposure, as a link stores it. `black` and `white` are in the displayed units. */
export interface ExposureSettings {
  stops?: number;
  black?: number;
  white?: number;
  gamma?: number;
  isFalseColor?: boolean;
}

/** Counting clipped pixels reads the whole picture, so it waits for a slider to stop moving. */
const RECOUNT_DEBOUNCE_MS = 150;

/**
 * The state of the Exposure panel: how values are mapped to screen colours. The picture and its
 * difference from the reference have separate settings.
 */
export class Exposure {
  /** What the exposure applies to: the difference if it is displayed, and otherwise the picture. */
  readonly scene = computed((): Scene | undefined => {
    const pairing = this.isOfDifference.value && this.#comparison.pairing.value;
    return pairing ? { ...pairing, side: "difference" } : this.#context.subject.value;
  });
  readonly isOfDifference = computed(() => this.#comparison.mode.value === "difference");
  /** The scene's range of values, and its counts of NaN, infinite, clipped or differing pixels. */
  readonly overview: Query<ExposedScene, Overview>;
  /** Whether the settings come from an earlier file, and have not been changed since. */
  readonly isCarriedOver = signal(false);

  readonly #pictureChanges = signal<Adjustments>({});
  readonly #differenceChanges = signal<Adjustments>({});
  readonly #changes = computed(() =>
    this.isOfDifference.value ? this.#differenceChanges : this.#pictureChanges,
  );
  readonly #shown = computed(() => this.#context.model.value?.finished.value?.shown);
  readonly #storedChannel = computed(() => {
    const { view, info } = this.#shown.value ?? {};
    return view?.channel?.group === "stored" ? info?.channels[view.channel.index] : undefined;
  });

  /** The full-scale value, in the units that the user sees: 255, 65535 or 1. */
  readonly unit = computed(() =>
    this.isOfDifference.value
      ? (this.#comparison.figures.last.value?.answer?.unit ?? 1)
      : this.#pictureUnit.value,
  );
  readonly #pictureUnit = computed(() => {
    const channel = this.#storedChannel.value;
    return channel ? unitOfChannel(channel) : unitOfColors(this.#shown.value?.info.channels ?? []);
  });
  /**
   * Whether the values are sRGB-encoded. If so, one exposure stop doubles the linear light, and not
   * the encoded value.
   */
  readonly isEncoded = computed(
    () => isEncodedIn(this.#shown.value?.view.channel) && !this.isOfDifference.value,
  );
  /** Whether false colour is available, which needs a single value for each pixel. */
  readonly mayBeFalseColor = computed(() => {
    const { view, info } = this.#shown.value ?? {};
    const kinds = info?.channels.map(({ kind }) => kind) ?? [];
    const isGray = !kinds.some(
      (kind) => kind && ["red", "green", "blue", "component", "index"].includes(kind),
    );
    return isGray || view?.channel !== undefined || this.isOfDifference.value;
  });

  /** Whether the settings in effect differ from the plain, unadjusted display. */
  readonly isChanged = computed(() => {
    const { points, stops, gamma, isFalseColor } = this.display.value;
    return points !== this.#defaultPoints.value || stops !== 0 || gamma !== 1 || isFalseColor;
  });
  /** The settings in effect. The user's adjustments apply only while the panel is open. */
  readonly display = computed((): Display => {
    const changes = this.#context.preferences.hasExposure.value ? this.#changes.value.value : {};
    return {
      points: changes.points?.[this.#pointsKey.value] ?? this.#defaultPoints.value,
      stops: changes.stops ?? this.#defaultStops.value,
      gamma: changes.gamma ?? 1,
      isFalseColor: changes.isFalseColor === true && this.mayBeFalseColor.value,
    };
  });
  /**
   * The displayed channel's range of values, if the channel is stretched to that range by default,
   * as float, z-depth and palette-index channels are.
   */
  readonly #scale = computed(() => {
    const channel = this.#storedChannel.value;
    return channel && isStretched(channel) ? this.#shown.value?.scale : undefined;
  });
  readonly #picturePointsKey = computed(() =>
    this.#scale.value ? `stored ${this.#storedChannel.value?.name}` : "shared",
  );
  readonly #pointsKey = computed(() =>
    this.isOfDifference.value ? "shared" : this.#picturePointsKey.value,
  );
  readonly #defaultPoints = computed((): ValueRange => {
    const scale = !this.isOfDifference.value && this.#scale.value;
    const unit = this.unit.value;
    return scale ? [scale[0] / unit, scale[1] / unit] : WHOLE_RANGE;
  });
  readonly #clipLimits = computed(() =>
    this.isOfDifference.value
      ? WHOLE_RANGE
      : clipLimitsOf(this.display.value, this.isEncoded.value),
  );
  /**
   * Most differences are too faint to see, so by default a difference is brightened until its
   * largest value is nearly white.
   */
  readonly #defaultStops = computed(() => {
    const largest =
      this.isOfDifference.value && this.#comparison.figures.last.value?.answer?.largest;
    return largest ? amplificationFor(largest.value) : 0;
  });

  readonly #context: AnalysisContext;
  readonly #comparison: ComparisonModel;

  constructor(context: AnalysisContext, comparison: ComparisonModel) {
    this.#context = context;
    this.#comparison = comparison;
    this.overview = context.query(
      () => {
        const scene = context.preferences.hasExposure.value ? this.scene.value : undefined;
        return scene && { scene, limits: this.#clipLimits.value };
      },
      (exposed) => context.service.overview(exposed),
      { debounce: ({ scene }, last) => (scene === last.scene ? RECOUNT_DEBOUNCE_MS : 0) },
    );
  }

  /** The settings that the user has made for the picture, without those made for the difference. */
  get settings(): ExposureSettings {
    if (!this.#context.preferences.hasExposure.value) return {};
    const { points, stops, gamma, isFalseColor } = this.#pictureChanges.value;
    const [black, white] =
      points?.[this.#picturePointsKey.value]?.map((end) => end * this.#pictureUnit.value) ?? [];
    return {
      stops: stops || undefined,
      black,
      white,
      gamma: gamma === 1 ? undefined : gamma,
      isFalseColor: (isFalseColor && this.mayBeFalseColor.value) || undefined,
    };
  }

  /** Replaces all the picture's settings. The picture must be displayed, not the difference. */
  restore({ stops, black, white, gamma, isFalseColor }: ExposureSettings): void {
    batch(() => {
      this.forget();
      if (stops !== undefined) this.setStops(stops);
      if (black !== undefined) this.setPoint(0, black / this.unit.value);
      if (white !== undefined) this.setPoint(1, white / this.unit.value);
      if (gamma !== undefined) this.set({ gamma });
      if (isFalseColor && this.mayBeFalseColor.value) this.set({ isFalseColor });
    });
  }

  set(changes: Adjustments): void {
    const setting = this.#changes.value;
    batch(() => {
      setting.value = { ...setting.value, ...changes };
      this.isCarriedOver.value = false;
      this.#openPanel();
    });
  }

  setStops(stops: number): void {
    this.set({ stops: clamp(stops, -MAX_STOPS, MAX_STOPS) });
  }

  add(stops: number): void {
    this.#openPanel();
    this.setStops(this.display.value.stops + stops);
  }

  setPoint(end: 0 | 1, value: number): void {
    const [black, white] = this.display.value.points;
    this.setPoints(end === 0 ? [value, white] : [black, value]);
  }

  setPoints(points: ValueRange): void {
    this.set({ points: { ...this.#changes.value.value.points, [this.#pointsKey.value]: points } });
  }

  toggleFalseColor(): void {
    // Test the requested view too, since a channel that was just chosen may not be displayed yet.
    const isChannelChosen = this.#context.model.value?.view.value.channel !== undefined;
    if (this.mayBeFalseColor.value || isChannelChosen)
      this.set({ isFalseColor: !this.display.value.isFalseColor });
    else this.#context.explain("False colour shows a single channel. Choose a channel first.");
  }

  /**
   * Makes the lowest value black and the highest white. For a difference, restores the default
   * amplification.
   */
  async normalise(): Promise<void> {
    if (this.isOfDifference.value) return this.set({ points: undefined, stops: undefined });
    const overview = await this.survey();
    if (!overview || this.isOfDifference.value) return;
    const [lowest = 0, highest = 0] = overview.range ?? [];
    if (lowest === highest)
      return this.#context.explain("The picture has no range of values to normalise.");
    batch(() => {
      this.setPoints([lowest, highest]);
      this.setStops(0);
    });
  }

  /**
   * Opens the Exposure panel, and waits for `overview` on behalf of a command. Pauses an animation,
   * since `overview` would otherwise never catch up with the displayed frame.
   */
  async survey(): Promise<Overview | undefined> {
    const model = this.#context.model.value;
    model?.player.pause();
    this.#openPanel();
    if (!this.scene.value) this.#context.explain("The picture has not been fully read yet.");
    const overview = await this.overview.settled();
    return model === this.#context.model.value ? overview : undefined;
  }

  reset(): void {
    if (!this.isChanged.value) this.#context.explain("The exposure is already at its default.");
    this.#changes.value.value = this.isOfDifference.value ? { stops: 0 } : {};
  }

  forget(): void {
    this.#pictureChanges.value = {};
    this.#differenceChanges.value = {};
  }

  /** Every adjustment opens the panel, since adjustments apply only while it is open. */
  #openPanel(): void {
    this.#context.preferences.hasExposure.value = true;
  }
}
