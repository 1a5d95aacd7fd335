// Captures the current view as the parameters of a link's fragment.

import type { ShownPicture } from "../../engine/open-file.ts";
import { contains, extentOf, toFileCoordinates } from "../../shared/geometry.ts";
import type { Analysis } from "../analysis/index.tsx";
import { channelKeysOf, currentChannel } from "../viewer/channels.ts";
import type { ViewerModel } from "../viewer/viewer-model.ts";
import type { LinkedView } from "./fragment.ts";

/** The significant digits of `zoom`: enough to place the largest picture within a screen pixel. */
const ZOOM_DIGITS = 7;
const EPSILON = 1e-6;
/**
 * The significant digits of exposure settings in a link: enough for any setting, and few enough to
 * drop floating-point noise.
 */
const EXPOSURE_DIGITS = 15;

/**
 * Returns the current view, without the settings that are at their defaults. A link never records a
 * comparison, or which panels are open.
 */
export function captureView(model: ViewerModel, analysis: Analysis | undefined): LinkedView {
  const { background, hasGrid, hasTrueProportions, previewText } = model.preferences;
  const outline = model.outline.value;
  const shown = model.shown.value;
  const textView = {
    text: outline?.font || outline?.subfont ? previewText.value : undefined,
    first: model.typedFirstCode.value,
  };
  if (outline?.font) return textView;
  return {
    ...textView,
    ...captureFrame(model),
    ...(shown && capturePosition(model, shown)),
    ...(analysis && captureExposure(analysis)),
    background: background.value === "checker" ? undefined : background.value,
    grid: hasGrid.value ? undefined : false,
    proportions: hasTrueProportions.value ? undefined : false,
  };
}

/** Omits `frame` while an animation plays, because a link with a `frame` opens paused. */
function captureFrame(model: ViewerModel): LinkedView {
  const { frame, coalesce, firstEdition } = model.view.value;
  const isTimed = model.outline.value?.isTimed ?? false;
  const isSettled = !model.isOpening.value;
  const hasFrame = !model.player.isPlaying.value && (frame > 0 || (isTimed && isSettled));
  return {
    frame: hasFrame ? frame : undefined,
    composed: isSettled && coalesce !== isTimed ? coalesce : undefined,
    channel: channelKeysOf(model)[currentChannel(model)],
    palette: firstEdition ? "first-edition" : undefined,
  };
}

/**
 * Captures the pinned pixel, the zoom and the centre. A view that nobody has zoomed or panned has
 * no `zoom`, so that it fits whatever window opens the link.
 *
 * `cx` runs across the screen and `cy` down it, even if the orientation rotates the picture. Both
 * count from the file's pixel 0, 0, and may be negative.
 */
function capturePosition({ picture }: ViewerModel, shown: ShownPicture): LinkedView {
  const pin =
    picture.pinned.value && contains(shown, picture.pinned.value)
      ? picture.pinned.value
      : undefined;
  const pinned = pin && toFileCoordinates(pin, shown);
  const viewpoint = picture.viewpoint.value;
  if (viewpoint === "open") return { ...pinned };
  if (viewpoint === "fit") return { ...pinned, zoom: "fit" };

  const { centre } = viewpoint;
  const zoom = Number(viewpoint.zoom.toPrecision(ZOOM_DIGITS));
  const { origin } = extentOf(shown, shown.info);
  // Omit `cx` and `cy` if centring on the pinned pixel gives the same view. This test rounds as the
  // camera does: to whole screen pixels, with halves rounded up.
  const isOnPin = (axis: "x" | "y") =>
    pin && Math.ceil((pin[axis] + 0.5 - origin[axis] - centre[axis]) * zoom - 0.5 - EPSILON) === 0;
  if (isOnPin("x") && isOnPin("y")) return { ...pinned, zoom };
  // Enough decimals to resolve a tenth of a screen pixel.
  const decimals = Math.max(0, Math.ceil(Math.log10(zoom)) + 1);
  return {
    ...pinned,
    zoom,
    cx: Number(centre.x.toFixed(decimals)),
    cy: Number(centre.y.toFixed(decimals)),
  };
}

function captureExposure({ settings }: Analysis): LinkedView {
  const rounded = (value?: number) => value && Number(value.toPrecision(EXPOSURE_DIGITS));
  return {
    stops: rounded(settings.stops),
    black: rounded(settings.black),
    white: rounded(settings.white),
    gamma: rounded(settings.gamma),
    falsecolor: settings.isFalseColor,
    marks: settings.marks.join() || undefined,
  };
}
