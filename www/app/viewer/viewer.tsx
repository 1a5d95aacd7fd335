import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { type SubfontFinder, Typeface } from "../../engine/font/typeface.ts";
import { isDeep } from "../../lib/internal.ts";
import { byteSize, visible } from "../../shared/wording.ts";
import { CanvasHolder } from "../../view/controls/canvas-holder.tsx";
import { PlaybackBar } from "../../view/controls/playback-bar.tsx";
import { Progress } from "../../view/widgets/progress.tsx";
import { Specimen, type SpecimenHost } from "../fonts/specimen.tsx";
import { SubfontSpecimen } from "../fonts/subfont-specimen.tsx";
import type { AnalysisSlots, LazyAnalysis } from "./analysis-slots.ts";
import { Notices } from "./notices.tsx";
import { Bytes } from "./panels/bytes.tsx";
import { Inspector } from "./panels/index.tsx";
import { Readout } from "./readout.tsx";
import { Toolbar } from "./toolbar.tsx";
import { MIN_LABELLED_SIDE, type ViewerModel } from "./viewer-model.ts";

/** One file: the picture or the glyphs, and the panels around them. */
export function Viewer({
  model,
  analysis: loader,
  findSubfont,
  onFetchSubfonts,
}: {
  model: ViewerModel;
  analysis: LazyAnalysis;
  findSubfont: SubfontFinder;
  /** If the file came from an address. */
  onFetchSubfonts?(names: string[]): void;
}): JSX.Element {
  const outline = model.outline.value;
  const opened = model.opened.value;
  const version = model.version.value;
  const font = outline?.font;
  const typeface = useMemo(() => font && new Typeface(font, findSubfont), [font, findSubfont]);
  const hasPanels = model.preferences.hasPanels.value;
  const hasCanvas = model.format.value !== "plan9-font";
  // The controls are there while a file is opening, so that the picture does not jump when it comes.
  const hasPicture = hasCanvas && (model.shown.value !== undefined || model.isOpening.value);
  // A frame in an unknown colour space has no picture, but its channels can be shown.
  const hasChannels = (model.info.value?.channels.length ?? 0) > 0;
  const isBusy =
    !model.isStopped.value && (model.isOpening.value || model.progress.value !== undefined);
  const isArriving = model.arrived.value !== undefined;
  const analysis = useAnalysis(loader, model);
  const isCancelled = model.isStopped.value && !model.finished.value;
  const slots = hasPicture && !isCancelled ? analysis : undefined;
  const specimenHost: SpecimenHost = {
    previewText: model.preferences.previewText,
    proof: model.proof,
    pointAt: (rect) => model.shown.value && model.pointAt(rect),
  };

  return (
    <div
      class={isArriving ? "viewer arriving" : "viewer"}
      aria-busy={isBusy || model.isChanging.value}
    >
      <div class={outline?.subfont ? "looking subfont" : "looking"}>
        <div class="bars">
          <Notices model={model} typeface={typeface} onFetchSubfonts={onFetchSubfonts} />
          {(hasPicture || hasChannels) && <Toolbar model={model} />}
          {slots?.bars(model)}
        </div>
        {hasCanvas && (
          <div class="stage">
            <ProbedCanvas model={model} />
            {slots?.stageNotes(model)}
            <AnalysisProgress loader={loader} />
          </div>
        )}
        {hasCanvas && !hasPicture && <p class="vacant">There is no picture to show.</p>}
        {outline && (outline.starts.length > 1 || outline.canCompose) && (
          <PlaybackBar model={model} outline={outline} />
        )}
        {hasPicture && <Readout model={model} />}
        {slots?.readout()}
        {outline?.subfont && (
          <SubfontSpecimen
            host={specimenHost}
            name={model.name}
            version={version}
            readStrip={() => model.file.strip()}
          />
        )}
        {typeface && <Specimen key={version} host={specimenHost} typeface={typeface} />}
        {isBusy && (
          <Progress
            label={labelOf(model)}
            fraction={model.progress.value}
            onCancel={() => model.stop()}
          />
        )}
      </div>
      {hasPanels && (model.parts.value || model.isOpening.value) && (
        <Inspector model={model} typeface={typeface} analysis={analysis} />
      )}
      {hasPanels && opened && <Bytes model={model} content={opened.content} />}
    </div>
  );
}

/** Loads the analysis once the picture or the user calls for it. An 8-bit picture by itself never does. */
function useAnalysis(loader: LazyAnalysis, model: ViewerModel): AnalysisSlots | undefined {
  const { hasExposure, hasComparison, hasGrid } = model.preferences;
  const isNeeded = useComputed(() => {
    const isLabelled =
      hasGrid.value && model.picture.zoom.value >= MIN_LABELLED_SIDE * devicePixelRatio;
    return (
      hasExposure.value ||
      hasComparison.value ||
      isLabelled ||
      isDeep(model.info.value?.channels ?? [])
    );
  }).value;
  useLayoutEffect(() => {
    if (isNeeded) void loader.use();
  }, [loader, isNeeded]);
  return loader.loaded.value;
}

/** A component of its own, since this changes at every step of a drag. */
function AnalysisProgress({ loader }: { loader: LazyAnalysis }): JSX.Element {
  return <div class="working" aria-busy={loader.isBusy} />;
}

function labelOf({ arrived, shown, progress }: ViewerModel): string {
  if (arrived.value !== undefined) return `Receiving, ${byteSize(arrived.value)}`;
  return shown.value && progress.value === undefined ? "Looking for more frames" : "Reading";
}

/** A component of its own, so that moving the probe renders nothing else. */
function ProbedCanvas({ model: { picture, name, probe } }: { model: ViewerModel }): JSX.Element {
  const tile = probe.tile.value;
  return (
    <CanvasHolder
      picture={picture}
      label={visible(name)}
      title={tile && visible(tile.name)}
      hasProbe
    />
  );
}
