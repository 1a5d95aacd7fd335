// A wrapper's checksum is at its end. The package reads only so far to reach it after one frame.

import type { Options, Source, Warning } from "../../www/lib/index.ts";
import { inspect } from "../../www/lib/node.ts";
import { isDamage } from "../../www/shared/problem.ts";

/** Reads on to the end of a wrapper, however long it is, and gives any damage to it. */
export async function checkWrapper(
  source: Source,
  limits: Options["limits"],
): Promise<Warning | undefined> {
  return wrapperDamage((await inspect(source, { limits, partial: true })).warnings);
}

export function wrapperDamage(warnings: Warning[]): Warning | undefined {
  return warnings.find((warning) => warning.frame === undefined && isDamage(warning));
}
