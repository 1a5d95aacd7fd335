import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { grouped } from "../../shared/wording.ts";
import { IconButton } from "./button.tsx";
import { RowList } from "./row-list.tsx";

interface Props<Item> {
  items: Item[];
  /** The index of an item whose page must be shown, or -1. */
  current?: number;
  children(items: Item[], first: number): ComponentChildren;
}

const PAGE_LENGTH = 256;

/** Shows a list a page at a time, since a file can make it very long. */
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

interface PagedRowsProps<Item> extends Pick<Props<Item>, "items" | "current"> {
  class?: string;
  classOf?(item: Item): string | undefined;
  /** Renders an item's row. `index` is the item's index in the whole list, not in the page. */
  children(item: Item, index: number): ComponentChildren;
}

export function PagedRows<Item>({
  items,
  current,
  class: kind,
  classOf,
  children,
}: PagedRowsProps<Item>): JSX.Element {
  return (
    <Paged items={items} current={current}>
      {(page, first) => (
        <RowList>
          <ol class={kind ? `rows ${kind}` : "rows"}>
            {page.map((item, at) => (
              <li key={first + at} class={classOf?.(item)}>
                {children(item, first + at)}
              </li>
            ))}
          </ol>
        </RowList>
      )}
    </Paged>
  );
}
