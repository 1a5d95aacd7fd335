import type { JSX } from "preact";
import type { Channel } from "../../lib/index.ts";
import { hexColor, sampleValue, visible } from "../../shared/wording.ts";
import { Button } from "../../view/widgets/button.tsx";
import type { FileProps } from "./viewer-model.ts";

/**
 * Enough characters for nearly every single- or double-precision float, such as `-0.0018005371`.
 */
const SINGLE_LENGTH = 13;
const DOUBLE_LENGTH = 22;

/**
 * Shows the probed pixel's position, displayed colour and stored samples. Space for each value is
 * reserved even while no pixel is probed, so that the readout keeps its height and the picture does
 * not move.
 */
export function Readout({ model }: FileProps): JSX.Element {
  const { probe, picture, player } = model;
  const position = probe.position.value;
  const tile = probe.tile.value;
  const color = position && probe.color.answer.value;
  const samples = position && probe.samples.answer.value;
  const channels = model.info.value?.channels ?? [];
  const isPending = probe.samples.isPending.value;
  const isAnnounced = !picture.hovered.value && !player.isPlaying.value;
  const hasBytes = samples && !picture.hovered.value && model.opened.value;
  return (
    <div
      class="readout"
      aria-live={isAnnounced ? "polite" : "off"}
      aria-busy={isPending || probe.color.isPending.value}
    >
      {!position && (
        <span class="faint prompt">Point at a pixel, or tap one, to see its values.</span>
      )}
      <span class="where">
        {position && (
          <>
            <span class="faint">x</span> {position.x} <span class="faint">y</span> {position.y}
          </>
        )}
      </span>{" "}
      <span class="color">
        {color && (
          <>
            <span class="swatch" style={{ background: hexColor(color) }} />
            {hexColor(color[3] === 255 ? color.slice(0, 3) : color)}
          </>
        )}
      </span>{" "}
      <span class="samples">
        {channels.map((channel, index) => {
          const sample = samples?.[index];
          return (
            <span key={index} style={{ minWidth: `${textLengthOf(channel)}ch` }}>
              {sample && (
                <>
                  <span class="faint">{visible(sample.name)}</span> {sampleValue(sample)}{" "}
                </>
              )}
            </span>
          );
        })}
        {position && !samples && !isPending && <em class="faint">nothing is stored here</em>}
      </span>{" "}
      <span class="to-bytes">
        {hasBytes && (
          <Button title="In the hex view" onClick={() => model.pinnedBytes.show()}>
            Show its bytes
          </Button>
        )}
      </span>{" "}
      {(model.info.value?.tiles.length ?? 0) > 0 && (
        <strong class="tile">{tile && visible(tile.name)}</strong>
      )}
    </div>
  );
}

/** How many characters the channel's name and one sample value take, with a space after each. */
function textLengthOf({ name, bits, float }: Channel): number {
  const floatLength = bits > 32 ? DOUBLE_LENGTH : SINGLE_LENGTH;
  return name.length + 2 + (float ? floatLength : `${2 ** bits}`.length);
}
