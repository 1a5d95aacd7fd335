// Saves many pictures as PNGs in one zip. A pool of workers makes the PNGs, and one more worker
// packs them.

import { pMapIterable } from "p-map";
import type { ViewOptions } from "../../../engine/open-file.ts";
import { safeName, stemOf } from "../../../shared/names.ts";
import { toProblem } from "../../../shared/problem.ts";
import type { Entry } from "../../files/entry.ts";
import type { Task } from "../../kit/status.ts";
import { POOL_CONCURRENCY, Pool } from "../../rpc/pool.ts";
import { Remote } from "../../rpc/remote.ts";
import type { FilesContext } from "../context.ts";
import type { Saved } from "../deliver.ts";
import { commonStem, type Skipped, selectFiles, waitFor } from "../selection.ts";
import { type ConvertedEntry, ZipReport } from "./report.ts";
import type { FilePictures, FrameChoices } from "./service.ts";
import type { ZipWriter } from "./writer.ts";

type PictureService = typeof import("./service.ts");

interface ZipJob {
  stem: string;
  entries: Entry[];
  skipped: Skipped[];
  frames?: FrameChoices;
}

/** Makes a zip of the files that the gallery lists. */
export async function zipOfFiles(context: FilesContext, task: Task): Promise<Saved> {
  const { chosen, skipped } = await selectFiles(context, task);
  const job = { stem: commonStem(chosen, "pictures"), entries: chosen, skipped };
  return writeZip(context, job, task);
}

/** Makes a zip with a PNG for each frame of one file, decoded with the given view options. */
export async function zipOfFrames(
  context: FilesContext,
  asked: Entry,
  { coalesce, firstEdition }: ViewOptions,
  task: Task,
): Promise<Saved> {
  const { files } = context;
  await waitFor(() => !files.latest(asked)?.arrival, task);
  const entry = asked.arrival ? files.latest(asked) : asked;
  if (!entry) throw new Error(`${asked.path} was closed before it had arrived`);
  const { name } = entry.file;
  const entries = [{ ...entry, path: name }];
  const frames = { coalesce, firstEdition };
  return writeZip(context, { stem: stemOf(name), entries, skipped: [], frames }, task);
}

async function writeZip(context: FilesContext, job: ZipJob, task: Task): Promise<Saved> {
  const { entries, frames } = job;
  const search = context.subfonts.search.value;
  const pool = new Pool();
  const packer = new Remote();
  const writer = packer.service<ZipWriter>("zip-writer");
  const report = new ZipReport();
  const endWorkers = () => {
    pool.end();
    packer.end();
  };
  let packedCount = 0;

  const picturesOf = async (
    service: PictureService,
    { path, file, kind }: Entry,
    index: number,
  ): Promise<FilePictures> => {
    if (kind?.format === "plan9-font") {
      const names = await service.subfontNames(file);
      return service.glyphs(
        file,
        new Map(names.map((name) => [name, search.find(path, name)?.file])),
      );
    }
    return service.pictures(file, frames, (fraction) => {
      if (index === packedCount) task.fraction.value = (index + fraction) / entries.length;
    });
  };
  const convert = async (entry: Entry, index: number): Promise<ConvertedEntry> => {
    const service = pool.leastBusy().service<PictureService>("zip-pictures");
    try {
      const made = await picturesOf(service, entry, index);
      return { entry, ...made, sourceSha256: await service.sha256Of(entry.file) };
    } catch (error) {
      return { entry, sourceSha256: "", pictures: [], warnings: [], failure: toProblem(error) };
    }
  };

  task.signal.throwIfAborted();
  task.signal.addEventListener("abort", endWorkers);
  try {
    const options = { concurrency: POOL_CONCURRENCY };
    for await (const made of pMapIterable(entries, convert, options)) {
      const members = made.pictures.map(({ png, suffix }) => ({
        stem: stemInZip(made.entry.path) + suffix,
        extension: ".png",
        content: png,
      }));
      report.add(made, await writer.add(members));
      task.fraction.value = ++packedCount / entries.length;
    }
    for (const skipped of job.skipped) report.skip(skipped);
    await writer.add(report.members());
    const name = `${job.stem}.zip`;
    return { content: await writer.finish(), name, message: report.message(name) };
  } finally {
    endWorkers();
  }
}

function stemInZip(path: string): string {
  const folders = path.split("/");
  const name = folders.pop() ?? "";
  return [...folders.map(safeName), stemOf(name)].join("/");
}
