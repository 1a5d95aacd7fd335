import type { JSX } from "preact";
import type { Outline } from "../../engine/outline.ts";
import { grouped } from "../../shared/wording.ts";
import type { FileModel } from "../file-model.ts";
import { IconButton } from "../widgets/button.tsx";
import { RangeInput } from "../widgets/range-input.tsx";

interface Props {
  model: FileModel;
  outline: Outline;
}

export function Playback({ model: { player, view }, outline }: Props): JSX.Element {
  const { frame } = view.value;
  const count = outline.starts.length;
  const isPlaying = player.isPlaying.value;
  const position = `${grouped(frame + 1)} of ${grouped(count)}`;
  return (
    <>
      <div class="group">
        <IconButton icon="previous" label="Previous frame" onClick={() => player.step(-1)} />
        <IconButton
          icon={isPlaying ? "pause" : "play"}
          label={isPlaying ? "Pause" : "Play"}
          onClick={() => player.toggle()}
        />
        <IconButton icon="next" label="Next frame" onClick={() => player.step(1)} />
      </div>
      <RangeInput
        label="Frame"
        valueText={`Frame ${position}`}
        min={0}
        max={count - 1}
        value={frame}
        onChange={(chosen) => player.seek(chosen)}
      />
      <span
        class="position"
        style={{ "--digits": grouped(count).length, "--delay-width": outline.isTimed ? 8 : 0 }}
      >
        <span class="detail">Frame </span>
        {position}
        {outline.isTimed && (
          <span class="detail">{` · ${Math.round(outline.durations[frame] ?? 0)} ms`}</span>
        )}
      </span>
    </>
  );
}
