import { batch, computed, signal } from "@preact/signals";
import type { Display } from "../../engine/analysis/paint.ts";
import { clipLimitsOf, type Points, WHOLE_RANGE } from "../../engine/analysis/tone.ts";
import { isEncodedIn } from "../../engine/analysis/units.ts";
import { isStretched } from "../../engine/channels.ts";
import { amplificationFor, MAX_STOPS, unitOfChannel, unitOfColors } from "../../lib/internal.ts";
import { clamp } from "../../shared/geometry.ts";
import type { ComparisonModel } from "./comparison.ts";
import type { AnalysisContext } from "./context.ts";
import type { Query } from "./query.ts";
import type { ExposedScene, Overview, Scene } from "./service.ts";

/** What the user has changed. */
interface Adjustments extends Partial<Omit<Display, "points">> {
  /** A channel that is stretched to begin with has its own, by its name. All other views share one pair. */
  points?: Record<string, Points>;
}

/** The picture's exposure as a link has it. `black` and `white` are in the units that the user sees. */
export interface ExposureSettings {
  stops?: number;
  black?: number;
  white?: number;
  gamma?: number;
  isFalseColor?: boolean;
}

/** Counting the clipped pixels reads the whole picture, so it waits until a slider has come to rest. */
const RECOUNT_DEBOUNCE_MS = 150;

/** How the values on show become colours. A difference has a setting of its own. */
export class Exposure {
  /** The picture, or the difference if that is what shows. */
  readonly scene = computed((): Scene | undefined => {
    const pairing = this.isOfDifference.value && this.#comparison.pairing.value;
    return pairing ? { ...pairing, side: "difference" } : this.#context.subject.value;
  });
  readonly isOfDifference = computed(() => this.#comparison.mode.value === "difference");
  readonly overview: Query<ExposedScene, Overview>;
  /** Whether the settings were made for an earlier file, and the user has not touched them since. */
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
    return points !== this.#defaultPoints.value || stops !== 0 || gamma !== 1 || isFalseColor;
  });
  readonly display = computed((): Display => {
    const changes = this.#context.preferences.hasExposure.value ? this.#changes.value.value : {};
    return {
      points: changes.points?.[this.#pointsKey.value] ?? this.#defaultPoints.value,
      stops: changes.stops ?? this.#defaultStops.value,
      gamma: changes.gamma ?? 1,
      isFalseColor: changes.isFalseColor === true && this.mayBeFalseColor.value,
    };
  });
  /** Of a channel that is stretched to begin with. */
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
  readonly #defaultPoints = computed((): Points => {
    const scale = !this.isOfDifference.value && this.#scale.value;
    const unit = this.unit.value;
    return scale ? [scale[0] / unit, scale[1] / unit] : WHOLE_RANGE;
  });
  readonly #clipLimits = computed(() =>
    this.isOfDifference.value
      ? WHOLE_RANGE
      : clipLimitsOf(this.display.value, this.isEncoded.value),
  );
  /** Most differences are too faint to see, so each is amplified until its largest is all but white. */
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

  /** The settings that the user has made for the picture. Those of a difference are left out. */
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

  /** Replaces all the settings of the picture, which must be what is on show. */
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

  setPoints(points: Points): void {
    this.set({ points: { ...this.#changes.value.value.points, [this.#pointsKey.value]: points } });
  }

  toggleFalseColor(): void {
    // A channel that was chosen a moment ago may not show yet.
    const isChannelChosen = this.#context.model.value?.view.value.channel !== undefined;
    if (this.mayBeFalseColor.value || isChannelChosen)
      this.set({ isFalseColor: !this.display.value.isFalseColor });
    else this.#context.explain("False colour shows a single channel. Choose a channel first.");
  }

  /** Makes the lowest value black and the highest white. A difference goes back to its own amplification. */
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
   * Opens the panel, and gives the overview for a command that needs it. An animation is paused, since
   * the overview would otherwise never catch up with the frame on show.
   */
  async survey(): Promise<Overview | undefined> {
    const model = this.#context.model.value;
    model?.player.pause();
    this.#openPanel();
    if (!this.scene.value) this.#context.explain("The picture has not been read to its end.");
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

  /** The changes apply only while the panel is open. */
  #openPanel(): void {
    this.#context.preferences.hasExposure.value = true;
  }
}
