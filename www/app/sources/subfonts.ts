// Downloads the subfonts of a font that was opened by URL.

import pMap from "p-map";
import { subfontAddresses } from "../../engine/font/subfont-addresses.ts";
import { counted } from "../../shared/wording.ts";
import type { IncomingFile } from "../files/entry.ts";
import type { FileSource, SourceContext } from "../files/source.ts";
import { wholeFile } from "./arriving.ts";
import { download, pathOf } from "./download.ts";

const DOWNLOAD_CONCURRENCY = 6;

/**
 * Downloads the named subfonts from the server that `font` came from. Yields those that were found,
 * and then throws if any was not.
 */
export function subfontSource(font: URL, names: string[]): FileSource {
  return async function* (context) {
    const { fraction, signal } = context.task;
    const find = async (name: string, index: number) => {
      fraction.value = index / names.length;
      for (const url of subfontAddresses(font, name)) {
        const file = await fetchSubfont(url, context).catch(() => signal.throwIfAborted());
        if (file) return [file];
      }
      return [];
    };
    const found = (await pMap(names, find, { concurrency: DOWNLOAD_CONCURRENCY })).flat();
    if (found.length > 0) yield found;
    const lacking = names.length - found.length;
    if (lacking > 0)
      throw new Error(`${counted(lacking, "subfont")} could not be fetched from ${font.host}`);
  };
}

async function fetchSubfont(
  url: URL,
  { task, formatOf }: SourceContext,
): Promise<IncomingFile | undefined> {
  // Refuse redirects, which could lead away from the font's server.
  const request = { credentials: "omit", redirect: "error", signal: task.signal } as const;
  const { arrival } = await download(url, request);
  const subfont = await wholeFile(pathOf(url), arrival);
  // Check the format, since some servers answer every URL with an HTML page.
  return !subfont.failure && (await formatOf(subfont.file)) === "plan9" ? subfont : undefined;
}
