import type { FileAccess } from "../engine/open-file.ts";
import type { Arrival } from "../shared/arrival.ts";

/** Appends the parts of an arriving file to `file`, until they end or `signal` aborts. */
export async function feed(
  file: FileAccess,
  arrival: Arrival,
  signal: AbortSignal,
  onGrowth: (size: number) => void,
): Promise<void> {
  for await (const part of arrival.parts()) {
    if (signal.aborted) return;
    onGrowth(arrival.size);
    await file.append(part);
  }
  if (!signal.aborted) await file.append();
}
