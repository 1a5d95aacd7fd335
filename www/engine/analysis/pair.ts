// A picture and its reference: which of their values are compared, and how they line up.

import type { Channel, Warning } from "../../lib/index.ts";
import { isSameSize, type Rect, type Size } from "../../shared/geometry.ts";
import type { Reading } from "./deep-file.ts";
import { Difference } from "./difference.ts";
import type { Exhibit } from "./exhibit.ts";
import { measure } from "./figures.ts";

export interface PairOptions {
  /** Compare sRGB colours, even where the stored samples could be. */
  comparesColors: boolean;
  /** By the files' own coordinates, or else corner to corner. By default, so for unequal sizes. */
  byOrigin?: boolean;
}

export interface Lineup {
  /** Of the picture, and of the reference among its pixels. */
  size: Size;
  place: Rect;
  byOrigin: boolean;
  /** Whether that choice makes a difference. */
  originsDiffer: boolean;
  /** Whether they store the same channels, and whether those are what is compared. */
  areAlike: boolean;
  isStored: boolean;
  /** Whether either stores more bits than are compared. */
  isRounded: boolean;
  /** Why some of the reference's pixels are missing. */
  loss?: Warning;
}

export class Pair {
  readonly picture: Reading;
  readonly reference: Reading;
  readonly lineup: Lineup;
  readonly difference: Difference;
  #measures: ReturnType<typeof measure> | undefined;

  private constructor(picture: Reading, reference: Reading, lineup: Lineup) {
    [this.picture, this.reference, this.lineup] = [picture, reference, lineup];
    this.difference = new Difference(picture, reference, lineup.place);
  }

  static async of(one: Exhibit, other: Exhibit, options: PairOptions): Promise<Pair> {
    const areAlike = one.hasStored && other.hasStored && isAlike(one, other);
    const isStored = areAlike && !options.comparesColors;
    const read = (exhibit: Exhibit) => (isStored ? exhibit.stored() : exhibit.shown());
    const [picture, reference] = [await read(one), await read(other)];

    const { byOrigin = !isSameSize(picture, reference) } = options;
    const shift = {
      x: picture.origin.x - reference.origin.x,
      y: picture.origin.y - reference.origin.y,
    };
    const { width, height, loss } = reference;
    return new Pair(picture, reference, {
      size: { width: picture.width, height: picture.height },
      place: { x: 0, y: 0, ...(byOrigin && shift), width, height },
      byOrigin,
      originsDiffer: shift.x !== 0 || shift.y !== 0,
      areAlike,
      isStored,
      isRounded: !isStored && [one, other].some(isFinerThanShown),
      loss,
    });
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
function isAlike(one: Exhibit, other: Exhibit): boolean {
  const [channels, others] = [one.info.channels, other.info.channels];
  const matches = ({ name, kind }: Channel, index: number) =>
    name === others[index]?.name && kind !== "index" && kind !== "opacity";
  return (
    one.format === other.format && channels.length === others.length && channels.every(matches)
  );
}

/** Colours are held in single precision at best. */
function isFinerThanShown({ view, info }: Exhibit): boolean {
  const isFine = ({ bits, float }: Channel) => bits > (float ? 32 : 24);
  return view.channel?.group !== "stored" && info.channels.some(isFine);
}
