import type { JSX, TargetedPointerEvent } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { ShownPicture } from "../../../engine/open-file.ts";
import { clamp } from "../../../shared/geometry.ts";
import { counted, grouped } from "../../../shared/wording.ts";
import { LatestAnswer } from "../../latest-answer.ts";
import type { ViewerModel } from "../viewer-model.ts";
import { Statistics } from "./statistics.tsx";

const LEVELS = 256;
const HEIGHT = 100;
/** In levels. A picture of few levels gets bars that can be seen. */
const WIDEST_BAR = 12;
const COLOR_LANES = ["red", "green", "blue"];

/** The histogram of the colours, or of the one channel that is shown. */
export function Histogram({
  model,
  shown,
}: {
  model: ViewerModel;
  shown: ShownPicture;
}): JSX.Element {
  const counts = useMemo(() => new LatestAnswer<number[][]>(), []);
  const isArriving = model.progress.value !== undefined;
  useEffect(() => {
    if (!isArriving) counts.ask(() => model.file.histogram(shown.id));
  }, [counts, model, shown.id, isArriving]);
  const [level, setLevel] = useState<number>();

  const lanes = counts.answer.value ?? [];
  const names = lanes.length > 1 ? COLOR_LANES : ["level"];
  const peak = Math.max(1, ...lanes.flat());
  const [black, white] = shown.scale ?? [0, LEVELS - 1];
  const valueAt = (at: number) => short(black + ((white - black) * at) / (LEVELS - 1));
  const used = [...Array(LEVELS).keys()].filter((at) => lanes.some((lane) => lane[at]));
  const gaps = used.slice(1).map((at, index) => at - (used[index] ?? 0));
  const barWidth = clamp(Math.min(...gaps) - 1, 1, WIDEST_BAR);
  const point = ({ offsetX, currentTarget }: TargetedPointerEvent<HTMLElement>) => {
    const distance = (at: number) =>
      Math.abs(at + 0.5 - (offsetX / currentTarget.clientWidth) * LEVELS);
    setLevel(used.toSorted((one, other) => distance(one) - distance(other))[0]);
  };

  return (
    <section class="histogram">
      <h3>Histogram</h3>
      <div class="chart" onPointerMove={point} onPointerLeave={() => setLevel(undefined)}>
        <svg viewBox={`0 0 ${LEVELS} ${HEIGHT}`} preserveAspectRatio="none" aria-hidden="true">
          {lanes.map((lane, index) => (
            <path key={names[index]} data-channel={names[index]} d={bars(lane, peak, barWidth)} />
          ))}
        </svg>
      </div>
      <div class="axis">
        <span>{short(black)}</span>
        <span>
          {level !== undefined &&
            `${valueAt(level)}: ${lanes.map((lane) => grouped(lane[level] ?? 0)).join(" / ")}`}
        </span>
        <span>{short(white)}</span>
      </div>
      <p class="faint">
        {counted(lanes[0]?.reduce((sum, count) => sum + count) ?? 0, "pixel")} in 256 bins. Heights
        are square roots, so that rare levels show.
      </p>
      <Statistics model={model} shown={shown} />
    </section>
  );
}

function short(value: number): number {
  return Number(Math.abs(value) >= 1000 ? value.toFixed(0) : value.toPrecision(4));
}

function bars(counts: number[], peak: number, width: number): string {
  const bar = (count: number, level: number) => {
    const left = (level * (LEVELS - width)) / (LEVELS - 1);
    const top = HEIGHT * (1 - Math.sqrt(count / peak));
    return count ? `M${left.toFixed(1)} ${HEIGHT}V${top.toFixed(1)}h${width}V${HEIGHT}z` : "";
  };
  return counts.map(bar).join("");
}
