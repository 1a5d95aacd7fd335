import type { Arrival } from "../../shared/arrival.ts";
import { type Entry, fileNameOf } from "../../shared/entry.ts";
import type { Workspace } from "../workspace.ts";

/** By then any format has shown itself. */
const MOST_SNIFFED = 1 << 20;

/** Resolves when the file is whole, or sooner if it is slow and can be shown while it arrives. */
export async function earlyEntry(
  workspace: Workspace,
  path: string,
  arrival: Arrival,
): Promise<Entry> {
  await arrival.endsOrLingers();
  let sniffed = 0;
  for await (const _ of arrival.parts()) {
    if (arrival.isOver || sniffed >= MOST_SNIFFED) break;
    const entry = entryOf(path, arrival);
    if (entry.file.size === sniffed) continue;
    sniffed = entry.file.size;
    if (await workspace.formatOf(entry.file)) return { ...entry, arrival };
  }
  await arrival.ends();
  return entryOf(path, arrival);
}

export function entryOf(path: string, arrival: Arrival): Entry {
  return { path, file: arrival.toFile(fileNameOf(path)) };
}
