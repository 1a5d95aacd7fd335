// A picture and its reference: which of their values are compared, and how they line up.

import type { Channel, Warning } from "../../lib/index.ts";
import { isSameSize, type Rect, type Size } from "../../shared/geometry.ts";
import type { Reading } from "./deep-file.ts";
import type { DeepView } from "./deep-view.ts";
import { Difference } from "./difference.ts";
import { measure } from "./figures.ts";
import { type Lane, lanesOf, unitOf, withUnit } from "./values.ts";

export interface PairOptions {
  /** Compare sRGB colours, even where the stored samples could be. */
  comparesColors: boolean;
  /** Align by the files' own coordinates, not corner to corner. It is the default for unequal sizes. */
  byOrigin?: boolean;
}

export interface Alignment {
  /** Of the picture, and of the reference among its pixels. */
  size: Size;
  place: Rect;
  byOrigin: boolean;
  /** Whether that choice makes a difference. */
  originsDiffer: boolean;
  orientationsDiffer: boolean;
  /** Whether they store the same channels, so that those can be compared. */
  areAlike: boolean;
  /** Whether what is compared is the picture's stored samples, in their own units. */
  isAsStored: boolean;
  /** Whether stored samples are compared, though the two files turn them into colours differently. */
  colorsDiffer: boolean;
  /** Whether both have alpha, and only one stores its colours multiplied by it. */
  mixesAlpha: boolean;
  /** Whether either stores more bits than are compared. */
  isRounded: boolean;
  /** Why some of the reference's pixels are missing. */
  loss?: Warning;
}

export class Pair {
  readonly picture: Reading;
  readonly reference: Reading;
  readonly alignment: Alignment;
  readonly difference: Difference;
  #measures: ReturnType<typeof measure> | undefined;

  private constructor(picture: Reading, reference: Reading, alignment: Alignment) {
    [this.picture, this.reference, this.alignment] = [picture, reference, alignment];
    this.difference = new Difference(picture, reference, alignment.place);
  }

  static async of(one: DeepView, other: DeepView, options: PairOptions): Promise<Pair> {
    const areAlike = one.hasStored && other.hasStored && isAlike(one, other);
    const isStored = areAlike && !options.comparesColors;
    const read = (deepView: DeepView) => (isStored ? deepView.stored() : deepView.shown());
    const [picture, reference] = [await read(one), await read(other)];

    // The coordinates of pictures that have been turned differently have nothing in common.
    const isTurned = (one.info.orientation ?? 1) !== (other.info.orientation ?? 1);
    const byOrigin = !isTurned && (options.byOrigin ?? !isSameSize(picture, reference));
    const shift = {
      x: picture.origin.x - reference.origin.x,
      y: picture.origin.y - reference.origin.y,
    };
    const { width, height, loss } = reference;
    return new Pair(picture, reference, {
      size: { width: picture.width, height: picture.height },
      place: { x: 0, y: 0, ...(byOrigin && shift), width, height },
      byOrigin,
      originsDiffer: !isTurned && (shift.x !== 0 || shift.y !== 0),
      orientationsDiffer: isTurned,
      areAlike,
      isAsStored: isStored && unitOf(lanesOf(picture)) === unitOf(lanesOf(reference)),
      colorsDiffer: isStored && colorModelOf(one) !== colorModelOf(other),
      mixesAlpha: Boolean(picture.alpha && reference.alpha) && one.isStraight !== other.isStraight,
      isRounded: !isStored && [one, other].some(isFinerThanShown),
      loss,
    });
  }

  /** One side's lanes in the units of the difference, so that the three can be read together. */
  lanes(side: "picture" | "reference"): Lane[] {
    const units = this.difference.lanes.map(({ unit }) => unit);
    return lanesOf(this[side]).map((lane, index) =>
      lane.unit === units[index] ? lane : withUnit(lane, units[index] ?? 1),
    );
  }

  measures(): ReturnType<typeof measure> {
    this.#measures ??= measure(this.difference);
    return this.#measures;
  }
}

/**
 * Each format has its own rules for alpha. An index means nothing without its palette, and an
 * opacity is no weight for the colours.
 */
function isAlike(one: DeepView, other: DeepView): boolean {
  const [channels, others] = [one.info.channels, other.info.channels];
  const matches = ({ name, kind }: Channel, index: number) =>
    name === others[index]?.name && kind !== "index" && kind !== "opacity";
  return (
    one.format === other.format && channels.length === others.length && channels.every(matches)
  );
}

/** Colours are held in single precision at best. */
function isFinerThanShown({ view, info }: DeepView): boolean {
  const isFine = ({ bits, float }: Channel) => bits > (float ? 32 : 24);
  return view.channel?.group !== "stored" && info.channels.some(isFine);
}

/** What decides the colours that a MIFF's samples stand for. Equal profiles are told by their length. */
function colorModelOf({ info: { fields, profiles } }: DeepView): string {
  const stated = fields.findLast(({ name }) => name.toLowerCase() === "colorspace")?.value;
  const icc = profiles.filter(({ name }) => /^ic[cm]$/i.test(name));
  return `${stated?.toLowerCase() ?? "srgb"} ${icc.map(({ start, end }) => end - start)}`;
}
