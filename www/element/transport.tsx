import type { JSX } from "preact";
import type { Outline } from "./file/outline.ts";
import type { Viewing } from "./viewing.ts";
import { Button, IconButton } from "./widgets/button.tsx";
import { grouped } from "./wording.ts";

/** The controls of a sequence, or of one frame that lies on a larger page. */
export function Transport({
  viewing,
  outline,
}: {
  viewing: Viewing;
  outline: Outline;
}): JSX.Element {
  const { player } = viewing;
  const { frame, coalesce, channel } = viewing.view.value;
  const count = outline.starts.length;
  const isPlaying = player.isPlaying.value;
  const position = `Frame ${grouped(frame + 1)} of ${grouped(count)}`;
  const isComposed = coalesce && channel?.group !== "stored";
  const compose = () =>
    viewing.change({ coalesce: true, channel: channel?.group === "stored" ? undefined : channel });
  return (
    <div class="controls transport">
      {count > 1 && (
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
      )}
      {outline.canCompose && (
        <div class="group">
          <Button
            isOn={isComposed}
            title="On its page, over what earlier frames left"
            onClick={compose}
          >
            Composed
          </Button>
          <Button isOn={!isComposed} onClick={() => viewing.change({ coalesce: false })}>
            As stored
          </Button>
        </div>
      )}
    </div>
  );
}
