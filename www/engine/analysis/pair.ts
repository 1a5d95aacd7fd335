// A picture and its reference: which of their values are compared, and how they line up.

import type { Warning } from "../../lib/index.ts";
import {
  type Basis,
  basisOf,
  canCompareSamples,
  Difference,
  type Figures,
  lanesOf,
  Tally,
  unitOf,
} from "../../lib/internal.ts";
import { isSameSize, type Rect, type Size } from "../../shared/geometry.ts";
import type { FrameValues } from "./deep-file.ts";
import type { DeepView } from "./deep-view.ts";
import { FINDINGS, FindingMap } from "./findings.ts";
import { eachRow, type LabelledLane, withSign, withUnit } from "./values.ts";

export interface PairOptions {
  /** Whether to compare sRGB colours even where the stored samples could be compared. */
  comparesColors: boolean;
  /**
   * Whether to align the pictures by the origins of the files' own coordinates, instead of by their
   * top left corners. Defaults to true if the sizes differ.
   */
  byOrigin?: boolean;
}

export interface Alignment extends Basis {
  /** The size of the picture. */
  size: Size;
  /** The reference's rectangle, in the picture's pixel coordinates. */
  place: Rect;
  byOrigin: boolean;
  /** Whether the files' coordinate origins differ, so that `byOrigin` changes the alignment. */
  originsDiffer: boolean;
  /** Whether both files store the same channels, so that stored samples can be compared. */
  canCompareSamples: boolean;
  /** Whether the compared values are the picture's stored samples, in their own units. */
  isAsStored: boolean;
  /** The warning that explains why some of the reference's pixels are missing, if any are. */
  loss?: Warning;
}

export interface Measures {
  figures: Figures;
  /** Where the differing pixels are. */
  map: FindingMap;
}

export class ComparedPair {
  readonly picture: FrameValues;
  readonly reference: FrameValues;
  readonly alignment: Alignment;
  readonly difference: Difference;
  #measures: Promise<Measures> | undefined;

  private constructor(picture: FrameValues, reference: FrameValues, alignment: Alignment) {
    this.picture = picture;
    this.reference = reference;
    this.alignment = alignment;
    this.difference = new Difference(picture, reference, alignment.place);
  }

  static async of(one: DeepView, other: DeepView, options: PairOptions): Promise<ComparedPair> {
    const canUseStored = one.hasStored && other.hasStored && canCompareSamples(one, other);
    const isStored = canUseStored && !options.comparesColors;
    const read = (deepView: DeepView) => (isStored ? deepView.stored() : deepView.shown());
    const picture = await read(one);
    const reference = await read(other);
    const basis = await basisOfViews(one, other, isStored);

    // Pictures with different orientations have no common coordinate system, so they cannot be
    // aligned by origin.
    const isOrientedDifferently = basis.orientationsDiffer;
    const byOrigin =
      !isOrientedDifferently && (options.byOrigin ?? !isSameSize(picture, reference));
    const shift = {
      x: picture.origin.x - reference.origin.x,
      y: picture.origin.y - reference.origin.y,
    };
    const { width, height, loss } = reference;
    return new ComparedPair(picture, reference, {
      ...basis,
      size: { width: picture.width, height: picture.height },
      place: { x: 0, y: 0, ...(byOrigin && shift), width, height },
      byOrigin,
      originsDiffer: !isOrientedDifferently && (shift.x !== 0 || shift.y !== 0),
      canCompareSamples: canUseStored,
      isAsStored: isStored && unitOf(lanesOf(picture)) === unitOf(lanesOf(reference)),
      loss,
    });
  }

  /**
   * Returns each `Lane` (channel) of the picture, the reference or the difference. All are labelled
   * in the difference's units, so that their numbers are comparable.
   */
  lanes(side: "picture" | "reference" | "difference"): LabelledLane[] {
    if (side === "difference") return this.difference.lanes.map(withSign);
    const units = this.difference.lanes.map(({ unit }) => unit);
    return lanesOf(this[side]).map((lane, index) =>
      lane.unit === units[index] ? lane : withUnit(lane, units[index] ?? 1),
    );
  }

  measures(): Promise<Measures> {
    this.#measures ??= measure(this.difference);
    return this.#measures;
  }
}

/**
 * Returns the caveats of a comparison. If the view selects one channel, the caveats about other
 * channels are dropped, since the user has chosen to leave those channels out.
 */
async function basisOfViews(one: DeepView, other: DeepView, isStored: boolean): Promise<Basis> {
  const frameOf = async (deepView: DeepView) => {
    const { format, info } = deepView;
    return { format, info, colorModel: isStored ? await deepView.readColorModel() : undefined };
  };
  const basis = basisOf(await frameOf(one), await frameOf(other), isStored);
  const { channel } = one.view;
  if (!channel) return basis;
  const isRounded = basis.isRounded && channel.group !== "stored";
  return { ...basis, isRounded, mixesAlpha: false, unusedChannels: [] };
}

async function measure(difference: Difference): Promise<Measures> {
  const tally = new Tally(difference);
  const map = new FindingMap(difference.picture);
  await eachRow(difference.area, (start) => {
    const marks = tally.addRow(start.y);
    if (marks) map.markRow(start, marks, FINDINGS.differing);
  });
  return { figures: tally.figures, map };
}
