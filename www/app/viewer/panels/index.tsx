import type { JSX } from "preact";
import type { Typeface } from "../../../engine/font/typeface.ts";
import { Fields } from "../../../view/header/fields.tsx";
import { Summary } from "../../../view/header/summary.tsx";
import { type Tab, Tabs } from "../../../view/widgets/tabs.tsx";
import type { Viewing } from "../viewer-model.ts";
import { Blocks } from "./blocks.tsx";
import { ByteRow, selectedAmong } from "./byte-row.tsx";
import { Histogram } from "./histogram.tsx";
import { History } from "./history.tsx";
import { Palette } from "./palette.tsx";
import { PixelBits } from "./pixel-bits.tsx";
import { Profiles } from "./profiles.tsx";
import { Subfonts } from "./subfonts.tsx";
import { Tiles } from "./tiles.tsx";

/** The summary, and a tab for each thing that the file has. */
export function Inspector({
  viewing,
  typeface,
}: {
  viewing: Viewing;
  typeface?: Typeface;
}): JSX.Element {
  const [info, shown, font] = [
    viewing.info.value,
    viewing.shown.value,
    viewing.outline.value?.font,
  ];
  const { palette = [], blocks = [], history = [], isPacked } = info?.details ?? {};
  const { profiles = [], tiles = [] } = info ?? {};

  const tabs: Tab[] = [["Header", <LinkedFields viewing={viewing} />]];
  const add = (name: string, content: JSX.Element) => tabs.push([name, content]);
  if (shown) {
    add(
      "Pixels",
      <>
        <Histogram viewing={viewing} shown={shown} />
        {isPacked && <PixelBits viewing={viewing} channels={shown.info.channels} />}
      </>,
    );
  }
  if (info && blocks.length > 0)
    add("Blocks", <Blocks viewing={viewing} info={info} blocks={blocks} />);
  if (palette.length > 0) add("Palette", <Palette viewing={viewing} palette={palette} />);
  if (history.length > 0) add("History", <History viewing={viewing} history={history} />);
  if (profiles.length > 0) add("Profiles", <Profiles viewing={viewing} profiles={profiles} />);
  if (tiles.length > 0) add("Tiles", <Tiles viewing={viewing} tiles={tiles} />);
  if (font && typeface) add("Subfonts", <Subfonts font={font} typeface={typeface} />);

  return (
    <section class="inspector" aria-label="About the file">
      <Summary presentation={viewing} />
      <Tabs tabs={tabs} chosen={viewing.preferences.tab} />
    </section>
  );
}

function LinkedFields({ viewing }: { viewing: Viewing }): JSX.Element {
  const current = selectedAmong(viewing.parts.value?.fields ?? [], viewing);
  return (
    <Fields presentation={viewing} current={current}>
      {(content, field, index) => (
        <ByteRow viewing={viewing} range={field} isCurrent={index === current}>
          {content}
        </ByteRow>
      )}
    </Fields>
  );
}
