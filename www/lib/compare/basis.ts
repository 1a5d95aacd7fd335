// Decides whether two frames are compared by stored samples or by sRGB colours, and lists the
// caveats about the comparison's result.

import type { Channel, Format, FrameInfo } from "../info.ts";
import { hasAlphaChannel, isAuxiliary } from "./channels.ts";
import { hasStraightAlpha } from "./lanes.ts";
import type { Figures } from "./tally.ts";
import type { ComparisonNote } from "./types.ts";

export interface ComparedFrame {
  format: Format;
  info: FrameInfo;
  /**
   * A key that identifies the frame's colour space and ICC profile (see `colorModelOf`). It matters
   * only if stored samples are compared.
   */
  colorModel?: string;
}

/** The facts about how two frames were compared that can lead to a `ComparisonNote`. */
export interface Basis {
  /** Whether stored samples are compared even though the colour spaces or profiles differ. */
  colorsDiffer: boolean;
  /** Whether both frames have alpha, and only one stores premultiplied colours. */
  mixesAlpha: boolean;
  orientationsDiffer: boolean;
  /** Whether either frame stores more bits than are compared. */
  isRounded: boolean;
  /** The names of the stored channels that are not compared. */
  unusedChannels: string[];
}

/** One step of an 8-bit sample. */
const ONE_LEVEL = 1 / 255;

/**
 * Whether two frames can be compared by their stored samples. All of these must hold:
 *
 * - They have the same format, since each format has its own rules for alpha.
 * - They have the same channels.
 * - No channel is a palette index, since an index means nothing without its palette.
 * - No channel is opacity (inverted alpha), since the colours cannot be weighted by it.
 */
export function canCompareSamples(one: ComparedFrame, other: ComparedFrame): boolean {
  const others = other.info.channels;
  const matches = ({ name, kind }: Channel, index: number) =>
    name === others[index]?.name && kind !== "index" && kind !== "opacity";
  if (one.format !== other.format || one.info.channels.length !== others.length) return false;
  if (!one.info.channels.every(matches)) return false;
  // Two MIFFs always qualify, since ImageMagick compares their samples whatever their bit depths
  // and colour spaces.
  return one.format === "miff" || haveSameColors(one.info, other.info);
}

/**
 * Whether equal samples mean equal colours in both frames. They may not, because a Plan 9 image
 * with the old header stores inverted samples, and a picfile may have a colormap.
 */
function haveSameColors(one: FrameInfo, other: FrameInfo): boolean {
  const hasColormap = ({ sections }: FrameInfo) => sections.some(({ kind }) => kind === "colormap");
  return (
    one.dialect === other.dialect &&
    ![one, other].some(hasColormap) &&
    one.channels.every(({ bits }, index) => bits === other.channels[index]?.bits)
  );
}

/** Describes a comparison. `isStored` is true for stored samples, and false for sRGB colours. */
export function basisOf(one: ComparedFrame, other: ComparedFrame, isStored: boolean): Basis {
  const channels = [...one.info.channels, ...other.info.channels];
  // sRGB colours are compared in single precision at best, and stored samples in double precision.
  // A channel with more bits than that is rounded.
  const isTooFine = ({ bits, float }: Channel) =>
    isStored ? bits > 32 && !float : bits > (float ? 32 : 24);
  // Leave Plan 9 images out, since their extra channels are only padding.
  const auxiliary = [one, other]
    .filter(({ format }) => format !== "plan9")
    .flatMap(({ info }) => info.channels.filter(isAuxiliary));
  return {
    colorsDiffer: isStored && one.colorModel !== other.colorModel,
    mixesAlpha:
      [one.info, other.info].every(hasAlphaChannel) &&
      hasStraightAlpha(one.format) !== hasStraightAlpha(other.format),
    orientationsDiffer: (one.info.orientation ?? 1) !== (other.info.orientation ?? 1),
    isRounded: channels.some(isTooFine),
    unusedChannels: isStored ? [] : [...new Set(auxiliary.map(({ name }) => name))],
  };
}

/**
 * Returns the caveats of a comparison. `figures` (the measurements) is undefined while the viewer
 * is still reading pixels.
 */
export function notesOn(basis: Basis, figures: Figures | undefined): ComparisonNote[] {
  const notes: ComparisonNote[] = [];
  const note = (kind: ComparisonNote["kind"], message: string) => notes.push({ kind, message });
  const { hidden = 0, largest } = figures ?? {};
  if (basis.colorsDiffer)
    note("color", "their colour spaces or profiles differ, so equal samples need not look alike");
  if (basis.mixesAlpha && largest && largest.value < ONE_LEVEL) {
    const cause = "only one of the files stores its colours multiplied by alpha";
    note("alpha", `every difference is less than one 8-bit level, and may be rounding: ${cause}`);
  }
  if (basis.orientationsDiffer)
    note(
      "orientation",
      "their orientations differ, and each is compared as it shows, turned upright",
    );
  if (hidden > 0) {
    const subject = hidden === 1 ? "1 pixel is" : `${hidden.toLocaleString("en")} pixels are`;
    note("hidden", `${subject} transparent in both, but with different colours`);
  }
  if (basis.isRounded)
    note(
      "precision",
      "sRGB colours are compared to about 7 digits, and stored samples to about 15",
    );
  if (basis.unusedChannels.length > 0)
    note("channels", `these channels are not compared: ${basis.unusedChannels.join(", ")}`);
  return notes;
}
