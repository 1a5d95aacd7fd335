import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { type Entry, isUnreadable } from "../../shared/entry.ts";
import { type WebImageType, webImageTypeOf } from "../../shared/web-image.ts";
import { grouped, visible } from "../../shared/wording.ts";
import { Button } from "../../view/widgets/button.tsx";
import { useAnswer } from "../../view/widgets/hooks.ts";
import { Paged } from "../../view/widgets/paged.tsx";

export type OnConvert = (file: File, type: WebImageType) => void;

interface Props {
  entries: Entry[];
  onConvert: OnConvert;
}

/** The files that came with the gallery's, but are of other kinds or cannot be read. */
export function SetAside({ entries, onConvert }: Props): JSX.Element | null {
  const [isOpen, setOpen] = useState(false);
  if (entries.length === 0) return null;
  const unreadable = entries.filter(isUnreadable).length;
  const others = entries.length - unreadable;
  const counts = [
    unreadable > 0 && `${grouped(unreadable)} unreadable`,
    others > 0 && `${grouped(others)} of other kinds`,
  ];
  return (
    <details class="set-aside" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{counts.filter(Boolean).join(" and ")} set aside</summary>
      {isOpen && (
        <Paged items={entries}>
          {(page) => (
            // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so keys must reach it.
            <ul tabIndex={0} aria-label="Files set aside">
              {page.map((entry) => (
                <Item key={entry} onConvert={onConvert} entry={entry} />
              ))}
            </ul>
          )}
        </Paged>
      )}
    </details>
  );
}

function Item({ entry, onConvert }: { entry: Entry; onConvert: OnConvert }): JSX.Element {
  const type = useAnswer(() => webImageTypeOf(entry.file), [entry]);
  return (
    <li>
      {visible(entry.path)} {entry.failure && "(unreadable)"}
      {type && <Button onClick={() => onConvert(entry.file, type)}>Convert…</Button>}
    </li>
  );
}
