import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { pixelShape, SQUARE } from "../../shared/geometry.ts";
import { visible } from "../../shared/wording.ts";
import { BACKGROUNDS, MIN_GRID_CELL } from "../../view/canvas/decoration.ts";
import { ZoomButtons } from "../../view/controls/zoom-buttons.tsx";
import { Button, IconButton } from "../../view/widgets/button.tsx";
import { channelsOf, currentChannel } from "./channels.ts";
import { flip } from "./commands.ts";
import type { FileProps, ViewerModel } from "./viewer-model.ts";

/**
 * The view options, and the switches for Exposure and Compare. A phone has these as tabs instead.
 */
export function Toolbar({ model }: FileProps): JSX.Element {
  const { hasExposure, hasComparison } = model.preferences;
  return (
    <div class="controls toolbar">
      <ViewOptions model={model} />
      <div class="group tool-switches">
        <Button
          isOn={hasExposure.value}
          title="Exposure, false colour, and marks for values out of range"
          onClick={() => flip(hasExposure)}
        >
          Exposure
        </Button>
        <Button isOn={hasComparison.value} onClick={() => flip(hasComparison)}>
          Compare
        </Button>
      </div>
    </div>
  );
}

/** The zoom buttons, channel menu and switches. A switch appears only if it has an effect. */
export function ViewOptions({ model }: FileProps): JSX.Element {
  const { hasGrid, hasTrueProportions } = model.preferences;
  const info = model.info.value;
  const view = model.view.value;
  const hasRoomForGrid = useComputed(
    () => model.picture.zoom.value >= MIN_GRID_CELL * devicePixelRatio,
  ).value;
  return (
    <>
      <ZoomButtons picture={model.picture} />
      <ChannelMenu model={model} />
      {model.outline.value?.canCompose && <ComposedSwitch model={model} />}
      {info && pixelShape(info) !== SQUARE && (
        <Button
          isOn={hasTrueProportions.value}
          title="The file’s pixels are not square"
          onClick={() => flip(hasTrueProportions)}
        >
          True proportions
        </Button>
      )}
      {info?.details?.mayBeFirstEdition && (
        <Button
          isOn={view.firstEdition}
          title="The file does not say which palette it was made for"
          onClick={() => model.change({ firstEdition: !view.firstEdition })}
        >
          First edition’s palette
        </Button>
      )}
      {hasBackgroundChoice(model) && <Backgrounds model={model} />}
      {hasRoomForGrid && (
        <IconButton
          icon="grid"
          label="Pixel grid and values"
          isOn={hasGrid.value}
          onClick={() => flip(hasGrid)}
        />
      )}
    </>
  );
}

/**
 * Whether to offer a choice of background. It is offered if the background may show through the
 * picture. It is also offered if the user has changed it, so that they can change it back.
 */
function hasBackgroundChoice({ info, outline, preferences }: ViewerModel): boolean {
  const hasAlpha = info.value?.channels.some(({ kind }) => kind === "alpha" || kind === "opacity");
  return Boolean(
    hasAlpha ||
      info.value?.isIncomplete ||
      outline.value?.canCompose ||
      preferences.hasComparison.value ||
      preferences.background.value !== "checker",
  );
}

function Backgrounds({ model }: FileProps): JSX.Element {
  const { background } = model.preferences;
  return (
    <div class="group">
      {BACKGROUNDS.map((name) => (
        <button
          key={name}
          type="button"
          class="icon"
          aria-label={`${name} background`}
          title={`${name} background`}
          aria-pressed={background.value === name}
          onClick={() => {
            background.value = name;
          }}
        >
          <span class={`swatch ${name}`} />
        </button>
      ))}
    </div>
  );
}

/**
 * The switch for drawing a frame over the earlier frames ("composing"). A stored channel is never
 * composed, so switching this on goes back to displaying all channels.
 */
function ComposedSwitch({ model }: FileProps): JSX.Element {
  const { coalesce, channel } = model.view.value;
  const isStoredChannel = channel?.group === "stored";
  const isComposed = coalesce && !isStoredChannel;
  return (
    <Button
      isOn={isComposed}
      title="On: draw this frame over the earlier frames. Off: show only this frame, as stored"
      onClick={() =>
        model.change({ coalesce: !isComposed, channel: isStoredChannel ? undefined : channel })
      }
    >
      Composed
    </Button>
  );
}

function ChannelMenu({ model }: FileProps): JSX.Element {
  const channels = channelsOf(model);
  const options = (group: string) =>
    channels.map(
      (channel, place) =>
        channel.group === group && (
          <option key={place} value={place}>
            {group} {visible(channel.name)}
          </option>
        ),
    );
  return (
    <select
      aria-label="Channel"
      value={currentChannel(model)}
      onChange={(event) => model.change({ channel: channels[Number(event.currentTarget.value)] })}
    >
      <option value={-1}>All channels</option>
      <optgroup label="As stored">{options("stored")}</optgroup>
      <optgroup label="After conversion">{options("displayed")}</optgroup>
    </select>
  );
}
