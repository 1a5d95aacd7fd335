import type { JSX, TargetedKeyboardEvent } from "preact";
import { SQUARE } from "../../shared/geometry.ts";
import { counted, grouped, visible } from "../../shared/wording.ts";
import { Bitmap } from "../../view/widgets/bitmap.tsx";
import { useAnswer } from "../../view/widgets/hooks.ts";
import { VirtualGrid } from "../../view/widgets/virtual-grid.tsx";
import type { FileSet, KnownEntry } from "./file-set.ts";
import { type OnConvert, SetAside } from "./set-aside.tsx";
import { THUMBNAIL_SIDE, type Thumbnails } from "./thumbnails.ts";

const CELL = { width: THUMBNAIL_SIDE + 28, height: THUMBNAIL_SIDE + 78 };
const MOST_ZOOM = 4;
/** Long names tend to differ at the end, so they are cut in the middle. */
const KEPT_ENDING = 7;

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
  const unsorted = fileSet.unsorted.value;
  const { thumbnails } = fileSet;
  const selected = matches.indexOf(fileSet.selected.value as KnownEntry);
  const tally = [
    matches.length < known.length
      ? `${grouped(matches.length)} of ${counted(known.length, "file")}`
      : counted(known.length, "file"),
    unsorted > 0 && `${grouped(unsorted)} still to look at`,
  ];
  const onKeyDown = (event: TargetedKeyboardEvent<HTMLInputElement>) => {
    if (event.key === "Enter" && matches[0]) onOpen(matches[0]);
    if (event.key === "ArrowDown") document.querySelector<HTMLElement>(".gallery .grid")?.focus();
  };
  return (
    <section class="gallery" aria-label="Files" aria-busy={unsorted > 0} inert={isCovered}>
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
        <output>{tally.filter(Boolean).join(" · ")}</output>
        <SetAside onConvert={onConvert} entries={fileSet.setAside.value} />
      </div>
      {matches.length > 0 && (
        <VirtualGrid
          key={fileSet.filter.value}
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
              <Card thumbnails={thumbnails} entry={matches[index]} file={matches[index].file} />
            )
          }
        </VirtualGrid>
      )}
      {matches.length === 0 && unsorted === 0 && (
        <p class="empty faint">
          {known.length > 0
            ? "No file matches."
            : "None of these is a Plan 9 image or font, a picfile or a MIFF file. To convert a PNG, JPEG, GIF or WebP, open it alone or choose it among those set aside."}
        </p>
      )}
    </section>
  );
}

interface CardProps {
  thumbnails: Thumbnails;
  entry: KnownEntry;
  /** The entry's, so that a newer version renders it again. */
  file: File;
}

function Card({ thumbnails, entry, file }: CardProps): JSX.Element {
  const made = useAnswer((signal) => thumbnails.get(entry, signal), [thumbnails, file]);
  const {
    pixels,
    shape = SQUARE,
    isInk,
    caption,
    hasWarning,
  } = thumbnails.cached(entry) ?? made ?? {};
  const longest = pixels ? Math.max(pixels.width * shape.x, pixels.height * shape.y) : 1;
  const name = [...visible(file.name)];
  const folder = entry.path.split("/").slice(-3, -1).join("/");
  return (
    <div class="card" title={visible(entry.path)}>
      <div class={isInk || !pixels ? "thumbnail plain" : "thumbnail"}>
        {pixels && (
          <Bitmap
            pixels={pixels}
            shape={shape}
            zoom={Math.min(MOST_ZOOM, THUMBNAIL_SIDE / longest)}
            isInk={isInk}
          />
        )}
        {caption && !pixels && (
          <span class="faint">
            {entry.format === "plan9-font" ? "no subfonts here" : "no preview"}
          </span>
        )}
        {hasWarning && <span class="badge">warning</span>}
      </div>
      <strong>
        <span>{name.slice(0, -KEPT_ENDING).join("")}</span>
        {name.slice(-KEPT_ENDING).join("")}
      </strong>
      <span class="faint">{caption ?? entry.kindName}</span>
      <span class="faint">{visible(folder)}</span>
    </div>
  );
}
