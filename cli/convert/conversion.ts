// Calls the library to convert one input. The main thread and the workers share this code.

import type { ConvertedFrame, Options, Source } from "../../www/lib/index.ts";
import { convert, convertFrames } from "../../www/lib/node.ts";
import type { Output } from "./output-format.ts";

export interface ConvertSettings {
  frame: number | "all" | undefined;
  keep: boolean;
  isStrict: boolean;
  /** Whether a manifest is written. */
  isRecorded: boolean;
  options: Pick<Options, "coalesce" | "partial" | "icc" | "orient" | "firstEdition" | "limits">;
  output: Output;
}

export type ConvertedFiles = AsyncGenerator<ConvertedFrame, void>;

/** Whether each frame gets a numbered file of its own. */
export function splitsFrames({ frame, output }: ConvertSettings): boolean {
  return frame === "all" && !output.holdsSequence;
}

/** Whether to convert each frame separately, so that a sequence need not fit in one array. */
export function convertsFrameByFrame(
  { frame, output }: ConvertSettings,
  isFromPng: boolean,
): boolean {
  return frame === "all" || (frame === undefined && output.holdsSequence && !isFromPng);
}

/**
 * Yields the converted files. A file's losses and warnings are complete only once the next file has
 * been yielded, or the loop has ended.
 */
export async function* converted(
  source: Source,
  { frame, keep, isStrict, options, output }: ConvertSettings,
  isFrameByFrame: boolean,
  maxLentBytes?: number,
): ConvertedFiles {
  const all = { ...options, ...output.options, keep, maxLentBytes };
  if (isFrameByFrame) return yield* convertFrames(source, all);
  let conversion: Promise<unknown> | undefined;
  // Yield the file as soon as its bytes are ready. The conversion then goes on, to count the frames
  // that were left out.
  yield await new Promise<ConvertedFrame>((onWritten, reject) => {
    const verifiesWrapper = isStrict && frame !== undefined;
    conversion = convert(source, { ...all, frame, verifiesWrapper, onWritten });
    conversion.catch(reject);
  });
  await conversion;
}
