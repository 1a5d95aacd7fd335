import type { JSX, TargetedKeyboardEvent } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { counted, grouped } from "../../shared/wording.ts";
import { VirtualGrid } from "../../view/widgets/virtual-grid.tsx";
import type { KnownEntry } from "../files/entry.ts";
import type { FileSet } from "../files/file-set.ts";
import type { SubfontLibrary } from "../fonts/library.ts";
import { Card } from "./card.tsx";
import { CONDITION_FILTERS, type ConditionFilter } from "./filter.ts";
import type { GalleryListing } from "./listing.ts";
import { type OnConvert, SkippedFiles } from "./skipped.tsx";
import { Spacings } from "./spacings.ts";
import { THUMBNAIL_SIDE, Thumbnails } from "./thumbnails.ts";

const CELL = { width: THUMBNAIL_SIDE + 28, height: THUMBNAIL_SIDE + 78 };

interface Props {
  files: FileSet;
  listing: GalleryListing;
  subfonts: SubfontLibrary;
  /** The number of files that are about to be added. */
  joining: number;
  /**
   * Whether a displayed file covers the gallery, which stays mounted to keep its scroll position.
   */
  isCovered: boolean;
  onOpen(entry: KnownEntry | undefined): void;
  onConvert: OnConvert;
}

export function Gallery(props: Props): JSX.Element {
  const { files, listing, subfonts, joining, isCovered, onOpen, onConvert } = props;
  const thumbnails = useMemo(() => new Thumbnails(files, subfonts), [files, subfonts]);
  useLayoutEffect(() => {
    listing.spacings.value = new Spacings(thumbnails);
    return () => {
      listing.spacings.value = undefined;
    };
  }, [listing, thumbnails]);
  const matches = listing.matches.value;
  const known = files.known.value;
  const pending = joining + listing.pendingCount.value;
  const uncheckableCount = listing.uncheckableCount.value;
  const selected = listing.indexOf(listing.selectedId.value);
  const tally = [
    matches.length < known.length
      ? `${grouped(matches.length)} of ${counted(known.length, "file")}`
      : counted(known.length, "file"),
    pending > 0 && `${grouped(pending)} still being read`,
    uncheckableCount > 0 && `${grouped(uncheckableCount)} could not be checked`,
  ];
  const hasOnlySkippedFiles = known.length === 0 && joining === 0;
  const onKeyDown = (event: TargetedKeyboardEvent<HTMLInputElement>) => {
    if (event.key === "Enter" && matches[0]) onOpen(matches[0]);
    if (event.key === "ArrowDown") document.querySelector<HTMLElement>(".gallery .grid")?.focus();
  };
  return (
    <section class="gallery" aria-label="Files" aria-busy={pending > 0} inert={isCovered}>
      <div class="controls">
        {!hasOnlySkippedFiles && (
          <>
            <input
              type="search"
              aria-label="Filter by name or format"
              placeholder="Filter by name or format"
              value={listing.words.value}
              onInput={(event) => {
                listing.words.value = event.currentTarget.value;
              }}
              onKeyDown={onKeyDown}
            />
            <select
              aria-label="Filter by condition"
              value={listing.condition.value ?? ""}
              onChange={({ currentTarget: { value } }) => {
                listing.condition.value = value ? (value as ConditionFilter) : undefined;
              }}
            >
              <option value="">In any condition</option>
              {Object.keys(CONDITION_FILTERS).map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
            <output>{tally.filter(Boolean).join(" · ")}</output>
          </>
        )}
        <SkippedFiles
          key={hasOnlySkippedFiles}
          entries={files.skipped.value}
          startsOpen={hasOnlySkippedFiles}
          onConvert={onConvert}
        />
      </div>
      {matches.length > 0 && (
        <VirtualGrid
          key={`${listing.condition.value} ${listing.words.value}`}
          label="Files"
          count={matches.length}
          cell={CELL}
          selected={selected < 0 ? undefined : selected}
          onSelect={(index) => {
            listing.selectedId.value = matches[index]?.id;
          }}
          onActivate={(index) => onOpen(matches[index])}
        >
          {(index) =>
            matches[index] && (
              <Card
                key={matches[index].version}
                entry={matches[index]}
                neighbours={[matches[index - 1], matches[index + 1]].flatMap(
                  (other) => other?.file.name ?? [],
                )}
                thumbnails={thumbnails}
                checks={files.checks}
                isAddingFiles={joining > 0}
              />
            )
          }
        </VirtualGrid>
      )}
      {matches.length === 0 && pending === 0 && (
        <p class="empty faint">
          {known.length > 0
            ? "No file matches."
            : "None of these is a Plan 9 image or font, a picfile or a MIFF file. To convert a PNG, JPEG, GIF or WebP, open it alone or choose it among the skipped files."}
        </p>
      )}
    </section>
  );
}
