import type { JSX } from "preact";
import type { Entry } from "../../shared/entry.ts";
import { counted, grouped, visible } from "../../shared/wording.ts";
import { IconButton } from "../../view/widgets/button.tsx";
import {
  copyPicture,
  saveAs,
  saveFiles,
  saveFrames,
  saveList,
  savePng,
  saveView,
} from "../saving/commands.ts";
import { choose } from "../sources/drop.ts";
import { COMMANDS } from "../viewer/commands.ts";
import type { Workspace } from "../workspace.ts";
import { closeAll, closeFile } from "./close-commands.ts";
import icon from "./icon.svg";
import { Menu, type MenuItem } from "./menu.tsx";
import { PAGE_COMMANDS } from "./shortcuts.ts";

export function Header({ workspace }: { workspace: Workspace }): JSX.Element {
  const current = workspace.current.value;
  const listed: Entry[] = workspace.hasGallery.value
    ? (workspace.fileSet.value?.matches.value ?? [])
    : [];
  const place = current ? listed.indexOf(current.entry) + 1 : 0;
  const frames = current?.model.outline.value?.starts.length ?? 0;

  const saving: MenuItem[] = [];
  if (current?.model.shown.value) {
    saving.push(
      ["Save as PNG", () => savePng(workspace)],
      ["Save as…", () => saveAs(workspace)],
      ["Copy the picture", () => copyPicture(workspace)],
    );
    if (workspace.analysis.loaded.value?.isAltering.value)
      saving.push(["Save as it shows, as PNG", () => saveView(workspace)]);
  } else if (current?.model.proof.value) {
    saving.push(["Save the text as PNG", () => savePng(workspace)]);
  }
  if (frames > 1)
    saving.push([`Save ${counted(frames, "frame")} as a zip`, () => saveFrames(workspace)]);
  if (listed.length > 0) {
    saving.push(
      [`Save ${counted(listed.length, "file")} as a zip of PNGs`, () => saveFiles(workspace)],
      ["Save the list as CSV", () => saveList(workspace, "csv")],
      ["Save the list as JSON", () => saveList(workspace, "json")],
    );
  }

  const opening: MenuItem[] = [
    ["Files…", () => choose(workspace, "files")],
    ["A folder…", () => choose(workspace, "folder")],
  ];
  if (current) opening.push(["Close this file", () => closeFile(workspace)]);
  if (workspace.hasGallery.value) opening.push(["Close all files", () => closeAll(workspace)]);
  return (
    <header class={current ? "controls with-file" : "controls"}>
      <h1>
        <button type="button" title="Close everything" onClick={() => closeAll(workspace)}>
          <img src={icon} alt="" width={20} height={20} />
          <span class="brand">pixelrelic</span>
        </button>
      </h1>
      {current && workspace.hasGallery.value && (
        <nav class="group" aria-label="Files">
          <IconButton icon="gallery" label="All files" onClick={() => workspace.show()} />
          <IconButton icon="previous" label="Previous file" onClick={() => workspace.step(-1)} />
          {place > 0 && (
            <span class="place">
              {grouped(place)} of {grouped(listed.length)}
            </span>
          )}
          <IconButton icon="next" label="Next file" onClick={() => workspace.step(1)} />
        </nav>
      )}
      <div class="path" title={current && visible(current.entry.path)}>
        {current && (
          <span class="faint">
            {visible(current.entry.path.slice(0, -current.entry.file.name.length))}
          </span>
        )}
        {current && <h2>{visible(current.entry.file.name)}</h2>}
        {current && (
          <IconButton icon="close" label="Close this file" onClick={() => closeFile(workspace)} />
        )}
      </div>
      <Menu label="Open" items={opening} />
      {workspace.fileSet.value && <Menu label="Save" items={saving} />}
      {current && (
        <IconButton
          icon="panels"
          label="Panels"
          isOn={workspace.preferences.hasPanels.value}
          onClick={() => COMMANDS.panels.run(current.model)}
        />
      )}
      <IconButton icon="help" label="Keyboard shortcuts" onClick={PAGE_COMMANDS.help.run} />
    </header>
  );
}
