// Tells the user what information a conversion has lost, such as precision or metadata.

import type { Loss } from "../../www/lib/index.ts";
import { counted } from "../../www/shared/wording.ts";
import { say } from "../terminal.ts";
import type { Output } from "./output-format.ts";

const TITLES: Record<Loss["kind"], string> = {
  precision: "precision",
  clipped: "values out of range",
  nan: "NaN values",
  color: "the colour space",
  reduced: "colours",
  flattened: "alpha",
  blended: "the alpha of composed frames",
  premultiplied: "colour under alpha",
  layout: "the stored layout",
  channels: "channels",
  frames: "frames",
  cropped: "pixels outside the page",
  metadata: "metadata",
  glyphs: "the glyph table",
  damage: "damaged parts",
};
/** The kinds of loss that `--keep` can avoid in each output format, for at least some sources. */
const KEEPABLE: Record<Output["format"], Loss["kind"][]> = {
  png: ["precision", "color", "frames", "metadata", "glyphs"],
  plan9: ["clipped", "frames", "metadata", "glyphs"],
  picfile: ["clipped", "color", "channels", "frames", "metadata"],
  miff: ["precision", "clipped", "nan", "color", "channels", "frames", "metadata"],
};
/**
 * Limits the lines printed for one kind of loss, since each frame of a long sequence may have a
 * different message.
 */
const MAX_LINES_OF_A_KIND = 4;

/** Prints a single file's losses in full, and a batch's losses as one summary with counts. */
export class LossReport {
  readonly #isBatch: boolean;
  readonly #isKeeping: boolean;
  /** For each kind of loss, the number of files that have it. */
  readonly #counts = new Map<Loss["kind"], number>();

  constructor(isBatch: boolean, isKeeping: boolean) {
    this.#isBatch = isBatch;
    this.#isKeeping = isKeeping;
  }

  /**
   * Records one input's losses. Losses of the kind `damage` are left out, since a damaged input is
   * reported as a failure.
   */
  add(name: string, losses: Loss[]): void {
    const reported = losses.filter(({ kind }) => kind !== "damage");
    for (const kind of new Set(reported.map((loss) => loss.kind))) {
      this.#counts.set(kind, (this.#counts.get(kind) ?? 0) + 1);
    }
    if (this.#isBatch) return;
    // Without `--keep`, print nothing here about omitted frames, since `finish` reports them.
    const lines = linesOf(reported.filter(({ kind }) => kind !== "frames" || this.#isKeeping));
    for (const line of lines) say(`pixelrelic: ${name}: lost: ${line}`);
  }

  finish({ format }: Output): void {
    const shortened = this.#counts.get("frames");
    if (shortened) {
      const files = this.#isBatch ? ` of ${counted(shortened, "sequence")}` : "";
      const which = this.#isKeeping ? "Not every frame" : "Only the first frame";
      say(`${which}${files} was converted; use --frame N or --frame all.`);
    }
    if (this.#counts.size === 0) return;
    const counts = [...this.#counts].map(
      ([kind, files]) => `${TITLES[kind]} in ${counted(files, "file")}`,
    );
    if (this.#isBatch) say(`Lost: ${counts.join(", ")}.`);
    if (!this.#isKeeping && keepMayHelp(format, [...this.#counts.keys()]))
      say("--keep may avoid some of these losses.");
  }
}

export function keepMayHelp(format: Output["format"], kinds: Loss["kind"][]): boolean {
  return kinds.some((kind) => KEEPABLE[format].includes(kind));
}

/** Returns the distinct messages, up to `MAX_LINES_OF_A_KIND` for each kind. */
export function linesOf(losses: Loss[]): string[] {
  const byKind = new Map<Loss["kind"], Set<string>>();
  for (const { kind, message } of losses)
    byKind.set(kind, (byKind.get(kind) ?? new Set<string>()).add(message));
  return [...byKind.values()].flatMap((messages) => {
    const lines = [...messages].slice(0, MAX_LINES_OF_A_KIND);
    return messages.size > lines.length ? [...lines, "similar losses in other frames"] : lines;
  });
}
