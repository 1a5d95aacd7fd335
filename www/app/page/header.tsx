import type { JSX } from "preact";
import { grouped, visible } from "../../shared/wording.ts";
import { Button, IconButton } from "../../view/widgets/button.tsx";
import type { Entry } from "../files/entry.ts";
import { isCompact } from "../kit/compact.ts";
import { saveMenu } from "../saving/menu.ts";
import { flip } from "../viewer/commands.ts";
import type { Workspace } from "../workspace.ts";
import icon from "./icon.svg";
import { copyLink, hasLink } from "./link.ts";
import { Menu, type MenuItem } from "./menu.tsx";
import { choose, closeFile } from "./open-files.ts";
import { PAGE_COMMANDS } from "./shortcuts.ts";

interface Props {
  workspace: Workspace;
}

export function Header({ workspace }: Props): JSX.Element {
  const entry = workspace.current.value?.entry;
  return (
    <header class={entry ? "controls with-file" : "controls"}>
      <h1>
        <button type="button" title="Close everything" onClick={() => workspace.closeAll()}>
          <img src={icon} alt="" width={20} height={20} />
          <span class="brand">pixelrelic</span>
        </button>
      </h1>
      {entry && workspace.hasGallery.value && (
        <FileNavigation workspace={workspace} entry={entry} />
      )}
      <div class="path" title={entry && visible(entry.path)}>
        {entry && (
          <>
            <span class="faint">{visible(entry.path.slice(0, -entry.file.name.length))}</span>
            <h2>{visible(entry.file.name)}</h2>
            <IconButton icon="close" label="Close this file" onClick={() => closeFile(workspace)} />
          </>
        )}
      </div>
      {entry && isCompact.value ? (
        <PhoneMenu workspace={workspace} />
      ) : (
        <Actions workspace={workspace} />
      )}
    </header>
  );
}

function FileNavigation({ workspace, entry }: Props & { entry: Entry }): JSX.Element {
  const { listing } = workspace;
  const place = listing.indexOf(entry.id) + 1;
  return (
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
  );
}

function Actions({ workspace }: Props): JSX.Element {
  const { isOpen } = workspace.preferences.panels;
  return (
    <>
      {hasLink(workspace) && <Button onClick={() => copyLink(workspace)}>Copy link</Button>}
      <Menu label="Open" items={openMenu(workspace)} />
      <Menu label="Save" items={saveMenu(workspace)} />
      {workspace.current.value && (
        <IconButton icon="panels" label="Panels" isOn={isOpen.value} onClick={() => flip(isOpen)} />
      )}
      <IconButton icon="help" label="Keyboard shortcuts" onClick={PAGE_COMMANDS.help.run} />
    </>
  );
}

/** One menu for all the actions, which leaves room for the file's name. */
function PhoneMenu({ workspace }: Props): JSX.Element {
  const linkItems: MenuItem[] = hasLink(workspace)
    ? [["Copy link", () => copyLink(workspace)]]
    : [];
  return (
    <Menu
      label="Menu"
      icon="menu"
      items={[...linkItems, ...saveMenu(workspace), ...openMenu(workspace)]}
    />
  );
}

function openMenu(workspace: Workspace): MenuItem[] {
  const items: MenuItem[] = [
    ["Open files…", () => choose(workspace, "files")],
    ["Open a folder…", () => choose(workspace, "folder")],
  ];
  if (workspace.current.value) items.push(["Close this file", () => closeFile(workspace)]);
  if (workspace.hasGallery.value) items.push(["Close all files", () => workspace.closeAll()]);
  return items;
}
