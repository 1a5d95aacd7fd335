// The files of `pixelrelic view`.

import type { Entry } from "../../shared/entry.ts";
import { HANDOVER, type HandedFile, LENGTH_DIGITS } from "../../shared/handover.ts";
import { visible } from "../../shared/wording.ts";
import type { Workspace } from "../workspace.ts";
import { fetchBlob, tellFailures } from "./fetch.ts";

/** Undefined unless the command serves the page, and empty if it was given no file. */
export function handoverAddress(): string | undefined {
  return document.querySelector<HTMLMetaElement>(`meta[name="${HANDOVER}"]`)?.content;
}

export function openHandedFiles(workspace: Workspace, address: string): void {
  workspace.receive("Downloading", async (task) => {
    const all = await fetchBlob(new URL(address, location.href), "same-origin", task);
    const listLength = Number(await all.slice(-LENGTH_DIGITS).text());
    const list = await all.slice(-LENGTH_DIGITS - listLength, -LENGTH_DIGITS).text();
    const entries: Entry[] = [];
    const failures: string[] = [];
    let start = 0;
    for (const { path, length, failure } of JSON.parse(list) as HandedFile[]) {
      const name = path.slice(path.lastIndexOf("/") + 1);
      if (failure) failures.push(visible(`cannot read ${path}: ${failure}`));
      else entries.push({ path, file: new File([all.slice(start, start + length)], name) });
      start += length;
    }
    tellFailures(workspace, failures, entries);
    return entries;
  });
}
