// The commands that save or copy pictures.

import type { ViewOptions } from "../../engine/open-file.ts";
import type { Entry } from "../../shared/entry.ts";
import { EXTENSIONS, safeName, stemOf } from "../../shared/names.ts";
import { counted } from "../../shared/wording.ts";
import { download } from "../download.ts";
import { channelsOf, currentChannel } from "../viewer/commands.ts";
import type { ViewerModel } from "../viewer/viewer-model.ts";
import { Remote } from "../workers/remote.ts";
import type { zipExport } from "../workers/zip-export.ts";
import type { Workspace } from "../workspace.ts";

export function savePng(workspace: Workspace): void {
  const [model, png] = [workspace.current.value?.model, workspace.png()];
  const shown = model?.shown.value;
  if (!model || !shown || !png) {
    workspace.status.say({ text: "There is no picture to save." });
    return;
  }
  const name = pictureStem(model, shown.view) + EXTENSIONS.png;
  workspace.status.run("Writing the PNG", async ({ stop }) => {
    const written = await png;
    if (!stop.signal.aborted) download(written, name);
  });
}

export function saveAs(workspace: Workspace): void {
  const model = workspace.current.value?.model;
  const [shown, file] = [model?.shown.value, model?.opened.value?.content];
  if (!model || !shown || !file) {
    workspace.status.say({ text: "There is no picture to save." });
    return;
  }
  // The dialog decodes for itself, so it can take a view that does not show yet.
  const view = model.view.value;
  const names = { file: model.name, one: pictureStem(model, view), all: stemOf(model.name) };
  // A view of one channel is saved for its own frame only.
  const count = view.channel ? 1 : (model.outline.value?.starts.length ?? 1);
  workspace.convert(names, { file, view, count });
}

export function copyPicture(workspace: Workspace): void {
  const [status, png] = [workspace.status, workspace.png()];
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
  const { file } = workspace.current.value.entry;
  const { coalesce, firstEdition } = workspace.current.value.model.view.value;
  saveZip(workspace, stemOf(file.name), [{ path: file.name, file }], { coalesce, firstEdition });
}

/** Saves the files that the gallery lists as one zip. */
export function saveFiles(workspace: Workspace): void {
  const entries = workspace.fileSet.value?.matches.value ?? [];
  const [top = ""] = entries[0]?.path.split("/") ?? [];
  const isOneFolder = entries.every(({ path }) => path.startsWith(`${top}/`));
  saveZip(workspace, isOneFolder ? safeName(top) : "pictures", entries, {});
}

function saveZip(
  { status }: Workspace,
  stem: string,
  entries: Entry[],
  choices: Parameters<typeof zipExport.pack>[1],
): void {
  status.run("Writing the zip", async ({ share, stop }) => {
    const packer = new Remote("zip");
    stop.signal.addEventListener("abort", () => packer.end());
    const report = (done: number) => {
      share.value = done;
    };
    const { zip, pictures, troubled } = await packer.service
      .pack(entries, choices, report)
      .finally(() => packer.end());
    download(zip, `${stem}.zip`);
    const trouble =
      troubled > 0
        ? ` ${counted(troubled, "file")} had problems: see problems.txt in the zip.`
        : "";
    status.say({
      text: `Saved ${counted(pictures, "picture")}.${trouble}`,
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
