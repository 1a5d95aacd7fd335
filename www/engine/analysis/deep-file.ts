// Reads a file's frames at full precision ("deep", as opposed to the 8 bits that are displayed).

import {
  type FileInfo,
  type FrameInfo,
  inspect,
  type Options,
  readChannel,
  type Source,
  type Warning,
} from "../../lib/index.ts";
import {
  hasAlphaChannel,
  needsFloats,
  readChannels,
  readColorModel,
  readMask,
  storedLanes,
  unitOfColors,
} from "../../lib/internal.ts";
import { type Extent, extentOf, placementOf, type Size } from "../../shared/geometry.ts";
import { missingPixelsWarning } from "../../shared/problem.ts";
import { maskOfColors } from "../channels.ts";
import { type FrameChoice, FrameStore } from "../frame-store.ts";
import type { ViewOptions } from "../open-file.ts";
import { outlineOf, storedFrameAt } from "../outline.ts";
import { isEncodedIn } from "./units.ts";
import {
  type DeepPixels,
  type LabelledLane,
  labelledPixels,
  labelledPlane,
  type PaintedValues,
} from "./values.ts";

const MASK_CHANNEL = { name: "alpha", kind: "alpha", bits: 8, float: false } as const;

/** One frame's values at full precision, with a `Lane` for each channel. */
export interface FrameValues extends PaintedValues<LabelledLane>, Extent {
  /** The warning that explains why some pixels are missing, if any are. */
  loss?: Warning;
}

/**
 * A file opened for analysis. Its frames are decoded again at full precision: 8 bytes a pixel, or
 * 16 bytes if any frame needs floats.
 */
export class DeepFile {
  readonly info: FileInfo;
  readonly #source: Source;
  readonly #frames: FrameStore<"rgba16" | "rgba-float">;

  private constructor(source: Source, info: FileInfo) {
    this.#source = source;
    this.info = info;
    this.#frames = new FrameStore(source, info.frames.some(needsFloats) ? "rgba-float" : "rgba16");
    this.#frames.outline = outlineOf(info);
  }

  static async open(source: Source): Promise<DeepFile> {
    return new DeepFile(source, await inspect(source, { partial: true }));
  }

  frameInfo(frame: number): FrameInfo {
    const info = this.info.frames[frame];
    if (!info) throw new Error(`there is no frame ${frame + 1}`);
    return info;
  }

  /** Reads what the view displays: the sRGB colours, or the one channel that the view selects. */
  async shown({ channel, ...choice }: ViewOptions): Promise<FrameValues> {
    if (channel?.group === "stored") {
      const plane = await readChannel(this.#source, channel.index, this.#readOptions(choice));
      const mask =
        plane.info.isIncomplete && (await readMask(this.#source, this.#readOptions(choice)));
      const alpha = mask ? labelledPlane({ ...plane, ...MASK_CHANNEL, data: mask }) : undefined;
      const common = extentAndLossOf(plane, { ...choice, coalesce: false });
      return { ...common, colors: [labelledPlane(plane)], alpha };
    }
    const { channels } = this.frameInfo(choice.frame);
    const picture = await this.#frames.get(choice);
    const lanes = labelledPixels(picture, unitOfColors(channels));
    const common = { ...extentAndLossOf(picture, choice), isEncoded: isEncodedIn(channel) };
    if (channel) {
      const mask = maskOfColors(picture, channel.index);
      const alpha = mask && labelledPlane({ ...picture, ...MASK_CHANNEL, data: mask });
      return { ...common, colors: lanes.slice(channel.index, channel.index + 1), alpha };
    }
    const alpha = mayBeTransparent(picture) ? lanes[3] : undefined;
    return { ...common, colors: lanes.slice(0, 3), alpha };
  }

  /** Reads every stored channel of a frame, without colour conversion or composing. */
  async stored(choice: FrameChoice): Promise<FrameValues> {
    const planes = await readChannels(this.#source, this.#readOptions(choice));
    const [first] = planes;
    if (!first) throw new Error("the frame stores no channel");
    const lanes = storedLanes(planes.map(labelledPlane), this.info.format);
    return { ...extentAndLossOf(first, { ...choice, coalesce: false }), ...lanes };
  }

  readColorModel(choice: FrameChoice): Promise<string> {
    return readColorModel(this.#source, this.#readOptions(choice));
  }

  #readOptions({ frame }: FrameChoice): Options {
    return { ...storedFrameAt(this.#frames.outline, frame), partial: true };
  }
}

/**
 * Whether the picture needs an alpha `Lane`: the file stores alpha, or some pixel is not opaque.
 * Any other picture gets none, since ImageMagick counts alpha as a channel only if the file has it.
 */
function mayBeTransparent({ info, data }: DeepPixels & { info: FrameInfo }): boolean {
  if (hasAlphaChannel(info)) return true;
  const opaque = data instanceof Float32Array ? 1 : 65535;
  for (let at = 3; at < data.length; at += 4) if (data[at] !== opaque) return true;
  return false;
}

function extentAndLossOf(
  picture: Size & { info: FrameInfo; warnings: Warning[] },
  { frame, coalesce }: FrameChoice,
): Omit<FrameValues, "colors"> {
  return {
    ...extentOf(placementOf(picture, coalesce), picture.info),
    loss: missingPixelsWarning(picture, frame),
  };
}
