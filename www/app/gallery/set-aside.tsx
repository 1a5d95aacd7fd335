import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { webImageTypeOf } from "../../shared/web-image.ts";
import { grouped, visible } from "../../shared/wording.ts";
import { Button } from "../../view/widgets/button.tsx";
import { useAnswer } from "../../view/widgets/hooks.ts";
import { Paged } from "../../view/widgets/paged.tsx";
import type { Workspace } from "../workspace.ts";
import type { Entry } from "./file-set.ts";

/** The files of other kinds that came with the gallery's. */
export function SetAside({
  workspace,
  entries,
}: {
  workspace: Workspace;
  entries: Entry[];
}): JSX.Element | null {
  const [isOpen, setOpen] = useState(false);
  if (entries.length === 0) return null;
  return (
    <details class="set-aside" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{grouped(entries.length)} of other kinds set aside</summary>
      {isOpen && (
        <Paged items={entries}>
          {(page) => (
            // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so keys must reach it.
            <ul tabIndex={0} aria-label="Files set aside">
              {page.map((entry) => (
                <Item key={entry} workspace={workspace} entry={entry} />
              ))}
            </ul>
          )}
        </Paged>
      )}
    </details>
  );
}

function Item({ workspace, entry }: { workspace: Workspace; entry: Entry }): JSX.Element {
  const type = useAnswer(() => webImageTypeOf(entry.file), [entry]);
  return (
    <li>
      {visible(entry.path)}{" "}
      {type && (
        <Button onClick={() => workspace.convertWebImage(entry.file, type)}>Convert…</Button>
      )}
    </li>
  );
}
