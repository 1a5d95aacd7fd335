import type { JSX } from "preact";
import { BACKGROUNDS } from "./canvas/decoration.ts";
import { COMMANDS, channelsOf, currentChannel, flip } from "./commands.ts";
import { pixelShape, SQUARE } from "./geometry.ts";
import type { Viewing } from "./viewing.ts";
import { Button, IconButton } from "./widgets/button.tsx";

/** Ways of looking. A switch appears only for a file that it would change. */
export function Toolbar({ viewing }: { viewing: Viewing }): JSX.Element {
  const { background, hasGrid, hasTrueProportions } = viewing.preferences;
  const [info, view] = [viewing.info.value, viewing.view.value];
  const run = (name: keyof typeof COMMANDS) => () => COMMANDS[name].run(viewing);
  return (
    <div class="controls toolbar">
      <div class="group">
        <IconButton icon="minus" label="Zoom out" onClick={run("zoomOut")} />
        <Zoom viewing={viewing} />
        <IconButton icon="plus" label="Zoom in" onClick={run("zoomIn")} />
        <Button onClick={run("fit")}>Fit</Button>
        <Button onClick={run("actualSize")} title={COMMANDS.actualSize.label}>
          1:1
        </Button>
      </div>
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
          onClick={run("grid")}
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

function Zoom({ viewing }: { viewing: Viewing }): JSX.Element {
  const percent = viewing.picture.zoom.value * 100;
  return (
    <span class="zoom">{percent < 10 ? Number(percent.toPrecision(2)) : Math.round(percent)}%</span>
  );
}

function ChannelMenu({ viewing }: { viewing: Viewing }): JSX.Element {
  const channels = channelsOf(viewing);
  const options = (group: string) =>
    channels.map(
      (channel, place) =>
        channel.group === group && (
          <option key={place} value={place}>
            {group} {channel.name}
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
