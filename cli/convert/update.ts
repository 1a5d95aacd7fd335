// Finds the inputs that `--update` need not convert again.

import { inspect } from "../../www/lib/node.ts";
import { type Input, urlOf } from "../inputs.ts";
import { statsOfFile } from "../paths.ts";
import { type ConvertSettings, splitsFrames } from "./conversion.ts";
import { numbered, type Target } from "./targets.ts";

/**
 * Returns the paths of the input's outputs if they are up to date, and otherwise undefined. As in
 * `make`, they are up to date if all exist and none is older than the input. A change of options is
 * not noticed. A pipe is never up to date.
 */
export async function currentOutputs(
  input: Input,
  target: Target,
  settings: ConvertSettings,
): Promise<string[] | undefined> {
  const source = input.path && statsOfFile(input.path);
  if (!source || target.kind !== "file") return undefined;
  const count = splitsFrames(settings) ? await frameCountOf(input, settings) : 1;
  const paths =
    count > 1
      ? Array.from({ length: count }, (_, frame) => numbered(target.path, frame, count))
      : [target.path];
  const isCurrent = (path: string) => {
    const output = statsOfFile(path);
    return output !== undefined && output.mtimeNs >= source.mtimeNs;
  };
  return paths.every(isCurrent) ? paths : undefined;
}

/**
 * Counts an input's frames. A file that cannot be inspected, such as a PNG, counts as one frame, so
 * an animated PNG with `--frame all` is always converted again.
 */
async function frameCountOf(input: Input, { options }: ConvertSettings): Promise<number> {
  const url = urlOf(input);
  const info = url && (await inspect(url, { ...options, partial: true }).catch(() => undefined));
  return info?.frames.length ?? 1;
}
