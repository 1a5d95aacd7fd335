// Applies a link's view to the open file. A value that does not suit the file is ignored.

import type { ShownPicture, ViewOptions } from "../../engine/open-file.ts";
import { contains, extentOf, fromFileCoordinates } from "../../shared/geometry.ts";
import type { AnalysisLoader } from "../analysis/loader.ts";
import { until } from "../kit/until.ts";
import { channelKeysOf, channelsOf, currentChannel } from "../viewer/channels.ts";
import type { ViewerModel } from "../viewer/viewer-model.ts";
import type { LinkedView } from "./fragment.ts";

const latestViews = new WeakMap<ViewerModel, LinkedView>();

/**
 * Returns the link's view while it is still being applied, and otherwise undefined. Until it has
 * been applied, the URL must hold this view rather than the displayed one, or it would be lost.
 */
export function viewBeingRestored(model: ViewerModel): LinkedView | undefined {
  return model.isRestoring.value ? latestViews.get(model) : undefined;
}

/**
 * Applies `view` once the file has finished opening, which includes its download. Settings that the
 * link omits go back to their defaults.
 */
export async function restoreView(
  model: ViewerModel,
  analysis: AnalysisLoader,
  view: LinkedView,
): Promise<void> {
  const isLatest = () => latestViews.get(model) === view;
  const isWanted = () => isLatest() && !model.isStopped.value;
  latestViews.set(model, view);
  model.isRestoring.value = true;

  const { background, hasGrid, hasTrueProportions, previewText } = model.preferences;
  background.value = view.background ?? "checker";
  hasGrid.value = view.grid ?? true;
  hasTrueProportions.value = view.proportions ?? true;
  model.typedFirstCode.value = view.first;
  previewText.value = view.text;

  // The order matters: the frame decides which channels there are, and the frame and channel decide
  // what the exposure means.
  const steps = [
    () => until(() => !model.isOpening.value || model.isStopped.value),
    () => restoreFrame(model, view),
    () => restoreChannel(model, view),
    () => model.shown.value && restorePosition(model, model.shown.value, view),
    () => model.shown.value && restoreExposure(analysis, view, isWanted),
  ];
  for (const step of steps) {
    if (isWanted()) await step();
  }
  if (isLatest()) model.isRestoring.value = false;
}

async function restoreFrame(model: ViewerModel, view: LinkedView): Promise<void> {
  const outline = model.outline.value;
  if (!outline || outline.font) return;
  const old = model.view.value;
  const frame =
    view.frame !== undefined && view.frame < outline.starts.length ? view.frame : undefined;
  if (frame !== undefined) model.player.pause();
  const wanted: Partial<ViewOptions> = {
    frame: frame ?? (outline.isTimed ? old.frame : 0),
    coalesce: (outline.canCompose ? view.composed : undefined) ?? outline.isTimed,
    firstEdition: Boolean(view.palette && model.info.value?.details?.mayBeFirstEdition),
  };
  const isSame =
    wanted.frame === old.frame &&
    wanted.coalesce === old.coalesce &&
    wanted.firstEdition === old.firstEdition;
  if (!isSame) await model.change(wanted);
}

async function restoreChannel(model: ViewerModel, view: LinkedView): Promise<void> {
  const place = view.channel === undefined ? -1 : channelKeysOf(model).indexOf(view.channel);
  if (!model.info.value || place === currentChannel(model)) return;
  await model.change({ channel: channelsOf(model)[place] });
}

/** Without `cx` and `cy`, the view is centred on the pinned pixel, or else on the picture. */
function restorePosition({ picture }: ViewerModel, shown: ShownPicture, view: LinkedView): void {
  const { x, y, cx, cy, zoom } = view;
  const pixel = x !== undefined && y !== undefined && fromFileCoordinates({ x, y }, shown);
  const pin = pixel && contains(shown, pixel) ? pixel : undefined;
  const middle = pin
    ? { x: pin.x + 0.5, y: pin.y + 0.5 }
    : { x: shown.width / 2, y: shown.height / 2 };
  const { origin } = extentOf(shown, shown.info);
  const centre = { x: cx ?? middle.x - origin.x, y: cy ?? middle.y - origin.y };
  picture.pinned.value = pin;
  picture.move((camera) =>
    camera.goTo(typeof zoom === "number" ? { zoom, centre } : (zoom ?? "open")),
  );
}

async function restoreExposure(
  analysis: AnalysisLoader,
  view: LinkedView,
  isWanted: () => boolean,
): Promise<void> {
  const { stops, black, white, gamma, falsecolor: isFalseColor, marks } = view;
  const exposure = { stops, black, white, gamma, isFalseColor };
  const isDefault = !marks && Object.values(exposure).every((value) => value === undefined);
  if (isDefault && !analysis.loaded.value) return;
  await analysis.use(
    (loaded) => isWanted() && loaded.restore({ ...exposure, marks: marks?.split(",") ?? [] }),
  );
}
