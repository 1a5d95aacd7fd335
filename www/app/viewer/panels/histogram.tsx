import type { JSX, TargetedPointerEvent } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Bins } from "../../../engine/analysis/survey.ts";
import type { ShownPicture } from "../../../engine/open-file.ts";
import { isDeep } from "../../../lib/internal.ts";
import { clamp } from "../../../shared/geometry.ts";
import { counted, grouped } from "../../../shared/wording.ts";
import { LatestAnswer } from "../../kit/latest-answer.ts";
import type { AnalysisSlots } from "../analysis-slots.ts";
import type { ViewerModel } from "../viewer-model.ts";
import { Statistics } from "./statistics.tsx";

interface Props {
  model: ViewerModel;
  shown: ShownPicture;
  analysis?: AnalysisSlots;
}

const WIDTH = 256;
const HEIGHT = 100;
/** A picture with few distinct sample values gets wider bars, up to this width. */
const MAX_BAR_WIDTH = 12;
const COLOR_LANES = ["red", "green", "blue"];

/** The histogram of the colours, or of the one channel that is shown. */
export function Histogram({ model, shown, analysis }: Props): JSX.Element {
  const latest = useMemo(() => new LatestAnswer<Bins>(), []);
  const isFinished = model.finished.value !== undefined;
  const isArriving = model.progress.value !== undefined;
  useEffect(() => {
    if (isArriving) return;
    // A picture of more than 8 bits has no histogram if the user cancelled its decoding.
    latest.ask(async () =>
      isDeep(shown.info.channels) ? analysis?.histogram() : binsOfLevels(model, shown),
    );
  }, [latest, model, shown, analysis, isFinished, isArriving]);
  const bins = latest.answer.value;
  return (
    <section class="histogram" aria-busy={latest.isPending.value}>
      <h3>Histogram</h3>
      {bins ? <Chart bins={bins} /> : <div class="chart" />}
      <Statistics model={model} shown={shown} />
    </section>
  );
}

/**
 * Returns the histogram of a picture of up to 8 bits, from its displayed 8-bit levels. A stored
 * channel is stretched to 0 to 255 for display, so its levels are mapped back to the stored values.
 */
async function binsOfLevels({ file }: ViewerModel, { id, scale }: ShownPicture): Promise<Bins> {
  const stretched = await file.histogram(id);
  const [lowest, highest] = scale ?? [0, 255];
  const counts = stretched.map((lane) => {
    const unstretched = new Array<number>(highest - lowest + 1).fill(0);
    for (const [level, count] of lane.entries())
      if (count) unstretched[Math.round((level * (highest - lowest)) / 255)] = count;
    return unstretched;
  });
  return { counts, lowest, highest, levels: 1 };
}

function Chart({ bins }: { bins: Bins }): JSX.Element {
  const [pointed, setPointed] = useState<number>();
  const { counts, lowest, highest } = bins;
  const length = counts[0]?.length ?? 0;
  const peak = Math.max(1, ...counts.flat());
  const names = counts.length > 1 ? COLOR_LANES : ["level"];
  const used = [...Array(length).keys()].filter((bin) => counts.some((lane) => lane[bin]));
  const gaps = used.slice(1).map((bin, index) => bin - (used[index] ?? 0));
  const barWidth = clamp((Math.min(...gaps) * WIDTH) / length - 1, 1, MAX_BAR_WIDTH);
  const leftOf = (bin: number) => (bin * (WIDTH - barWidth)) / Math.max(1, length - 1);
  const bar = (count: number, bin: number) => {
    const top = HEIGHT * (1 - Math.sqrt(count / peak));
    // Every non-empty bin gets a visible bar, however small its count.
    return count
      ? `M${leftOf(bin).toFixed(1)} ${HEIGHT}V${Math.min(HEIGHT - 1, top).toFixed(1)}h${barWidth}V${HEIGHT}z`
      : "";
  };
  const point = ({ offsetX, currentTarget }: TargetedPointerEvent<HTMLElement>) => {
    const distance = (bin: number) =>
      Math.abs(leftOf(bin) + barWidth / 2 - (offsetX / currentTarget.clientWidth) * WIDTH);
    setPointed(used.toSorted((one, other) => distance(one) - distance(other))[0]);
  };
  const total = Math.max(...counts.map((lane) => lane.reduce((sum, count) => sum + count)));
  return (
    <>
      <div class="chart" onPointerMove={point} onPointerLeave={() => setPointed(undefined)}>
        <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} preserveAspectRatio="none" aria-hidden="true">
          {counts.map((lane, index) => (
            <path key={names[index]} data-channel={names[index]} d={lane.map(bar).join("")} />
          ))}
        </svg>
      </div>
      <div class="axis">
        <span>{short(lowest)}</span>
        <span>
          {pointed !== undefined &&
            `${valuesOf(bins, pointed)}: ${counts.map((lane) => grouped(lane[pointed] ?? 0)).join(" / ")}`}
        </span>
        <span>{short(highest)}</span>
      </div>
      <p class="faint">
        {counted(total, "pixel")} in {counted(length, "bin")}. Heights are square roots, so that
        rare levels show.
      </p>
    </>
  );
}

function valuesOf({ counts, lowest, highest, levels }: Bins, bin: number): string {
  const width = levels ?? (highest - lowest) / (counts[0]?.length ?? 1);
  const first = lowest + bin * width;
  const last = Math.min(highest, levels ? first + levels - 1 : first + width);
  return first === last ? `${short(first)}` : `${short(first)} to ${short(last)}`;
}

function short(value: number): number {
  return Number(
    Math.abs(value) >= 1000 && Math.abs(value) < 1e10 ? value.toFixed(0) : value.toPrecision(4),
  );
}
