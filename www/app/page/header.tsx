import type { JSX } from "preact";
import { grouped, visible } from "../../shared/wording.ts";
import { IconButton } from "../../view/widgets/button.tsx";
import { saveMenu } from "../saving/menu.ts";
import { COMMANDS } from "../viewer/commands.ts";
import type { Workspace } from "../workspace.ts";
import icon from "./icon.svg";
import { Menu, type MenuItem } from "./menu.tsx";
import { choose, closeAll, closeFile } from "./opening.ts";
import { PAGE_COMMANDS } from "./shortcuts.ts";

export function Header({ workspace }: { workspace: Workspace }): JSX.Element {
  const { listing } = workspace;
  const current = workspace.current.value;
  const place = listing.indexOf(current?.entry.id) + 1;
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
              {grouped(place)} of {grouped(listing.matches.value.length)}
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
      {workspace.hasFiles.value && <Menu label="Save" items={saveMenu(workspace)} />}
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
