import type { JSX } from "preact";
import { SAMPLE_SIZE } from "../../engine/font/sample.ts";
import type { Condition } from "../../lib/index.ts";
import { SQUARE } from "../../shared/geometry.ts";
import { forUser } from "../../shared/problem.ts";
import { sentence, visible } from "../../shared/wording.ts";
import { Bitmap } from "../../view/widgets/bitmap.tsx";
import { useAsyncResult } from "../../view/widgets/hooks.ts";
import type { Checks } from "../files/checks.ts";
import type { KnownEntry } from "../files/entry.ts";
import { namePieces } from "./name-pieces.ts";
import type { Thumbnail } from "./service.ts";
import { spacingOf } from "./spacings.ts";
import { THUMBNAIL_SIDE, type Thumbnails } from "./thumbnails.ts";

const MAX_ZOOM = 4;
const FONT_ZOOM = THUMBNAIL_SIDE / SAMPLE_SIZE.width;
const BADGES: Partial<Record<Condition, string>> = {
  warnings: "warning",
  damaged: "damaged",
  unchecked: "not checked",
};

interface Props {
  entry: KnownEntry;
  /** The names of the files before and after this one. */
  neighbours: string[];
  thumbnails: Thumbnails;
  checks: Checks;
  /**
   * Whether files are still being added. If so, a font's thumbnail is postponed, since the font's
   * subfonts may be among those files.
   */
  isAddingFiles: boolean;
}

export function Card({ entry, neighbours, thumbnails, checks, isAddingFiles }: Props): JSX.Element {
  const isFont = entry.kind.format === "plan9-font";
  const isReady = !entry.arrival && !(isFont && isAddingFiles);
  const key = isReady && thumbnails.keyOf(entry);
  const made = useAsyncResult(
    async (signal) => key && { key, thumbnail: await thumbnails.get(entry, signal) },
    [key],
  );
  const own = made && made.key === key ? made.thumbnail : undefined;
  // Check the file only once its thumbnail is ready, since checking reads the whole file.
  useAsyncResult(async (signal) => own && checks.check(entry, signal), [own]);
  const thumbnail = thumbnails.cached(entry) ?? own;
  const report = checks.reportOf(entry);

  const name = visible(entry.file.name);
  const folder = visible(entry.path.split("/").slice(-3, -1).join("/"));
  const caption = entry.arrival ? "still arriving" : (thumbnail?.caption ?? entry.kind.name);
  const metrics = metricsOf(thumbnail);
  const badge = report && BADGES[report.condition];
  const problem = report?.problems.slice(0, 1).map((first) => sentence(forUser(first))) ?? [];
  return (
    <div
      class="card"
      // The name is split into spans, which a screen reader would read as separate words.
      role="img"
      aria-label={[name, caption, metrics, badge, folder].filter(Boolean).join(" · ")}
      aria-busy={!entry.arrival && (!thumbnail || !report)}
      title={visible([entry.path, ...problem].join("\n"))}
    >
      <div class={thumbnail?.pixels && !metrics ? "thumbnail" : "thumbnail plain"}>
        {thumbnail && <Picture thumbnail={thumbnail} isFont={isFont} />}
        {metrics && <span class="faint font-size">{metrics}</span>}
        {badge && <span class={`badge ${report.condition}`}>{badge}</span>}
      </div>
      <strong>
        {namePieces(name, neighbours.map(visible)).map(({ text, isKept }, index) => (
          <span key={index} class={isKept ? "kept" : undefined} style={{ "--length": text.length }}>
            {text}
          </span>
        ))}
      </strong>
      <span class="faint">{caption}</span>
      <span class="faint">{folder}</span>
    </div>
  );
}

function Picture({ thumbnail, isFont }: { thumbnail: Thumbnail; isFont: boolean }): JSX.Element {
  const { pixels, shape = SQUARE, metrics } = thumbnail;
  if (!pixels) return <span class="faint">{isFont ? "no subfonts here" : "no preview"}</span>;
  if (metrics) return <Bitmap pixels={pixels} zoom={FONT_ZOOM} isInk />;
  const longest = Math.max(pixels.width * shape.x, pixels.height * shape.y);
  return (
    <Bitmap pixels={pixels} shape={shape} zoom={Math.min(MAX_ZOOM, THUMBNAIL_SIDE / longest)} />
  );
}

function metricsOf(thumbnail: Thumbnail | undefined): string | undefined {
  return thumbnail?.metrics && `${thumbnail.metrics.height} px · ${spacingOf(thumbnail)}`;
}
