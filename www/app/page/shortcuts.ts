import type { Command } from "../../view/controls/commands.ts";
import { ANALYSIS_COMMANDS } from "../analysis/commands.ts";
import { copyPicture, openSaveAs, savePng } from "../saving/picture.ts";
import { COMMANDS } from "../viewer/commands.ts";
import type { Workspace } from "../workspace.ts";
import { choose, closeFile } from "./opening.ts";

export const PAGE_COMMANDS = {
  chooseFiles: { keys: ["o"], label: "Open files", run: (workspace) => choose(workspace, "files") },
  chooseFolder: {
    keys: ["f"],
    label: "Open a folder",
    run: (workspace) => choose(workspace, "folder"),
  },
  previousFile: { keys: ["["], label: "Previous file", run: (workspace) => workspace.step(-1) },
  nextFile: { keys: ["]"], label: "Next file", run: (workspace) => workspace.step(1) },
  gallery: {
    keys: ["Escape"],
    label: "Back to all files",
    run: (workspace) => workspace.hasGallery.value && workspace.show(),
  },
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
} satisfies Record<string, Command<Workspace>>;

export function watchKeys(workspace: Workspace): void {
  addEventListener("keydown", (event) => {
    if (isSpokenFor(event)) return;
    const matches = ({ keys }: { keys: string[] }) => keys.includes(event.key);
    const model = workspace.current.value?.model;
    const onPage = Object.values(PAGE_COMMANDS).find(matches);
    const onFile = model && Object.values(COMMANDS).find(matches);
    const onValues = model?.shown.value && Object.values(ANALYSIS_COMMANDS).find(matches);
    if (onPage || onFile || onValues) event.preventDefault();
    onPage?.run(workspace);
    if (model) onFile?.run(model);
    if (!onValues) return;
    const still = model.still();
    void workspace.analysis.use((analysis) => onValues.run({ ...analysis, still }));
  });
}

function startFiltering(workspace: Workspace): void {
  if (workspace.hasGallery.value) workspace.show();
  // After the page has been rendered, which is queued first.
  queueMicrotask(() => document.querySelector<HTMLElement>("[type=search]")?.focus());
}

/** Whether the key is the browser's, or that of the control in focus. */
function isSpokenFor(event: KeyboardEvent): boolean {
  // Many layouts need AltGr, which also counts as control, or Option for brackets.
  const isChord =
    event.metaKey ||
    (event.ctrlKey && !event.getModifierState("AltGraph")) ||
    (event.altKey && /\w/.test(event.key));
  if (isChord || event.defaultPrevented || document.querySelector("dialog[open], :popover-open"))
    return true;
  const isIn = (selector: string) =>
    event.target instanceof Element && event.target.matches(selector);
  return isIn("input:not([type=range])") || (event.key === " " && isIn("button, select, summary"));
}
