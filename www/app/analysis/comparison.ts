import { batch, computed, signal } from "@preact/signals";
import type { FrameChoice } from "../../engine/frame-store.ts";
import type { Figures } from "../../lib/internal.ts";
import type { Point } from "../../shared/geometry.ts";
import { withoutWebFormat } from "../../shared/names.ts";
import { grouped, visible } from "../../shared/wording.ts";
import { type Entry, hasFailedEntirely } from "../files/entry.ts";
import type { Still } from "../viewer/viewer-model.ts";
import type { AnalysisContext } from "./context.ts";
import type { Pairing } from "./deep-views.ts";
import type { Query } from "./query.ts";
import type { Compared, Labels, SceneSide } from "./service.ts";

export type Mode = SceneSide | "wipe";

/** A file, or one frame of it, as it was when the user chose it. */
export type Snapshot = Omit<Still, "choice"> & Partial<Still>;
/**
 * The user's choice of reference to compare with. It is one of:
 *
 * - an open file, always at its latest version;
 * - a `Snapshot`;
 * - the previous version of the displayed file.
 */
export type ChosenReference = { entry: Entry } | Snapshot | "previous";

/**
 * The state of the Compare panel: the reference picture, how it is displayed, and how the displayed
 * picture differs from it.
 */
export class ComparisonModel {
  readonly chosen = signal<ChosenReference>();
  /** The latest snapshot, which stays in the menu while another reference is chosen. */
  readonly snapshot = signal<Snapshot>();
  readonly comparesColors = signal(false);
  readonly byOrigin = signal<boolean>();
  /**
   * The position of the dividing line in "wipe" mode, as a fraction of the picture area's width.
   * The picture is shown left of the line, and the reference right of it.
   */
  readonly split = signal(0.5);
  /** The mode that the user has chosen. `mode` is the one in effect. */
  readonly wantedMode = signal<Mode>("picture");

  /**
   * The reference's bytes, and its frame if the user picked a particular one. Undefined if the
   * reference's file has been closed, or if the reference is a previous version that does not exist
   * yet.
   */
  readonly source = computed((): { content: Blob; choice?: FrameChoice } | undefined => {
    const { model, files } = this.#context;
    const chosen = this.chosen.value;
    if (!chosen || (chosen !== "previous" && "content" in chosen)) return chosen;
    const content =
      chosen === "previous"
        ? model.value?.finished.value?.previous
        : files.latest(chosen.entry)?.file;
    return content && { content };
  });
  readonly #content = computed(() => this.source.value?.content);
  readonly #choice = computed(() => this.source.value?.choice);
  /**
   * The picture and its reference, in the form that is sent to the worker. Undefined while the
   * Compare panel is off.
   */
  readonly pairing = computed((): Pairing | undefined => {
    const context = this.#context;
    const content = this.#content.value;
    const choice = this.#choice.value;
    const subject = context.preferences.hasComparison.value && context.subject.value;
    if (!subject || !content) return undefined;
    const options = { comparesColors: this.comparesColors.value, byOrigin: this.byOrigin.value };
    return { ...subject, reference: { file: context.keyed(content), choice, ...options } };
  });
  /** The mode in effect. Without a readable reference, it is "picture". */
  readonly mode = computed(() =>
    this.pairing.value && !this.compared.failure.value ? this.wantedMode.value : "picture",
  );
  /** The reference's name, with its frame number if it has several frames. */
  readonly name = computed(() => {
    const file = nameOf(this.chosen.value);
    const frame = this.compared.last.value?.answer?.frame;
    return frame === undefined ? file : `frame ${grouped(frame + 1)} of ${file}`;
  });
  readonly compared: Query<Pairing, Compared>;
  readonly figures: Query<Pairing, Figures>;
  /** The values of the probed pixel in the picture, in the reference, and their difference. */
  readonly probed: Query<unknown, Record<SceneSide, Labels>>;
  readonly #context: AnalysisContext;

  constructor(context: AnalysisContext) {
    this.#context = context;
    const pairing = () => this.pairing.value;
    this.compared = context.query(pairing, (asked) => context.service.compare(asked));
    this.figures = context.query(pairing, (asked) => context.service.figures(asked));
    this.probed = context.query(
      () => {
        const asked = pairing();
        const place = this.compared.answer.value?.place;
        const pixel = context.model.value?.probe.pixel.value;
        return asked && place && pixel && { asked, place, pixel };
      },
      ({ asked, place, pixel }) => this.#probe(asked, place, pixel),
    );
    // Copy the displayed file now, to serve as the previous version later. A browser cannot read a
    // `File` after it has changed on disk.
    context.query(
      () => (this.chosen.value === "previous" ? context.current.value?.entry : undefined),
      (entry) => context.files.keepCopy(entry),
    );
  }

  /**
   * The open files that can be a reference. An unrecognised ("skipped") file qualifies if its
   * extension is that of a web image, which avoids reading the file.
   */
  get candidates(): Entry[] {
    const { known, skipped } = this.#context.files;
    return [
      ...known.value.filter(({ kind, arrival }) => kind.format !== "plan9-font" && !arrival),
      ...skipped.value.filter(
        (one) => !hasFailedEntirely(one) && withoutWebFormat(one.path) !== one.path,
      ),
    ];
  }

  choose(chosen: ChosenReference | undefined): void {
    batch(() => {
      this.chosen.value = chosen;
      if (typeof chosen === "object" && "content" in chosen) this.snapshot.value = chosen;
      this.byOrigin.value = undefined;
      this.#context.preferences.hasComparison.value = true;
    });
  }

  chooseFile(file: File): void {
    this.choose({ name: file.name, content: file });
  }

  /** Makes this exact frame the reference, whatever is displayed next. */
  chooseStill(still: Still | undefined): void {
    batch(() => {
      this.choose(still ?? this.chosen.value);
      this.show("picture");
    });
  }

  show(mode: Mode): void {
    this.wantedMode.value = mode;
  }

  /** Switches to `mode`, or back to the picture if that mode is already chosen. */
  toggle(mode: Mode): void {
    batch(() => {
      this.show(this.wantedMode.value === mode ? "picture" : mode);
      this.#context.preferences.hasComparison.value = true;
    });
  }

  forget(): void {
    this.chosen.value = undefined;
    this.snapshot.value = undefined;
    this.wantedMode.value = "picture";
  }

  async #probe(pairing: Pairing, place: Point, pixel: Point): Promise<Record<SceneSide, Labels>> {
    const at = (side: SceneSide, { x, y }: Point) =>
      this.#context.service.labels({ ...pairing, side }, { x, y, width: 1, height: 1 });
    const [picture, reference, difference] = await Promise.all([
      at("picture", pixel),
      at("reference", { x: pixel.x - place.x, y: pixel.y - place.y }),
      at("difference", pixel),
    ]);
    return { picture, reference, difference };
  }
}

export function nameOf(chosen: ChosenReference | undefined): string {
  if (!chosen) return "";
  if (chosen === "previous") return "the previous version";
  if ("entry" in chosen) return visible(chosen.entry.path.split("/").slice(-2).join("/"));
  // The label says "as picked" because the file may have changed since the snapshot.
  return `${visible(chosen.name)}, as picked`;
}
