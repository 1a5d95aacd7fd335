// The hint over a picture of more than 8 bits. It reports what the plain view hides: NaN, infinite
// or clipped samples, or a very narrow range of values.

import { signal } from "@preact/signals";
import { FINDING_KINDS, type Finding, isClipping } from "../../engine/analysis/findings.ts";
import { WHOLE_RANGE } from "../../engine/analysis/tone.ts";
import { inUnit } from "../../engine/analysis/units.ts";
import type { ChannelStatistics } from "../../lib/index.ts";
import { isAuxiliary, isDeep } from "../../lib/internal.ts";
import { counted, grouped, sentence } from "../../shared/wording.ts";
import type { FinishedPicture, ViewerModel } from "../viewer/viewer-model.ts";
import type { AnalysisContext } from "./context.ts";
import type { Subject } from "./deep-views.ts";
import type { Exposure } from "./exposure.ts";
import type { Marks } from "./marks.ts";
import type { Query } from "./query.ts";

export interface Advice {
  text: string;
  /**
   * The kinds of finding to mark, most severe first. `channel` is the index of the first stored
   * channel that has the most severe kind.
   */
  toMark?: { kinds: Finding[]; channel: number };
  helpsToNormalise: boolean;
}

/** A picture gets a hint if its values span less than this fraction of the full range. */
const NARROW_RANGE = 1 / 16;

export class Hint {
  readonly advice: Query<unknown, Advice | undefined>;
  readonly #dismissedFor = signal<WeakRef<ViewerModel>>();
  readonly #context: AnalysisContext;
  readonly #exposure: Exposure;
  readonly #marks: Marks;

  constructor(context: AnalysisContext, exposure: Exposure, marks: Marks) {
    this.#context = context;
    this.#exposure = exposure;
    this.#marks = marks;
    const { hasExposure, hasComparison } = context.preferences;
    this.advice = context.query(
      () => {
        const model = context.model.value;
        const subject = context.subject.value;
        const finished = model?.finished.value;
        if (!subject || !finished || !isDeep(finished.shown.info.channels)) return undefined;
        const isInUse = hasExposure.value || hasComparison.value || model.player.isPlaying.value;
        const isDismissed = this.#dismissedFor.value?.deref() === model;
        return isInUse || isDismissed ? undefined : { model, finished, subject };
      },
      ({ model, finished, subject }) => this.#advise(model, finished, subject),
    );
  }

  dismiss(): void {
    const model = this.#context.model.value;
    this.#dismissedFor.value = model && new WeakRef(model);
  }

  /**
   * Marks the findings. If the displayed values lack the most severe finding, switches to the
   * stored channel that has it.
   */
  async mark({ kinds, channel }: NonNullable<Advice["toMark"]>): Promise<void> {
    const model = this.#context.model.value;
    this.#marks.add(kinds);
    const counts = (await this.#exposure.overview.settled())?.counts;
    const [mostSevere] = kinds;
    if (!counts || !mostSevere || counts[mostSevere] || model !== this.#context.model.value) return;
    await model?.change({ channel: { group: "stored", index: channel } });
    // By default a stored channel is stretched to its own range, so nothing would be clipped. Reset
    // the black and white points to the whole range, so that there are pixels to mark.
    if (isClipping(mostSevere) && model === this.#context.model.value)
      this.#exposure.setPoints(WHOLE_RANGE);
  }

  async #advise(
    model: ViewerModel,
    { shown }: FinishedPicture,
    subject: Subject,
  ): Promise<Advice | undefined> {
    const hasFloats = shown.info.channels.some(({ float }) => float);
    const channels = hasFloats ? await model.file.statistics(shown.view.frame) : [];
    const countOf = (kind: Finding) => channels.reduce((sum, one) => sum + samplesOf(one, kind), 0);
    const clipped = shown.scale ? 0 : countOf("below") + countOf("above");
    // Test the 8-bit picture first. In most files it rules out a narrow range, which avoids
    // decoding the file again at full precision.
    const isNarrow = !(await model.file.spans(shown.id, 256 * NARROW_RANGE));
    const narrowRange = isNarrow ? await this.#describeNarrowRange(subject) : undefined;

    const parts = clausesOf({ NaN: countOf("nan"), infinite: countOf("infinite"), clipped });
    if (parts.length === 0 && !narrowRange) return undefined;
    // Prefer to mark NaN and infinite pixels, since the marks of many clipped pixels would hide
    // them.
    const present = FINDING_KINDS.filter((kind) => countOf(kind) > 0);
    const notFinite = present.filter((kind) => kind === "nan" || kind === "infinite");
    const kinds = notFinite.length > 0 ? notFinite : clipped > 0 ? present : [];
    const channel = channels.findIndex((one) => kinds[0] && samplesOf(one, kinds[0]) > 0);
    return {
      text: sentence([...parts, ...(narrowRange ? [narrowRange] : [])].join(", ")),
      toMark: channel >= 0 ? { kinds, channel } : undefined,
      helpsToNormalise: clipped > 0 || narrowRange !== undefined,
    };
  }

  async #describeNarrowRange(subject: Subject): Promise<string | undefined> {
    const unit = this.#exposure.unit.value;
    const [lowest = 0, highest = 0] = (await this.#context.service.range(subject)) ?? [];
    if (lowest === highest || highest - lowest >= NARROW_RANGE) return undefined;
    return `the values span only ${inUnit(lowest, unit)} to ${inUnit(highest, unit)}, of 0 to ${unit}`;
  }
}

/** Returns a clause for each non-zero count, such as "2 samples are NaN" and "1 is clipped". */
function clausesOf(counts: Record<string, number>): string[] {
  const present = Object.entries(counts).filter(([, count]) => count > 0);
  return present.map(([what, count], index) => {
    const subject = index === 0 ? counted(count, "sample") : grouped(count);
    return `${subject} ${count === 1 ? "is" : "are"} ${what}`;
  });
}

function samplesOf(channel: ChannelStatistics, kind: Finding): number {
  if (kind === "differing" || (isClipping(kind) && isAuxiliary(channel))) return 0;
  return channel[kind];
}
