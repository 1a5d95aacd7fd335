import type { JSX } from "preact";
import { pixelShape, SQUARE } from "../../shared/geometry.ts";
import { visible } from "../../shared/wording.ts";
import { BACKGROUNDS } from "../../view/canvas/decoration.ts";
import { channelsOf, currentChannel, flip } from "../../view/controls/commands.ts";
import { ZoomButtons } from "../../view/controls/zoom-buttons.tsx";
import { Button, IconButton } from "../../view/widgets/button.tsx";
import type { Viewing } from "./viewer-model.ts";

/** Ways of looking. A switch appears only for a file that it would change. */
export function Toolbar({ viewing }: { viewing: Viewing }): JSX.Element {
  const { background, hasGrid, hasTrueProportions } = viewing.preferences;
  const [info, view] = [viewing.info.value, viewing.view.value];
  return (
    <div class="controls toolbar">
      <ZoomButtons picture={viewing.picture} />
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
          label="Pixel grid at high zoom"
          isOn={hasGrid.value}
          onClick={() => flip(hasGrid)}
        />
      </div>
      <ChannelMenu viewing={viewing} />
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
          onClick={() => viewing.change({ firstEdition: !view.firstEdition })}
        >
          First edition’s palette
        </Button>
      )}
    </div>
  );
}

function ChannelMenu({ viewing }: { viewing: Viewing }): JSX.Element {
  const channels = channelsOf(viewing);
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
      value={currentChannel(viewing)}
      onChange={(event) => viewing.change({ channel: channels[Number(event.currentTarget.value)] })}
    >
      <option value={-1}>All channels</option>
      <optgroup label="As stored">{options("stored")}</optgroup>
      <optgroup label="After conversion">{options("displayed")}</optgroup>
    </select>
  );
}
