import type { JSX } from "preact";
import type { Outline } from "../../engine/outline.ts";
import { grouped } from "../../shared/wording.ts";
import type { Presentation } from "../file-model.ts";
import { Button, IconButton } from "../widgets/button.tsx";

interface Props {
  presentation: Presentation;
  outline: Outline;
}

/** The controls of a sequence, or of one frame that lies on a larger page. */
export function Transport({ presentation, outline }: Props): JSX.Element {
  const { coalesce, channel } = presentation.view.value;
  const isComposed = coalesce && channel?.group !== "stored";
  const compose = () =>
    presentation.change({
      coalesce: true,
      channel: channel?.group === "stored" ? undefined : channel,
    });
  return (
    <div class="controls transport">
      {outline.starts.length > 1 && <Playback presentation={presentation} outline={outline} />}
      {outline.canCompose && (
        <div class="group">
          <Button
            isOn={isComposed}
            title="On its page, over what earlier frames left"
            onClick={compose}
          >
            Composed
          </Button>
          <Button isOn={!isComposed} onClick={() => presentation.change({ coalesce: false })}>
            As stored
          </Button>
        </div>
      )}
    </div>
  );
}

export function Playback({ presentation: { player, view }, outline }: Props): JSX.Element {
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
