import { Fragment, type JSX } from "preact";
import type { Tab } from "../../../view/widgets/tabs.tsx";
import { Subfonts } from "../../fonts/subfonts-panel.tsx";
import type { AnalysisSlots } from "../analysis-slots.ts";
import type { FileProps } from "../viewer-model.ts";
import { Blocks } from "./blocks.tsx";
import { HeaderFields } from "./header-fields.tsx";
import { Histogram } from "./histogram.tsx";
import { History } from "./history.tsx";
import { Palette } from "./palette.tsx";
import { PixelBits } from "./pixel-bits.tsx";
import { Profiles } from "./profiles.tsx";
import { Tiles } from "./tiles.tsx";

/** Returns the tabs that apply to the file, Header first. A file without a header has no tabs. */
export function fileTabs({ model, typeface }: FileProps, analysis?: AnalysisSlots): Tab[] {
  if (!model.parts.value && !model.isOpening.value) return [];
  const info = model.info.value;
  const shown = model.shown.value;
  const font = model.outline.value?.font;
  const { palette = [], blocks = [], history = [], isPacked } = info?.details ?? {};
  const { profiles = [], tiles = [] } = info ?? {};

  const tabs: Tab[] = [];
  // The key remounts a panel for each version of the file, so that no panel keeps stale state.
  const add = (name: string, content: JSX.Element) =>
    tabs.push({ name, content: <Fragment key={model.version.value}>{content}</Fragment> });
  add("Header", <HeaderFields model={model} analysis={analysis} />);
  if (shown) {
    add(
      "Pixels",
      <>
        <Histogram model={model} shown={shown} analysis={analysis} />
        {isPacked && <PixelBits model={model} items={shown.info.channels} />}
      </>,
    );
  }
  if (info && blocks.length > 0)
    add("Blocks", <Blocks model={model} info={info} blocks={blocks} />);
  if (palette.length > 0) add("Palette", <Palette model={model} items={palette} />);
  if (history.length > 0) add("History", <History model={model} items={history} />);
  if (profiles.length > 0) add("Profiles", <Profiles model={model} items={profiles} />);
  if (tiles.length > 0) add("Tiles", <Tiles model={model} items={tiles} />);
  if (font && typeface) add("Subfonts", <Subfonts font={font} typeface={typeface} />);
  return tabs;
}
