// Downloads the subfonts of a font that a link has opened.

import type { Entry } from "../../shared/entry.ts";
import { counted } from "../../shared/wording.ts";
import type { FileSet } from "../files/file-set.ts";
import type { Task } from "../kit/status.ts";
import { entryOf } from "../sources/arriving.ts";
import { download, pathOf } from "../sources/download.ts";
import type { Workspace } from "../workspace.ts";
import { subfontAddresses } from "./subfont-addresses.ts";

const MOST_AT_ONCE = 6;

/** Adds those that can be had to the font's files, and throws if any cannot. */
export async function addSubfonts(
  workspace: Workspace,
  fileSet: FileSet,
  font: URL,
  names: string[],
  task: Task,
): Promise<void> {
  fileSet.closing.addEventListener("abort", () => task.stop.abort());
  const isSubfont = async (file: Blob) => (await workspace.formatOf(file)) === "plan9";
  const found = await fetchSubfonts(font, names, isSubfont, task);
  fileSet.add(found);
  await fileSet.sort();
  const lacking = names.length - found.length;
  if (lacking > 0)
    throw new Error(`${counted(lacking, "subfont")} could not be fetched from ${font.host}`);
}

/** Those that are found at the font's own origin, and that `isSubfont` takes. */
async function fetchSubfonts(
  font: URL,
  names: string[],
  isSubfont: (file: Blob) => Promise<boolean>,
  { share, stop: { signal } }: Task,
): Promise<Entry[]> {
  // A redirect could lead to another origin.
  const request = { credentials: "omit", redirect: "error", signal } as const;
  const fetchAt = async (url: URL) => {
    const { arrival } = await download(url, request);
    await arrival.ends();
    const entry = entryOf(pathOf(url), arrival);
    // Some servers answer every address with a page.
    return !arrival.failure && (await isSubfont(entry.file)) ? entry : undefined;
  };
  const [left, found]: [string[], Entry[]] = [[...names], []];
  const work = async () => {
    for (let name = left.shift(); name !== undefined; name = left.shift()) {
      for (const url of subfontAddresses(font, name)) {
        const entry = await fetchAt(url).catch(() => signal.throwIfAborted());
        if (entry && found.push(entry)) break;
      }
      share.value = 1 - left.length / names.length;
    }
  };
  await Promise.all(Array.from({ length: MOST_AT_ONCE }, work));
  return found;
}
