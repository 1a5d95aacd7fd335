import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { RangeInput } from "../../view/widgets/range-input.tsx";

interface Props {
  label: string;
  value: number;
  /** The slider's range. A number outside it can still be typed. */
  range: [min: number, max: number];
  step: number | "any";
  /** Converts a `value` to the number that is shown to the user. */
  format(value: number): number;
  title: string;
  onChange(value: number): void;
}

/** A slider with a number field beside it. */
export function Slider({ label, value, range, step, format, title, onChange }: Props): JSX.Element {
  // Keep the text while it is being typed, so that formatting does not replace a partial number.
  const [typed, setTyped] = useState<string>();
  const slider = useRef<HTMLInputElement>(null);
  return (
    <div class="slider" title={title}>
      <span aria-hidden="true">{label}</span>
      <RangeInput
        inputRef={slider}
        label={label}
        valueText={`${format(value)}`}
        min={range[0]}
        max={range[1]}
        step={step}
        value={value}
        onChange={onChange}
      />
      <input
        type="number"
        aria-label={label}
        step="any"
        value={typed ?? `${format(value)}`}
        onInput={({ currentTarget }) => {
          setTyped(currentTarget.value);
          if (Number.isFinite(currentTarget.valueAsNumber)) onChange(currentTarget.valueAsNumber);
        }}
        onKeyDown={({ key }) => {
          // Move the focus to the slider, where the viewer's keyboard shortcuts work again.
          if (key === "Enter" || key === "Escape") slider.current?.focus();
        }}
        onBlur={() => setTyped(undefined)}
      />
    </div>
  );
}
