import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { type SubfontFinder, Typeface } from "../../engine/font/typeface.ts";
import { visible } from "../../shared/wording.ts";
import { Stage } from "../../view/controls/canvas-holder.tsx";
import { Transport } from "../../view/controls/playback-bar.tsx";
import { Progress } from "../../view/widgets/progress.tsx";
import { Notices } from "./notices.tsx";
import { Bytes } from "./panels/bytes.tsx";
import { Inspector } from "./panels/index.tsx";
import { Readout } from "./readout.tsx";
import { Specimen } from "./specimen/specimen.tsx";
import { SubfontSpecimen } from "./specimen/subfont-specimen.tsx";
import { Toolbar } from "./toolbar.tsx";
import type { Viewing } from "./viewer-model.ts";

/** One file: the picture or the glyphs, and the panels around them. */
export function Viewer({
  viewing,
  findSubfont,
}: {
  viewing: Viewing;
  findSubfont: SubfontFinder;
}): JSX.Element {
  const [outline, opened] = [viewing.outline.value, viewing.opened.value];
  const font = outline?.font;
  const typeface = useMemo(() => font && new Typeface(font, findSubfont), [font, findSubfont]);
  const hasPanels = viewing.preferences.hasPanels.value;
  const hasStage = viewing.format.value !== "plan9-font";
  // The controls are there while a file is opening, so that the picture does not jump when it comes.
  const hasPicture = hasStage && (viewing.shown.value !== undefined || viewing.isOpening.value);
  // A frame in an unknown colour space has no picture, but its channels can be shown.
  const hasChannels = (viewing.info.value?.channels.length ?? 0) > 0;
  const isBusy =
    !viewing.isStopped.value && (viewing.isOpening.value || viewing.progress.value !== undefined);
  const label =
    viewing.shown.value && viewing.progress.value === undefined
      ? "Looking for more frames"
      : "Reading";

  return (
    <div class="viewer" aria-busy={isBusy || viewing.isChanging.value}>
      <div class={outline?.subfont ? "looking subfont" : "looking"}>
        <Notices viewing={viewing} typeface={typeface} />
        {(hasPicture || hasChannels) && <Toolbar viewing={viewing} />}
        {hasStage && <ProbedStage viewing={viewing} />}
        {hasStage && !hasPicture && <p class="vacant">There is no picture to show.</p>}
        {outline && (outline.starts.length > 1 || outline.canCompose) && (
          <Transport presentation={viewing} outline={outline} />
        )}
        {hasPicture && <Readout viewing={viewing} />}
        {outline?.subfont && <SubfontSpecimen viewing={viewing} />}
        {typeface && <Specimen viewing={viewing} typeface={typeface} />}
        {isBusy && (
          <Progress label={label} share={viewing.progress.value} onCancel={() => viewing.stop()} />
        )}
      </div>
      {hasPanels && (viewing.parts.value || viewing.isOpening.value) && (
        <Inspector viewing={viewing} typeface={typeface} />
      )}
      {hasPanels && opened && <Bytes viewing={viewing} content={opened.content} />}
    </div>
  );
}

/** By itself, so that a move of the probe renders nothing else. */
function ProbedStage({ viewing: { picture, name, probe } }: { viewing: Viewing }): JSX.Element {
  const tile = probe.tile.value;
  return (
    <Stage picture={picture} label={visible(name)} title={tile && visible(tile.name)} hasProbe />
  );
}
