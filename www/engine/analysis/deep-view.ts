import type { Format, FrameInfo } from "../../lib/index.ts";
import { isAuxiliary, isConverted } from "../../lib/internal.ts";
import { totalBits } from "../../shared/wording.ts";
import type { ViewOptions } from "../open-file.ts";
import type { DeepFile, Reading } from "./deep-file.ts";
import { type Survey, survey } from "./survey.ts";
import { type Points, WHOLE_RANGE } from "./tone.ts";

/** All the stored channels are held in memory. */
const MAX_STORED = { channels: 8, bytes: 1 << 30 };

/** One view of a file. Each thing about it is worked out when it is first asked for, and then kept. */
export class DeepView {
  readonly view: ViewOptions;
  readonly info: FrameInfo;
  readonly #file: DeepFile;
  #shown: Promise<Reading> | undefined;
  #stored: Promise<Reading> | undefined;
  #latestSurvey: { limits: Points; result: Promise<Survey> } | undefined;

  constructor(file: DeepFile, view: ViewOptions) {
    this.#file = file;
    this.view = view;
    this.info = file.frameInfo(view.frame);
  }

  get format(): Format {
    return this.#file.info.format;
  }

  /** Whether the stored channels are of just the pixels that show, and are few enough to hold. */
  get hasStored(): boolean {
    const { width, height, channels } = this.info;
    const bytes = (width * height * totalBits(channels)) / 8;
    const fits = channels.length <= MAX_STORED.channels && bytes <= MAX_STORED.bytes;
    return fits && !this.view.channel && !this.view.coalesce;
  }

  shown(): Promise<Reading> {
    this.#shown ??= this.#file.shown(this.view);
    return this.#shown;
  }

  stored(): Promise<Reading> {
    this.#stored ??= this.#file.stored(this.view);
    return this.#stored;
  }

  readColorModel(): Promise<string> {
    return this.#file.readColorModel(this.view);
  }

  /** Only the survey for the latest `limits` is kept. */
  survey(limits: Points = WHOLE_RANGE): Promise<Survey> {
    const latest = this.#latestSurvey;
    if (latest?.limits.every((limit, end) => limit === limits[end])) return latest.result;
    this.#latestSurvey = { limits, result: this.#runSurvey(limits) };
    return this.#latestSurvey.result;
  }

  /** The range does not depend on the limits, so any survey has it. */
  async range(): Promise<Points | undefined> {
    return (await this.survey(this.#latestSurvey?.limits)).range;
  }

  async #runSurvey(limits: Points): Promise<Survey> {
    const hidesInfinity = isConverted(this.info) && this.info.channels.some(({ float }) => float);
    const stored = hidesInfinity && this.hasStored ? (await this.stored()).colors : [];
    return survey(
      await this.shown(),
      limits,
      stored.filter((lane) => !isAuxiliary(lane)),
    );
  }
}
