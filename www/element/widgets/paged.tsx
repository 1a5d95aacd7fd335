import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { grouped } from "../wording.ts";
import { IconButton } from "./button.tsx";

interface Props<Item> {
  items: Item[];
  /** An item whose page to turn to, or -1. */
  current?: number;
  children(items: Item[], first: number): ComponentChildren;
}

const PAGE_LENGTH = 256;

/** A list that a file can make as long as it likes. */
export function Paged<Item>({ items, current = -1, children }: Props<Item>): JSX.Element {
  const [wanted, setPage] = useState(0);
  useLayoutEffect(() => {
    if (current >= 0) setPage(Math.floor(current / PAGE_LENGTH));
  }, [current]);
  const pages = Math.ceil(items.length / PAGE_LENGTH);
  const page = wanted < pages ? wanted : 0;
  const first = page * PAGE_LENGTH;
  const shown = items.slice(first, first + PAGE_LENGTH);
  return (
    <>
      {pages > 1 && (
        <div class="controls pager">
          <IconButton
            icon="previous"
            label="Previous page"
            onClick={() => setPage((page + pages - 1) % pages)}
          />
          <span>
            {grouped(first + 1)}–{grouped(first + shown.length)} of {grouped(items.length)}
          </span>
          <IconButton icon="next" label="Next page" onClick={() => setPage((page + 1) % pages)} />
        </div>
      )}
      {children(shown, first)}
    </>
  );
}
