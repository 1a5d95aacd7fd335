import type { JSX } from "preact";
import { FALSE_COLORS } from "../../engine/analysis/false-color.ts";
import { FINDING_KINDS, isClipping } from "../../engine/analysis/findings.ts";
import { whiteOf } from "../../engine/analysis/tone.ts";
import { inUnit } from "../../engine/analysis/units.ts";
import { grouped, sentence, visible } from "../../shared/wording.ts";
import { Button, IconButton } from "../../view/widgets/button.tsx";
import type { ComparisonModel } from "./comparison.ts";
import type { Exposure } from "./exposure.ts";
import { MARK_COLORS, type Marks } from "./marks.ts";
import type { Rendering } from "./rendering.ts";
import { Slider } from "./slider.tsx";

interface Props {
  exposure: Exposure;
  marks: Marks;
  comparison: ComparisonModel;
  rendering: Rendering;
}

const GRADIENT = `linear-gradient(to right, ${FALSE_COLORS.map((color) => `rgb(${color})`)})`;

export function ExposurePanel({ exposure, marks, rendering, comparison }: Props): JSX.Element {
  const showsReference = ["reference", "wipe"].includes(comparison.mode.value);
  const failure = rendering.failure.value ?? exposure.overview.failure.value;
  const { isFalseColor } = exposure.display.value;
  return (
    <section class="tool exposure" aria-label="Exposure">
      <Sliders exposure={exposure} />
      <div class="controls">
        <div class="group">
          <Button
            title="From the lowest value to the highest (n)"
            onClick={() => exposure.normalise()}
          >
            Normalise
          </Button>
          <Button onClick={() => exposure.reset()}>Reset</Button>
        </div>
        {exposure.mayBeFalseColor.value && (
          <Button isOn={isFalseColor} onClick={() => exposure.toggleFalseColor()}>
            False colour
          </Button>
        )}
        {isFalseColor && <Legend exposure={exposure} />}
        {showsReference && <span class="faint">In the picture:</span>}
        <MarkButtons exposure={exposure} marks={marks} />
      </div>
      {failure && (
        <p class="fault" role="alert">
          {visible(sentence(`the full-precision values cannot be shown: ${failure}`))}
        </p>
      )}
    </section>
  );
}

function Sliders({ exposure }: Pick<Props, "exposure">): JSX.Element {
  const { points, stops, gamma } = exposure.display.value;
  const unit = exposure.unit.value;
  const [lowest, highest] = exposure.overview.last.value?.answer?.range ?? [0, 1];
  const short = (value: number) => Number(value.toPrecision(4));
  const point = (label: string, end: 0 | 1) => (
    <Slider
      label={label}
      title={`The value that shows as ${label.toLowerCase()}`}
      value={points[end] * unit}
      range={lowest < highest ? [inUnit(lowest, unit), inUnit(highest, unit)] : [0, unit]}
      step={unit > 1 ? 1 : "any"}
      format={unit > 1 ? (value) => inUnit(value / unit, unit) : short}
      onChange={(value) => exposure.setPoint(end, value / unit)}
    />
  );
  return (
    <div class="sliders">
      <Slider
        label="Stops"
        title={`Each stop doubles the ${exposure.isEncoded.value ? "light" : "value"}`}
        value={stops}
        range={exposure.isOfDifference.value ? [0, 20] : [-8, 16]}
        step={0.1}
        format={short}
        onChange={(value) => exposure.setStops(value)}
      />
      {point("Black", 0)}
      {point("White", 1)}
      <Slider
        label="Gamma"
        title="Above 1, it lightens the dark values"
        value={gamma}
        range={[0.2, 4]}
        step={0.05}
        format={short}
        onChange={(value) => value > 0 && exposure.set({ gamma: value })}
      />
    </div>
  );
}

function Legend({ exposure: { display, unit, isEncoded } }: Pick<Props, "exposure">): JSX.Element {
  const [low, high] = [display.value.points[0], whiteOf(display.value, isEncoded.value)].map(
    (value) => Number((value * unit.value).toPrecision(5)),
  );
  return (
    <span class="legend">
      {low} <span role="img" aria-label="to" style={{ background: GRADIENT }} /> {high}
    </span>
  );
}

function MarkButtons({ exposure, marks }: Pick<Props, "exposure" | "marks">): JSX.Element {
  const { overview, unit, isOfDifference } = exposure;
  const { counts, range } = overview.last.value?.answer ?? {};
  const present = FINDING_KINDS.filter((kind) => counts?.[kind]);
  const [lowest, highest] = (overview.last.value?.question.limits ?? [0, 1]).map((limit) =>
    inUnit(limit, unit.value),
  );
  const isClipped = present.some(isClipping);
  const names = {
    nan: "NaN",
    infinite: "infinite",
    below: `below ${lowest}`,
    above: `above ${highest}`,
    differing: "differing",
  };
  const span = range?.map((end) => inUnit(end, unit.value)).join(" to ");
  return (
    <div class="controls findings" aria-busy={overview.isPending.value}>
      {present.map((kind) => {
        const name = names[kind];
        const color = MARK_COLORS[kind];
        return (
          <div key={kind} class="group">
            <Button
              isOn={marks.isOn(kind)}
              title="Mark these pixels"
              onClick={() => marks.toggle(kind)}
            >
              <span class="swatch" style={{ background: `rgb(${color})` }} />{" "}
              {grouped(counts?.[kind] ?? 0)} {name}
            </Button>
            <IconButton
              icon="next"
              label={`Go to the next pixel that is ${name}`}
              onClick={() => marks.goToNext(kind)}
            />
          </div>
        );
      })}
      {!overview.last.value && <span class="faint">Reading the values…</span>}
      {counts && !isOfDifference.value && (
        <span class="faint">
          {span ? `Values from ${span}${isClipped ? "" : ", none clipped"}` : "No finite values"}
        </span>
      )}
    </div>
  );
}
