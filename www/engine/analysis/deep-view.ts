import type { Format, FrameInfo } from "../../lib/index.ts";
import { isAuxiliary, isConverted } from "../../lib/internal.ts";
import { totalBits } from "../../shared/wording.ts";
import type { ViewOptions } from "../open-file.ts";
import type { DeepFile, FrameValues } from "./deep-file.ts";
import { type Survey, survey } from "./survey.ts";
import { type ValueRange, WHOLE_RANGE } from "./tone.ts";

/**
 * The limits on a frame whose stored channels are read, since all its channels are then held in
 * memory at once.
 */
const MAX_STORED = { channels: 8, bytes: 1 << 30 };

/** The full-precision values of one view of a file. Each result is computed lazily and cached. */
export class DeepView {
  readonly view: ViewOptions;
  readonly info: FrameInfo;
  readonly #file: DeepFile;
  #shown: Promise<FrameValues> | undefined;
  #stored: Promise<FrameValues> | undefined;
  #latestSurvey: { limits: ValueRange; result: Promise<Survey> } | undefined;

  constructor(file: DeepFile, view: ViewOptions) {
    this.#file = file;
    this.view = view;
    this.info = file.frameInfo(view.frame);
  }

  get format(): Format {
    return this.#file.info.format;
  }

  /**
   * Whether `stored` can be used in place of `shown`. This is true if no single channel is
   * selected, the frame is not composed, and the frame is within `MAX_STORED`.
   */
  get hasStored(): boolean {
    const { width, height, channels } = this.info;
    const bytes = (width * height * totalBits(channels)) / 8;
    const fits = channels.length <= MAX_STORED.channels && bytes <= MAX_STORED.bytes;
    return fits && !this.view.channel && !this.view.coalesce;
  }

  shown(): Promise<FrameValues> {
    this.#shown ??= this.#file.shown(this.view);
    return this.#shown;
  }

  stored(): Promise<FrameValues> {
    this.#stored ??= this.#file.stored(this.view);
    return this.#stored;
  }

  readColorModel(): Promise<string> {
    return this.#file.readColorModel(this.view);
  }

  /**
   * Finds the range of the values and each pixel's findings. Values outside `limits` count as
   * clipped. Caches the latest result.
   */
  survey(limits: ValueRange = WHOLE_RANGE): Promise<Survey> {
    const latest = this.#latestSurvey;
    if (latest?.limits.every((limit, end) => limit === limits[end])) return latest.result;
    this.#latestSurvey = { limits, result: this.#runSurvey(limits) };
    return this.#latestSurvey.result;
  }

  /**
   * Returns the range of the finite values. The range does not depend on the clip limits, so any
   * cached `survey` is reused.
   */
  async range(): Promise<ValueRange | undefined> {
    return (await this.survey(this.#latestSurvey?.limits)).range;
  }

  async #runSurvey(limits: ValueRange): Promise<Survey> {
    // Colour conversion can turn an infinite sample into a finite colour, so the stored channels
    // are checked too.
    const hidesInfinity = isConverted(this.info) && this.info.channels.some(({ float }) => float);
    const stored = hidesInfinity && this.hasStored ? (await this.stored()).colors : [];
    return survey(
      await this.shown(),
      limits,
      stored.filter((lane) => !isAuxiliary(lane)),
    );
  }
}
