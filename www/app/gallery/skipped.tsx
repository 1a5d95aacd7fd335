import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { forUser } from "../../shared/problem.ts";
import { type WebImageType, webImageTypeOf } from "../../shared/web-image.ts";
import { counted, visible } from "../../shared/wording.ts";
import { Button } from "../../view/widgets/button.tsx";
import { useAsyncResult } from "../../view/widgets/hooks.ts";
import { Paged } from "../../view/widgets/paged.tsx";
import { type Entry, isUnreadable } from "../files/entry.ts";

export type OnConvert = (file: File, type: WebImageType) => void;

interface Props {
  entries: Entry[];
  startsOpen: boolean;
  onConvert: OnConvert;
}

/** Lists the open files that are in unsupported formats, or cannot be read. */
export function SkippedFiles({ entries, startsOpen, onConvert }: Props): JSX.Element | null {
  const [isOpen, setOpen] = useState(startsOpen);
  if (entries.length === 0) return null;
  const unreadable = entries.filter(isUnreadable).length;
  const others = entries.length - unreadable;
  const counts = [
    unreadable > 0 && counted(unreadable, "unreadable file"),
    others > 0 && counted(others, "other file"),
  ];
  return (
    <details class="skipped" open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{counts.filter(Boolean).join(" and ")} skipped</summary>
      {isOpen && (
        <Paged items={entries}>
          {(page) => (
            // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so keys must reach it.
            <ul tabIndex={0} aria-label="Skipped files">
              {page.map((entry) => (
                <Item key={entry.version} onConvert={onConvert} entry={entry} />
              ))}
            </ul>
          )}
        </Paged>
      )}
    </details>
  );
}

function Item({ entry, onConvert }: { entry: Entry; onConvert: OnConvert }): JSX.Element {
  const type = useAsyncResult(() => webImageTypeOf(entry.file), [entry]);
  return (
    <li>
      {visible(entry.failure ? `${entry.path}: ${forUser(entry.failure)}` : entry.path)}{" "}
      {type && <Button onClick={() => onConvert(entry.file, type)}>Convert…</Button>}
    </li>
  );
}
