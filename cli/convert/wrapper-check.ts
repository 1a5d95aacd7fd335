// A wrapper's checksum is at its end, which converting some of its frames may not reach.

import type { Options, Source, Warning } from "../../www/lib/index.ts";
import { inspect } from "../../www/lib/node.ts";
import { isDamage } from "../../www/shared/problem.ts";

/** Without `--strict`, one frame does not wait for more than this to be unwrapped. */
const MOST_CHECKED = 64 << 20;

/** Reads on to the end of a wrapper, and gives any damage to it. */
export async function checkWrapper(
  source: Source,
  limits: Options["limits"],
  isStrict: boolean,
): Promise<Warning | undefined> {
  if (isStrict) return wrapperDamage((await inspect(source, { limits, partial: true })).warnings);
  const options = { limits: { ...limits, maxUnwrappedBytes: MOST_CHECKED }, partial: true };
  return wrapperDamage((await inspect(source, options).catch(() => undefined))?.warnings ?? []);
}

export function wrapperDamage(warnings: Warning[]): Warning | undefined {
  return warnings.find((warning) => warning.frame === undefined && isDamage(warning));
}
