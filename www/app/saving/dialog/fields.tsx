// The options of each format, as form controls.

import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import type { MiffOptions, PicfileOptions, Plan9Options } from "../../../lib/index.ts";
import { hexColor, levelsOf } from "../../../shared/wording.ts";

interface Props<Options> {
  options: Options;
  onChange(options: Options): void;
}

type SelectOption<Value> = readonly [value: Value, label: string];

const AUTOMATIC: SelectOption<undefined> = [undefined, "Automatic"];
const OTHER = "other";
const USUAL_CHANS = Object.entries({
  k1: "black and white",
  k2: "4 greys",
  k4: "16 greys",
  k8: "256 greys",
  k8a8: "greys and alpha",
  m8: "256 standard colours",
  r5g6b5: "16-bit colour",
  r8g8b8: "full colour",
  x8r8g8b8: "full colour, padded",
  r8g8b8a8: "colour and alpha",
  a8r8g8b8: "alpha and colour",
}).map(([chan, meaning]): SelectOption<string> => [chan, `${chan}: ${meaning}`]);

export function Plan9Fields({ options, onChange }: Props<Plan9Options>): JSX.Element {
  const isUsual = [AUTOMATIC, ...USUAL_CHANS].some(([chan]) => chan === options.chan);
  const [isTyped, setTyped] = useState(!isUsual);
  return (
    <>
      <Select
        label="Channels"
        value={isTyped ? OTHER : options.chan}
        offers={[AUTOMATIC, ...USUAL_CHANS, [OTHER, "Other…"]]}
        onChange={(chan) => {
          setTyped(chan === OTHER);
          if (chan !== OTHER) onChange({ ...options, chan });
        }}
      />
      {isTyped && (
        <label>
          Descriptor
          <input
            type="text"
            placeholder="r3g3b2"
            autocapitalize="off"
            autocomplete="off"
            spellcheck={false}
            defaultValue={options.chan}
            onInput={({ currentTarget }) =>
              onChange({ ...options, chan: currentTarget.value.trim() || undefined })
            }
          />
        </label>
      )}
      <Select
        label="Compression"
        value={options.compressed}
        offers={[AUTOMATIC, [true, "Compressed"], [false, "Plain"]]}
        onChange={(compressed) => onChange({ ...options, compressed })}
      />
    </>
  );
}

export function PicfileFields({ options, onChange }: Props<PicfileOptions>): JSX.Element {
  return (
    <>
      <Select<PicfileOptions["type"]>
        label="Type"
        value={options.type}
        offers={[
          AUTOMATIC,
          ["dump", "dump: plain pixels"],
          ["runcode", "runcode: runs of pixels"],
          ["bitmap", "bitmap: black and white"],
        ]}
        onChange={(type) =>
          onChange({ ...options, type, chan: type === "bitmap" ? undefined : options.chan })
        }
      />
      {options.type !== "bitmap" && (
        <Select<PicfileOptions["chan"]>
          label="Channels"
          value={options.chan}
          offers={[
            AUTOMATIC,
            ["m", "m: grey"],
            ["rgb", "rgb: colour"],
            ["rgba", "rgba: colour and alpha"],
          ]}
          onChange={(chan) => onChange({ ...options, chan })}
        />
      )}
    </>
  );
}

export function MiffFields({ options, onChange }: Props<MiffOptions>): JSX.Element {
  return (
    <Select<MiffOptions["compression"]>
      label="Compression"
      value={options.compression}
      offers={[AUTOMATIC, ["none", "None"], ["rle", "RLE"], ["zip", "Zip"]]}
      onChange={(compression) => onChange({ ...options, compression })}
    />
  );
}

/**
 * The dither and background options. The background is offered only if transparent pixels are
 * blended with it (`isFlattened`), since otherwise it has no effect.
 */
export function ReductionFields({
  options,
  onChange,
  isFlattened,
}: Props<Plan9Options | PicfileOptions> & { isFlattened: boolean }): JSX.Element {
  return (
    <>
      <Checkbox
        isOn={options.dither ?? false}
        onChange={(dither) => onChange({ ...options, dither })}
      >
        Dither
      </Checkbox>
      {isFlattened && (
        <label class="beside">
          <input
            type="color"
            value={hexColor(options.background ?? [0, 0, 0])}
            onInput={({ currentTarget }) =>
              onChange({ ...options, background: levelsOf(currentTarget.value) })
            }
          />
          Background
        </label>
      )}
    </>
  );
}

export function Checkbox(props: {
  isOn: boolean;
  onChange(isOn: boolean): void;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <label class="beside">
      <input
        type="checkbox"
        checked={props.isOn}
        onChange={({ currentTarget }) => props.onChange(currentTarget.checked)}
      />
      {props.children}
    </label>
  );
}

function Select<Value>(props: {
  label: string;
  value: Value;
  offers: SelectOption<Value>[];
  onChange(value: Value): void;
}): JSX.Element {
  const { label, value, offers, onChange } = props;
  return (
    <label>
      {label}
      <select
        aria-label={label}
        value={`${value ?? ""}`}
        onChange={({ currentTarget }) => {
          const offer = offers[currentTarget.selectedIndex];
          if (offer) onChange(offer[0]);
        }}
      >
        {offers.map(([offered, text]) => (
          <option key={text} value={`${offered ?? ""}`}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}
