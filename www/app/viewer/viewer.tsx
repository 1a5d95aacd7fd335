import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { useCallback, useLayoutEffect, useMemo } from "preact/hooks";
import { Typeface } from "../../engine/font/typeface.ts";
import { isDeep } from "../../lib/internal.ts";
import { byteSize, visible } from "../../shared/wording.ts";
import { CanvasHolder } from "../../view/controls/canvas-holder.tsx";
import { Playback } from "../../view/controls/playback.tsx";
import { Progress } from "../../view/widgets/progress.tsx";
import type { Entry } from "../files/entry.ts";
import type { SubfontLibrary } from "../fonts/library.ts";
import { Specimen, type SpecimenHost } from "../fonts/specimen.tsx";
import { SubfontSpecimen } from "../fonts/subfont-specimen.tsx";
import { isCompact } from "../kit/compact.ts";
import type { Status } from "../kit/status.ts";
import type { AnalysisSlots, LazyAnalysis } from "./analysis-slots.ts";
import { Notices } from "./notices.tsx";
import { Bytes } from "./panels/bytes.tsx";
import { Sheet } from "./panels/sheet.tsx";
import { Sidebar } from "./panels/sidebar.tsx";
import { Readout } from "./readout.tsx";
import { Toolbar } from "./toolbar.tsx";
import { MIN_LABELLED_SIDE, type ViewerModel } from "./viewer-model.ts";

interface Props {
  model: ViewerModel;
  entry: Entry;
  status: Status;
  analysis: LazyAnalysis;
  subfonts: SubfontLibrary;
  /** Set only if the file came from a URL. */
  onFetchSubfonts?(names: string[]): void;
}

/** One file: the picture or the glyphs, and the panels around them. */
export function Viewer(props: Props): JSX.Element {
  const { model, entry, status, analysis: loader, subfonts, onFetchSubfonts } = props;
  const outline = model.outline.value;
  const opened = model.opened.value;
  const version = model.version.value;
  const font = outline?.font;
  // `search` is replaced whenever the open files change, so the subfonts are looked up again.
  const search = subfonts.search.value;
  const typeface = useMemo(
    () => font && new Typeface(font, subfonts.finderFor(entry)),
    [font, search],
  );
  const findFirstCode = useCallback(
    (signal: AbortSignal) => subfonts.firstCodeOf(entry, signal),
    [search],
  );
  const hasCanvas = model.format.value !== "plan9-font";
  // Show the controls while a file is opening, so that the page does not jump when the picture
  // appears.
  const hasPicture = hasCanvas && (model.shown.value !== undefined || model.isOpening.value);
  // A frame in an unknown colour space has no picture, but its channels can be shown.
  const hasChannels = (model.info.value?.channels.length ?? 0) > 0;
  const isBusy =
    !model.isStopped.value && (model.isOpening.value || model.progress.value !== undefined);
  const isArriving = model.bytesReceived.value !== undefined;
  const analysis = useAnalysis(loader, model);
  const isCancelled = model.isStopped.value && !model.finished.value;
  const hasTools = hasPicture && !isCancelled;
  const hasViewOptions = hasPicture || hasChannels;
  const slots = hasTools ? analysis : undefined;
  const panelsProps = { model, typeface, status, analysis, hasTools, hasViewOptions };
  const specimenHost: SpecimenHost = {
    previewText: model.preferences.previewText,
    renderedText: model.renderedText,
    pointAt: (rect) => model.shown.value && model.pointAt(rect),
  };

  return (
    <div
      class={isArriving ? "viewer arriving" : "viewer"}
      aria-busy={isBusy || model.isChanging.value || model.isRestoring.value}
    >
      {hasViewOptions && !isCompact.value && <Toolbar model={model} />}
      <div class={outline?.subfont ? "looking subfont" : "looking"}>
        <Notices model={model} typeface={typeface} onFetchSubfonts={onFetchSubfonts} />
        {hasCanvas && (
          <div class="stage">
            <ProbedCanvas model={model} />
            {slots?.stageNotes(model)}
            <AnalysisProgress loader={loader} />
          </div>
        )}
        {hasCanvas && !hasPicture && <p class="vacant">There is no picture to show.</p>}
        {outline && outline.starts.length > 1 && (
          <div class="controls playback">
            <Playback model={model} outline={outline} />
          </div>
        )}
        {hasPicture && <Readout model={model} />}
        {slots?.readout()}
        {outline?.subfont && (
          <SubfontSpecimen
            host={specimenHost}
            name={model.name}
            version={version}
            readStrip={() => model.file.strip()}
            findFirstCode={findFirstCode}
            typedCode={model.typedFirstCode}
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
      {isCompact.value ? <Sheet {...panelsProps} /> : <Sidebar {...panelsProps} />}
      {opened && !isCompact.value && model.preferences.panels.isOpen.value && (
        <Bytes model={model} status={status} content={opened.content} />
      )}
    </div>
  );
}

/**
 * Loads the analysis when it is first needed: for Exposure or Compare, for labelling pixels with
 * their values, or for a picture of more than 8 bits.
 */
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

/**
 * A separate component, so that nothing else re-renders when `isBusy` changes, as it does at every
 * step of a drag.
 */
function AnalysisProgress({ loader }: { loader: LazyAnalysis }): JSX.Element {
  return <div class="working" aria-busy={loader.isBusy} />;
}

function labelOf({ bytesReceived, shown, progress }: ViewerModel): string {
  if (bytesReceived.value !== undefined) return `Receiving, ${byteSize(bytesReceived.value)}`;
  return shown.value && progress.value === undefined ? "Looking for more frames" : "Reading";
}

/** A separate component, so that moving the probe re-renders nothing else. */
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
