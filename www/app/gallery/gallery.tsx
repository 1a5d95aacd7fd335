import type { JSX, TargetedKeyboardEvent } from "preact";
import { counted, grouped } from "../../shared/wording.ts";
import { VirtualGrid } from "../../view/widgets/virtual-grid.tsx";
import type { FileSet, KnownEntry } from "../files/file-set.ts";
import { Card } from "./card.tsx";
import { CONDITION_FILTERS, type ConditionFilter } from "./filter.ts";
import { type OnConvert, SetAside } from "./skipped.tsx";
import { THUMBNAIL_SIDE } from "./thumbnails.ts";

const CELL = { width: THUMBNAIL_SIDE + 28, height: THUMBNAIL_SIDE + 78 };

interface Props {
  fileSet: FileSet;
  /** Behind a file on show, the gallery stays in place, and so keeps its scroll position. */
  isCovered: boolean;
  onOpen(entry: KnownEntry | undefined): void;
  onConvert: OnConvert;
}

export function Gallery({ fileSet, isCovered, onOpen, onConvert }: Props): JSX.Element {
  const matches = fileSet.matches.value;
  const known = fileSet.known.value;
  const pending = fileSet.unsorted.value + fileSet.toCheck.value;
  const doubtful = fileSet.uncheckable.value;
  const selected = matches.indexOf(fileSet.selected.value as KnownEntry);
  const tally = [
    matches.length < known.length
      ? `${grouped(matches.length)} of ${counted(known.length, "file")}`
      : counted(known.length, "file"),
    pending > 0 && `${grouped(pending)} still to look at`,
    doubtful > 0 && `${grouped(doubtful)} could not be checked`,
  ];
  const onKeyDown = (event: TargetedKeyboardEvent<HTMLInputElement>) => {
    if (event.key === "Enter" && matches[0]) onOpen(matches[0]);
    if (event.key === "ArrowDown") document.querySelector<HTMLElement>(".gallery .grid")?.focus();
  };
  return (
    <section class="gallery" aria-label="Files" aria-busy={pending > 0} inert={isCovered}>
      <div class="controls">
        <input
          type="search"
          aria-label="Filter by name or format"
          placeholder="Filter by name or format"
          value={fileSet.filter.value}
          onInput={(event) => {
            fileSet.filter.value = event.currentTarget.value;
          }}
          onKeyDown={onKeyDown}
        />
        <select
          aria-label="Filter by condition"
          value={fileSet.conditionFilter.value ?? ""}
          onChange={({ currentTarget: { value } }) => {
            fileSet.conditionFilter.value = value ? (value as ConditionFilter) : undefined;
          }}
        >
          <option value="">In any condition</option>
          {Object.keys(CONDITION_FILTERS).map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <output>{tally.filter(Boolean).join(" · ")}</output>
        <SetAside onConvert={onConvert} entries={fileSet.setAside.value} />
      </div>
      {matches.length > 0 && (
        <VirtualGrid
          key={`${fileSet.conditionFilter.value} ${fileSet.filter.value}`}
          label="Files"
          count={matches.length}
          cell={CELL}
          selected={selected < 0 ? undefined : selected}
          onSelect={(index) => {
            fileSet.selected.value = matches[index];
          }}
          onActivate={(index) => onOpen(matches[index])}
        >
          {(index) =>
            matches[index] && (
              <Card fileSet={fileSet} entry={matches[index]} file={matches[index].file} />
            )
          }
        </VirtualGrid>
      )}
      {matches.length === 0 && pending === 0 && (
        <p class="empty faint">
          {known.length > 0
            ? "No file matches."
            : "None of these is a Plan 9 image or font, a picfile or a MIFF file. To convert a PNG, JPEG, GIF or WebP, open it alone or choose it among those set aside."}
        </p>
      )}
    </section>
  );
}
