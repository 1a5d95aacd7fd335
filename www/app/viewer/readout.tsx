import type { JSX } from "preact";
import { hexColor, sampleValue, visible } from "../../shared/wording.ts";
import { Button } from "../../view/widgets/button.tsx";
import type { FileProps } from "./viewer-model.ts";

/** The probed pixel: where it is, what is stored, and what is displayed. */
export function Readout({ model }: FileProps): JSX.Element {
  const { probe, picture, player } = model;
  const [position, tile] = [probe.position.value, probe.tile.value];
  const [color, samples] = [probe.color.answer.value, probe.samples.answer.value];
  const isPending = probe.samples.isPending.value;
  const isSpoken = !picture.hovered.value && !player.isPlaying.value;
  return (
    <div
      class="readout"
      aria-live={isSpoken ? "polite" : "off"}
      aria-busy={isPending || probe.color.isPending.value}
    >
      {!position && <span class="faint">Point at a pixel, or tap one, for its values.</span>}
      {position && (
        <span class="where">
          <span class="faint">x</span> {position.x} <span class="faint">y</span> {position.y}
        </span>
      )}{" "}
      {position && color && (
        <span class="color">
          <span class="swatch" style={{ background: hexColor(color) }} />
          {hexColor(color[3] === 255 ? color.slice(0, 3) : color)}
        </span>
      )}{" "}
      {position && (
        <span class="samples">
          {samples?.map((sample, index) => (
            <span key={index}>
              <span class="faint">{visible(sample.name)}</span> {sampleValue(sample)}{" "}
            </span>
          ))}
          {!samples && !isPending && <span class="faint">nothing is stored here</span>}
        </span>
      )}{" "}
      {position && samples && !picture.hovered.value && model.opened.value && (
        <Button title="In the hex view" onClick={() => model.pinnedBytes.show()}>
          Show its bytes
        </Button>
      )}{" "}
      {tile && <strong class="tile">{visible(tile.name)}</strong>}
    </div>
  );
}
