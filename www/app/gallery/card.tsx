import type { JSX } from "preact";
import { SAMPLE_SIZE } from "../../engine/font/sample.ts";
import { SQUARE } from "../../shared/geometry.ts";
import { sentence, visible } from "../../shared/wording.ts";
import { Bitmap } from "../../view/widgets/bitmap.tsx";
import { useAnswer } from "../../view/widgets/hooks.ts";
import type { FileSet, KnownEntry } from "../files/file-set.ts";
import type { Condition } from "../files/report.ts";
import type { Thumbnail } from "./service.ts";
import { THUMBNAIL_SIDE } from "./thumbnails.ts";

const MOST_ZOOM = 4;
const FONT_ZOOM = THUMBNAIL_SIDE / SAMPLE_SIZE.width;
/** Long names tend to differ at the end, so they are cut in the middle. */
const KEPT_ENDING = 7;
const BADGES: Partial<Record<Condition, string>> = {
  warnings: "warning",
  damaged: "damaged",
  unchecked: "not checked",
};

interface Props {
  fileSet: FileSet;
  entry: KnownEntry;
  /** The entry's, so that a newer version renders it again. */
  file: File;
}

export function Card({ fileSet: { thumbnails, inventory, all }, entry, file }: Props): JSX.Element {
  const isFont = entry.format === "plan9-font";
  const made = useAnswer(
    async (signal) => ({ file, thumbnail: await thumbnails.get(entry, signal) }),
    // A font's subfonts may come and go.
    [thumbnails, file, isFont && all.value],
  );
  // Checking reads the whole file, so the thumbnail goes first.
  useAnswer(async (signal) => made?.file === file && inventory.check(entry, signal), [made]);
  const thumbnail = thumbnails.cached(entry) ?? (made?.file === file ? made.thumbnail : undefined);
  const report = inventory.reportOf(entry);

  const name = [...visible(file.name)];
  const folder = visible(entry.path.split("/").slice(-3, -1).join("/"));
  const [caption, metrics] = [thumbnail?.caption ?? entry.kindName, metricsOf(thumbnail)];
  const badge = report && BADGES[report.condition];
  const problem = report?.problems.slice(0, 1).map(sentence) ?? [];
  return (
    <div
      class="card"
      // The name is laid out in two pieces, which would be read aloud as two words.
      role="img"
      aria-label={[name.join(""), caption, metrics, badge, folder].filter(Boolean).join(" · ")}
      aria-busy={!thumbnail || !report}
      title={visible([entry.path, ...problem].join("\n"))}
    >
      <div class={thumbnail?.pixels && !metrics ? "thumbnail" : "thumbnail plain"}>
        {thumbnail && <Picture thumbnail={thumbnail} isFont={isFont} />}
        {metrics && <span class="faint font-size">{metrics}</span>}
        {badge && <span class={`badge ${report.condition}`}>{badge}</span>}
      </div>
      <strong>
        <span>{name.slice(0, -KEPT_ENDING).join("")}</span>
        {name.slice(-KEPT_ENDING).join("")}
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
    <Bitmap pixels={pixels} shape={shape} zoom={Math.min(MOST_ZOOM, THUMBNAIL_SIDE / longest)} />
  );
}

function metricsOf(thumbnail: Thumbnail | undefined): string | undefined {
  const { height, isMonospaced } = thumbnail?.metrics ?? {};
  if (height !== undefined) return `${height} px · ${isMonospaced ? "monospaced" : "proportional"}`;
}
