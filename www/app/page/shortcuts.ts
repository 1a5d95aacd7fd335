import { handleArrowKey } from "../../view/controls/arrow-keys.ts";
import type { KeyCommand } from "../../view/controls/commands.ts";
import { ANALYSIS_COMMANDS } from "../analysis/commands.ts";
import { copyPicture, openSaveAs, savePng } from "../saving/picture.ts";
import { COMMANDS } from "../viewer/commands.ts";
import type { Workspace } from "../workspace.ts";
import { choose, closeFile } from "./open-files.ts";

export const PAGE_COMMANDS = {
  chooseFiles: { keys: ["o"], label: "Open files", run: (workspace) => choose(workspace, "files") },
  chooseFolder: {
    keys: ["f"],
    label: "Open a folder",
    run: (workspace) => choose(workspace, "folder"),
  },
  previousFile: { keys: ["["], label: "Previous file", run: (workspace) => workspace.step(-1) },
  nextFile: { keys: ["]"], label: "Next file", run: (workspace) => workspace.step(1) },
  escape: { keys: ["Escape"], label: "Unpin, or else back to all files", run: unpinOrLeaveFile },
  close: { keys: ["q", "Delete"], label: "Close this file", run: closeFile },
  filter: {
    keys: ["/"],
    label: "Filter the files",
    run: startFiltering,
  },
  save: { keys: ["s"], label: "Save as PNG", run: savePng },
  saveAs: { keys: ["a"], label: "Save as Plan 9, picfile, MIFF or PNG", run: openSaveAs },
  copy: { keys: ["y"], label: "Copy the picture", run: copyPicture },
  help: {
    keys: ["?"],
    label: "This list",
    run: () => document.querySelector<HTMLDialogElement>("#help")?.showModal(),
  },
} satisfies Record<string, KeyCommand<Workspace>>;

export function watchKeys(workspace: Workspace): void {
  addEventListener("keydown", (event) => {
    if (isHandledElsewhere(event)) return;
    const matches = ({ keys }: { keys: string[] }) => keys.includes(event.key);
    const model = workspace.current.value?.model;
    const pageCommand = Object.values(PAGE_COMMANDS).find(matches);
    const viewerCommand = model && Object.values(COMMANDS).find(matches);
    const analysisCommand = model?.shown.value && Object.values(ANALYSIS_COMMANDS).find(matches);
    if (pageCommand || viewerCommand || analysisCommand) event.preventDefault();
    pageCommand?.run(workspace);
    if (model) viewerCommand?.run(model);
    // The arrow keys go to the picture even if a button has the focus, unless it is a tab or a row.
    if (model?.shown.value && isIn(event, "body, button:not([role=tab], .row)"))
      handleArrowKey(event, model.picture, true);
    if (!analysisCommand) return;
    const still = model.still();
    void workspace.analysis.use((analysis) => analysisCommand.run({ ...analysis, still }));
  });
}

function unpinOrLeaveFile(workspace: Workspace): void {
  const pinned = workspace.current.value?.model.picture.pinned;
  if (pinned?.value) pinned.value = undefined;
  else if (workspace.hasGallery.value) workspace.show();
}

function startFiltering(workspace: Workspace): void {
  if (workspace.hasGallery.value) workspace.show();
  // The search field may not exist yet. This microtask runs after Preact's render, which was queued
  // first.
  queueMicrotask(() => document.querySelector<HTMLElement>("[type=search]")?.focus());
}

/** Whether the key press belongs to the browser, an open dialog or menu, or the focused control. */
function isHandledElsewhere(event: KeyboardEvent): boolean {
  // AltGr (which also sets `ctrlKey`) and Option do not always make a browser shortcut, since many
  // keyboard layouts need them to type brackets.
  const isChord =
    event.metaKey ||
    (event.ctrlKey && !event.getModifierState("AltGraph")) ||
    (event.altKey && /\w/.test(event.key));
  if (isChord || event.defaultPrevented || document.querySelector("dialog[open], :popover-open"))
    return true;
  return (
    isIn(event, "input:not([type=range])") ||
    (event.key === " " && isIn(event, "button:not([role=tab]), select, summary"))
  );
}

function isIn({ target }: Event, selector: string): boolean {
  return target instanceof Element && target.matches(selector);
}
