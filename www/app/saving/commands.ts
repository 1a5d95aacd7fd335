// The commands that save or copy pictures and lists.

import type { ViewOptions } from "../../engine/open-file.ts";
import type { Entry } from "../../shared/entry.ts";
import { EXTENSIONS, safeName, stemOf } from "../../shared/names.ts";
import { counted, sentence } from "../../shared/wording.ts";
import { download } from "../kit/download.ts";
import { lazyImport } from "../kit/lazy-import.ts";
import { Remote } from "../rpc/remote.ts";
import { channelsOf, currentChannel } from "../viewer/channels.ts";
import type { ViewerModel } from "../viewer/viewer-model.ts";
import type { Workspace } from "../workspace.ts";
import type { ZipOrder } from "./zip/manifest.ts";

export function savePng(workspace: Workspace): void {
  const [{ status }, model, png] = [workspace, workspace.current.value?.model, workspace.png(true)];
  const [shown, proof] = [model?.shown.value, model?.proof.value];
  if (model && shown && png) {
    const stem = pictureStem(model, shown.view);
    const isAltered = workspace.analysis.loaded.value?.isAltering.value;
    status.run("Writing the PNG", async ({ stop }) => {
      const { content, losses } = await png;
      if (stop.signal.aborted) return;
      download(content, stem + EXTENSIONS.png);
      const text = ["Saved, but not exactly.", ...losses.map(({ message }) => sentence(message))];
      if (losses.length > 0) status.say({ text: text.join(" "), isLasting: true });
      else if (isAltered)
        status.say({ text: "Saved the picture as the file has it, not as it shows." });
    });
  } else if (model && proof) {
    status.run("Writing the PNG", async () => {
      const writer = new Remote("converter");
      const content = await writer.service.png(proof).finally(() => writer.end());
      download(content, stemOf(model.name) + EXTENSIONS.png);
    });
  } else {
    status.say({ text: "There is no picture to save." });
  }
}

/** With its exposure, or the reference or the difference that shows in its place. */
export function saveView({ analysis, current, status }: Workspace): void {
  const [model, png] = [current.value?.model, analysis.loaded.value?.png()];
  if (!model || !png) return;
  const mode = analysis.loaded.value?.comparison.mode.value;
  const ending = mode === "difference" || mode === "reference" ? mode : "view";
  const name = `${pictureStem(model, model.view.value)}-${ending}${EXTENSIONS.png}`;
  status.run("Writing the PNG", async ({ stop }) => {
    const content = await png;
    if (!stop.signal.aborted) download(content, name);
  });
}

export function saveAs(workspace: Workspace): void {
  const { model, entry } = workspace.current.value ?? {};
  if (isArriving(workspace, entry ? [entry] : [])) return;
  const [shown, file] = [model?.shown.value, model?.opened.value?.content];
  if (!model || !shown || !file) {
    workspace.status.say({ text: "There is no picture to save." });
    return;
  }
  // The dialog decodes for itself, so it can take a view that does not show yet.
  const view = model.view.value;
  const names = { file: model.name, one: pictureStem(model, view), all: stemOf(model.name) };
  const { starts = [0], isTimed = false } = model.outline.value ?? {};
  model.player.pause();
  workspace.saveAs.open(names, { file, view, count: starts.length, isTimed });
}

export function copyPicture(workspace: Workspace): void {
  const { status, analysis } = workspace;
  const png = analysis.loaded.value?.png() ?? workspace.png(false)?.then(({ content }) => content);
  if (!png) {
    status.say({ text: "There is no picture to copy." });
    return;
  }
  status.run("Copying", async () => {
    try {
      // Safari allows the write only during the click, so it is given a promise.
      await navigator.clipboard.write([new ClipboardItem({ "image/png": png })]);
    } catch {
      throw new Error("the browser did not let the picture be copied; save it as a PNG instead");
    }
    status.say({ text: "Copied the picture." });
  });
}

export function saveFrames(workspace: Workspace): void {
  if (!workspace.current.value) return;
  if (isArriving(workspace, [workspace.current.value.entry])) return;
  const { file } = workspace.current.value.entry;
  const { coalesce, firstEdition } = workspace.current.value.model.view.value;
  saveZip(workspace, stemOf(file.name), {
    entries: [{ path: file.name, file }],
    frames: { coalesce, firstEdition },
  });
}

/** Saves the files that the gallery lists as one zip. */
export function saveFiles(workspace: Workspace): void {
  if (!workspace.fileSet.value) return;
  const {
    matches: { value: entries },
    all,
    setAside,
  } = workspace.fileSet.value;
  if (isArriving(workspace, all.value)) return;
  saveZip(workspace, stemOfAll(entries, "pictures"), {
    entries,
    all: all.value,
    setAside: setAside.value,
  });
}

/** Saves what is known of the files that the gallery lists, once all have been checked. */
export function saveList(workspace: Workspace, format: "csv" | "json"): void {
  const fileSet = workspace.fileSet.value;
  if (!fileSet || isArriving(workspace, fileSet.all.value)) return;
  workspace.status.run("Checking the files", async ({ share, stop }) => {
    const { listOf, WRITERS } = await lazyImport("the list", import("./list.ts"));
    const rows = await listOf(fileSet, stop.signal, (done) => {
      share.value = done;
    });
    download(new Blob([WRITERS[format](rows)]), `${stemOfAll(rows, "files")}.${format}`);
  });
}

/** The name of the one folder that all are in, or else `otherwise`. */
function stemOfAll(files: { path: string }[], otherwise: string): string {
  const [top = ""] = files[0]?.path.split("/") ?? [];
  return top && files.every(({ path }) => path.startsWith(`${top}/`)) ? safeName(top) : otherwise;
}

/** If any is, it says so: only its start would be saved. */
function isArriving({ status }: Workspace, entries: Entry[]): boolean {
  const name = entries.find(({ arrival }) => arrival)?.file.name;
  if (name !== undefined) status.say({ text: `${name} is still arriving.` });
  return name !== undefined;
}

function saveZip({ status }: Workspace, stem: string, order: ZipOrder): void {
  status.run("Writing the zip", async (task) => {
    const { writeZip } = await lazyImport("the zip writer", import("./zip/index.ts"));
    const { zip, pictures, troubled, lossy } = await writeZip(order, task);
    download(zip, `${stem}.zip`);
    const trouble =
      troubled > 0
        ? ` ${counted(troubled, "file")} had problems: see problems.txt in the zip.`
        : "";
    const loss =
      lossy > 0 ? ` ${counted(lossy, "picture")} lost something: see manifest.json.` : "";
    status.say({
      text: `Saved ${counted(pictures, "picture")}.${trouble}${loss}`,
      isLasting: troubled > 0,
    });
  });
}

function pictureStem(model: ViewerModel, view: ViewOptions): string {
  const isSequence = (model.outline.value?.starts.length ?? 0) > 1;
  const channel = channelsOf(model)[currentChannel(model, view)];
  const parts = [
    stemOf(model.name),
    isSequence && view.frame + 1,
    channel && safeName(channel.name),
  ];
  return parts.filter(Boolean).join("-");
}
