// Many pictures as PNGs in one zip.

import { load } from "../../engine/blob-source.ts";
import type { ViewOptions } from "../../engine/open-file.ts";
import { outlineOf } from "../../engine/outline.ts";
import { frames, inspect, toPng } from "../../lib/index.ts";
import type { Entry } from "../../shared/entry.ts";
import { safeName, stemOf } from "../../shared/names.ts";
import { forUser, toProblem } from "../../shared/problem.ts";
import { visible } from "../../shared/wording.ts";
import type { ZipWriter } from "./zip-writer.ts";

interface Archive {
  zip: Blob;
  pictures: number;
  /** How many files had something wrong. `problems.txt` says what. */
  troubled: number;
}

type Choices = Partial<Pick<ViewOptions, "coalesce" | "firstEdition">>;

export const zipExport = {
  /** Unless `choices` say otherwise, animations are composed, as the viewer opens them. */
  async pack(
    entries: Entry[],
    choices: Choices,
    report: (share: number) => void,
  ): Promise<Archive> {
    const zip = new (await import("./zip-writer.ts")).ZipWriter();
    const problems: string[] = [];
    let troubled = 0;
    for (const [index, entry] of entries.entries()) {
      const found = await addFile(zip, entry, choices, (share) =>
        report((index + share) / entries.length),
      );
      for (const message of found)
        problems.push(visible(`${entry.path}: ${message}`).replaceAll("\n", " "));
      if (found.size > 0) troubled++;
    }
    const pictures = zip.count;
    if (troubled > 0)
      zip.add("problems", ".txt", new TextEncoder().encode(`${problems.join("\n")}\n`));
    return { zip: zip.finish(), pictures, troubled };
  },
};

/** Gives what was wrong with the file. */
async function addFile(
  zip: ZipWriter,
  { path, file }: Entry,
  choices: Choices,
  report: (share: number) => void,
): Promise<Set<string>> {
  const folders = path.split("/").slice(0, -1).map(safeName);
  const stem = [...folders, stemOf(file.name)].join("/");
  const problems = new Set<string>();
  try {
    const source = await load(file);
    const { starts, isTimed, warnings } = outlineOf(await inspect(source, { partial: true }));
    for (const { message } of warnings) problems.add(message);
    const options = { coalesce: isTimed, ...choices, partial: true };
    for await (const picture of frames(source, options)) {
      const number = picture.frame + 1;
      const suffix =
        starts.length > 1 ? `-${`${number}`.padStart(`${starts.length}`.length, "0")}` : "";
      zip.add(stem + suffix, ".png", await toPng(picture));
      for (const { message } of picture.warnings) problems.add(message);
      report(number / starts.length);
    }
  } catch (error) {
    if (zip.isFull) throw error;
    problems.add(forUser(toProblem(error)));
  }
  return problems;
}
