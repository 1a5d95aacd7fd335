import { Pacer } from "../../platform/pacer.ts";
import { checkFrame } from "../frame.ts";
import { toSettings } from "../settings.ts";
import { deferFailure } from "../source.ts";
import type { Source } from "../types.ts";
import { basisOf, type ComparedFrame, canCompareSamples } from "./basis.ts";
import { ComparedFile } from "./compared-file.ts";
import { DiffPainter } from "./diff-painter.ts";
import { Difference } from "./difference.ts";
import { ComparedInput } from "./input.ts";
import { Tally } from "./tally.ts";
import { type FrameComparison, Totals } from "./totals.ts";
import type { CompareOptions, Comparison } from "./types.ts";

/** One side of a comparison: a frame whose header has just been read, and its file. */
interface Operand extends ComparedFrame {
  file: ComparedFile;
}

/**
 * Compares the pixels of two files at their full precision. Either file may be a PNG. Text,
 * positions, timing and glyph tables are not compared.
 *
 * - Files of one format with the same channels are compared by their stored samples, padding
 *   included. A PNG counts as a MIFF. Two MIFFs are compared this way even if their bit depths,
 *   colour spaces or profiles differ, as in ImageMagick; set `options.srgb` to compare how they
 *   look instead.
 * - Other pairs are compared by their sRGB colours. So are frames that have a palette or an opacity
 *   (inverted alpha) channel. The same goes for two Plan 9 images or two picfiles that differ in
 *   bit depth or in header style.
 * - Colours are weighted by alpha, so pixels that are transparent in both files are equal.
 * - Plan 9 images and picfiles premultiply alpha, so their translucent pixels can differ from those
 *   of a PNG converted from them by half of an 8-bit level.
 * - NaN equals NaN. Any other difference that involves NaN or infinity exceeds every tolerance.
 * - Each frame's orientation is applied first, which ImageMagick does not do.
 * - An animated PNG is compared by its animation, not its still picture, and the other file's
 *   frames are composed to match. A PNG's gamma is not applied.
 *
 * Both files are read to their ends, so damage anywhere is an error. A PNG's chunk checksums are
 * verified, but not the zlib checksum in its pixel data. An error about one of the files has a
 * `side` property, which is `"a"` or `"b"`.
 *
 * Normally only a band of rows is in memory at a time. These are held whole:
 *
 * - a PNG;
 * - a frame that is rotated, mirrored or composed;
 * - the `diff` picture.
 *
 * @example
 * const { sameSize, differing } = await compare("old.png", "new.miff", { tolerance: 1 / 255 });
 * if (!sameSize
 *
 * differing > 0) throw new Error("the render has changed");
 *
 * @throws {DecodeError} If either file cannot be read.
 * @throws {RangeError} If either file lacks `options.frame`, or an option is invalid.
 */
export async function compare(
  a: Source,
  b: Source,
  options: CompareOptions = {},
): Promise<Comparison> {
  deferFailure(a);
  deferFailure(b);
  const { limits, signal } = options;
  const inputA = new ComparedInput("a", a, { limits, signal });
  const inputB = new ComparedInput("b", b, { limits, signal });
  const files: ComparedFile[] = [];
  const open = async (input: ComparedInput, other: ComparedInput) => {
    // Each frame of an animated PNG covers the whole canvas, so compose the other file's frames to
    // match.
    const coalesce = other.png === "animated" && !input.png;
    const file = await ComparedFile.open(input, { limits, signal, coalesce });
    files.push(file);
    return file;
  };
  try {
    checkOptions(options);
    await inputA.prepare();
    await inputB.prepare();
    return await compareFiles(await open(inputA, inputB), await open(inputB, inputA), options);
  } finally {
    for (const item of [...files, inputA, inputB]) item.close();
  }
}

function checkOptions({ tolerance = 0, frame, limits, signal }: CompareOptions): void {
  if (!(typeof tolerance === "number" && tolerance >= 0 && tolerance <= 1))
    throw new RangeError("tolerance must be a fraction from 0 to 1, such as 1 / 255 for one level");
  checkFrame(frame);
  toSettings({ limits });
  signal?.throwIfAborted();
}

async function compareFiles(
  a: ComparedFile,
  b: ComparedFile,
  options: CompareOptions,
): Promise<Comparison> {
  const { frame: chosen } = options;
  const totals = new Totals();
  if (chosen === undefined) {
    for (let frame = 0; ; frame++) {
      const one = await nextOperand(a);
      const other = one && (await nextOperand(b));
      if (!one || !other) break;
      totals.add(await compareFrames(frame, one, other, options));
    }
  } else {
    // A still PNG can be compared with any frame of the other file.
    const matchesAnyFrame = (file: ComparedFile, other: ComparedFile) =>
      file.input.png === "still" && other.input.png !== "still";
    const one = await operandAt(a, matchesAnyFrame(a, b) ? 0 : chosen);
    const other = await operandAt(b, matchesAnyFrame(b, a) ? 0 : chosen);
    totals.add(await compareFrames(chosen, one, other, options));
  }
  await a.readToEnd();
  await b.readToEnd();
  const lacksFrames = chosen === undefined && a.frameCount !== b.frameCount;
  return totals.result([a.frameCount, b.frameCount], lacksFrames, [
    ...a.input.notes,
    ...b.input.notes,
  ]);
}

async function nextOperand(file: ComparedFile): Promise<Operand | undefined> {
  const frame = await file.nextFrame();
  return frame && { ...frame, file };
}

async function operandAt(file: ComparedFile, frame: number): Promise<Operand> {
  for (;;) {
    const operand = await nextOperand(file);
    if (operand && file.frameCount > frame) return operand;
    if (operand) continue;
    const message = `there is no frame ${frame}: the last is frame ${file.frameCount - 1}`;
    return file.input.attribute(Promise.reject(new RangeError(message)));
  }
}

async function compareFrames(
  frame: number,
  one: Operand,
  other: Operand,
  { tolerance, srgb, diff, signal }: CompareOptions,
): Promise<FrameComparison> {
  const isComposed = one.file.isComposed || other.file.isComposed;
  const isStored = !srgb && !isComposed && canCompareSamples(one, other);
  const begin = ({ file, format }: Operand) =>
    isStored ? file.beginSamples(format) : file.beginColors(!isComposed);
  const picture = await begin(one);
  const reference = await begin(other);

  const difference = new Difference(picture, reference, { x: 0, y: 0 });
  const tally = new Tally(difference, tolerance);
  const painter = diff ? new DiffPainter(difference) : undefined;
  const pacer = new Pacer(signal);
  for (let y = 0; y < difference.area.height; ) {
    const end = Math.min(await one.file.loadRow(y), await other.file.loadRow(y));
    await pacer.repeat(() => {
      const marks = tally.addRow(y);
      painter?.addRow(y, tally.figures.largest?.value ?? 0, marks);
      return ++y < end;
    });
  }
  return {
    frame,
    sizes: [picture, reference],
    basis: basisOf(one, other, isStored),
    figures: tally.figures,
    diff: await painter?.finish(frame, signal),
  };
}
