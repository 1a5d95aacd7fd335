import type { JSX } from "preact";
import { pixelShape, SQUARE } from "../../shared/geometry.ts";
import { visible } from "../../shared/wording.ts";
import { BACKGROUNDS } from "../../view/canvas/decoration.ts";
import { ZoomButtons } from "../../view/controls/zoom-buttons.tsx";
import { Button, IconButton } from "../../view/widgets/button.tsx";
import { channelsOf, currentChannel } from "./channels.ts";
import { flip } from "./commands.ts";
import type { ViewerModel } from "./viewer-model.ts";

/** The view options. A switch appears only for a file that it would change. */
export function Toolbar({ model }: { model: ViewerModel }): JSX.Element {
  const { background, hasGrid, hasTrueProportions, hasExposure, hasComparison } = model.preferences;
  const [info, view] = [model.info.value, model.view.value];
  return (
    <div class="controls toolbar">
      <ZoomButtons picture={model.picture} />
      <ChannelMenu model={model} />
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
        <IconButton
          icon="grid"
          label="Pixel grid and values at high zoom"
          isOn={hasGrid.value}
          onClick={() => flip(hasGrid)}
        />
      </div>
      <div class="group">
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
    </div>
  );
}

function ChannelMenu({ model }: { model: ViewerModel }): JSX.Element {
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
