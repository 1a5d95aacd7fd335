import type { Arrival } from "../../shared/arrival.ts";
import { fileNameOf } from "../../shared/names.ts";
import type { IncomingFile } from "../files/entry.ts";
import type { SourceContext } from "../files/source.ts";

/** Stop trying to detect the format after this many bytes, which are enough for any format. */
const MAX_SNIFFED_BYTES = 1 << 20;

/**
 * Resolves when the file has arrived. If it arrives slowly, resolves as soon as its format is
 * recognised, so that it can be displayed while the rest arrives.
 */
export async function showableFile(
  path: string,
  arrival: Arrival,
  { formatOf }: SourceContext,
): Promise<IncomingFile> {
  await arrival.endsOrIsSlow();
  let sniffed = 0;
  for await (const _ of arrival.parts()) {
    if (arrival.isOver || sniffed >= MAX_SNIFFED_BYTES) break;
    const file = arrival.toFile(fileNameOf(path));
    if (file.size === sniffed) continue;
    sniffed = file.size;
    if (await formatOf(file).catch(() => undefined)) return { path, file, arrival };
  }
  return wholeFile(path, arrival);
}

export async function wholeFile(path: string, arrival: Arrival): Promise<IncomingFile> {
  await arrival.ends();
  return { path, file: arrival.toFile(fileNameOf(path)), failure: arrival.failure };
}
