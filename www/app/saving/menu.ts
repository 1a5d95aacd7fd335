// The items of the Save menu. Every save command is listed here.

import { counted } from "../../shared/wording.ts";
import type { Task } from "../kit/status.ts";
import type { SaveContext } from "./context.ts";
import { deliver, type Saved } from "./deliver.ts";
import { writeList } from "./list.ts";
import { copyPicture, openSaveAs, savePng, saveText, saveView } from "./picture.ts";
import { zipOfFiles, zipOfFrames } from "./zip/index.ts";

/** Returns the menu items for the displayed file, or for the gallery if no file is displayed. */
export function saveMenu(context: SaveContext): [label: string, run: () => void][] {
  const { current, analysis, listing, intake, files, status, hasGallery } = context;
  const { entry, model } = current.value ?? {};
  const items: ReturnType<typeof saveMenu> = [];
  const add = (label: string, run: (context: SaveContext) => void) =>
    items.push([label, () => run(context)]);
  /** Adds an item for a long-running save, which is cancelled if all files are closed. */
  const addLong = (label: string, progress: string, write: (task: Task) => Promise<Saved>) =>
    add(label, () => deliver(status, progress, write, { signal: files.closing }));

  if (model?.shown.value) {
    add("Save as PNG", savePng);
    add("Save as…", openSaveAs);
    add("Copy the picture", copyPicture);
    if (analysis.loaded.value?.isAltering.value) add("Save the adjusted view as PNG", saveView);
  }
  if (model?.renderedText.value) add("Save the text as PNG", saveText);
  const frameCount = model?.outline.value?.starts.length ?? 0;
  if (entry && model && frameCount > 1) {
    addLong(`Save ${counted(frameCount, "frame")} as a zip`, "Writing the zip", (task) =>
      zipOfFrames(context, entry, model.view.value, task),
    );
  }
  if (model || !hasGallery.value) return items;
  const isCounted = !intake.isBusy.value && listing.pendingCount.value === 0;
  const count = listing.matches.value.length;
  if (count > 0 || !isCounted) {
    const label = `Save ${isCounted ? counted(count, "file") : "the files"} as a zip of PNGs`;
    addLong(label, "Writing the zip", (task) => zipOfFiles(context, task));
  }
  for (const format of ["csv", "json"] as const) {
    addLong(`Save the list as ${format.toUpperCase()}`, "Checking the files", (task) =>
      writeList(context, format, task),
    );
  }
  return items;
}
