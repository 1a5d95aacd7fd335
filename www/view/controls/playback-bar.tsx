import type { JSX } from "preact";
import type { Outline } from "../../engine/outline.ts";
import { grouped } from "../../shared/wording.ts";
import type { FileModel } from "../file-model.ts";
import { Button, IconButton } from "../widgets/button.tsx";

interface Props {
  model: FileModel;
  outline: Outline;
}

/** The controls of a sequence, or of one frame that lies on a larger page. */
export function PlaybackBar({ model, outline }: Props): JSX.Element {
  const { coalesce, channel } = model.view.value;
  const isComposed = coalesce && channel?.group !== "stored";
  const compose = () =>
    model.change({
      coalesce: true,
      channel: channel?.group === "stored" ? undefined : channel,
    });
  return (
    <div class="controls playback">
      {outline.starts.length > 1 && <Playback model={model} outline={outline} />}
      {outline.canCompose && (
        <div class="group">
          <Button
            isOn={isComposed}
            title="On its page, over what earlier frames left"
            onClick={compose}
          >
            Composed
          </Button>
          <Button isOn={!isComposed} onClick={() => model.change({ coalesce: false })}>
            As stored
          </Button>
        </div>
      )}
    </div>
  );
}

export function Playback({ model: { player, view }, outline }: Props): JSX.Element {
  const { frame } = view.value;
  const count = outline.starts.length;
  const isPlaying = player.isPlaying.value;
  const position = `Frame ${grouped(frame + 1)} of ${grouped(count)}`;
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
      <input
        type="range"
        aria-label="Frame"
        aria-valuetext={position}
        min={0}
        max={count - 1}
        value={frame}
        onInput={(event) => player.seek(event.currentTarget.valueAsNumber)}
      />
      <span
        class="position"
        style={{ minWidth: `${2 * grouped(count).length + (outline.isTimed ? 19 : 10)}ch` }}
      >
        {position}
        {outline.isTimed && ` · ${Math.round(outline.durations[frame] ?? 0)} ms`}
      </span>
    </>
  );
}
