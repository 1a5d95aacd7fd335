import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Entry } from "../../shared/entry.ts";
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

/** The files of other kinds that came with the gallery's. */
export function SetAside({ entries, onConvert }: Props): JSX.Element | null {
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
      {visible(entry.path)}{" "}
      {type && <Button onClick={() => onConvert(entry.file, type)}>Convert…</Button>}
    </li>
  );
}
