import { batch, computed, signal } from "@preact/signals";
import type { Figures } from "../../../engine/analysis/figures.ts";
import type { Point } from "../../../shared/geometry.ts";
import { grouped, visible } from "../../../shared/wording.ts";
import type { Compared, Labels, Pairing, Side } from "../../workers/analyser.ts";
import type { Still } from "../viewer-model.ts";
import type { Bench } from "./bench.ts";
import type { Query } from "./query.ts";

export type Mode = Side | "wipe";

/** A file, one picture of it, or whichever version came before the one on show. */
export type Chosen = (Omit<Still, "choice"> & Partial<Still>) | "previous";

/** The reference, how it is shown beside the picture, and how the two differ. */
export class Comparison {
  readonly chosen = signal<Chosen>();
  readonly comparesColors = signal(false);
  readonly byOrigin = signal<boolean>();
  /** The share of the stage that is left of the wipe's line, and shows the picture. */
  readonly split = signal(0.5);
  readonly wantedMode = signal<Mode>("picture");

  readonly pairing = computed((): Pairing | undefined => {
    const [bench, chosen] = [this.#bench, this.chosen.value];
    const [subject, previous] = [bench.subject.value, bench.model.value?.finished.value?.previous];
    const { content = previous, choice } = chosen === "previous" ? {} : (chosen ?? {});
    if (!bench.preferences.hasComparison.value || !subject || !chosen || !content) return undefined;
    const options = { comparesColors: this.comparesColors.value, byOrigin: this.byOrigin.value };
    return { ...subject, reference: { file: bench.keyed(content), choice, ...options } };
  });
  /** Without a reference that can be read, the picture shows alone. */
  readonly mode = computed(() =>
    this.pairing.value && !this.compared.failure.value ? this.wantedMode.value : "picture",
  );
  /** The reference's, with its frame. */
  readonly name = computed(() => {
    const [chosen, frame] = [this.chosen.value, this.compared.last.value?.answer?.frame];
    const file = chosen === "previous" ? "the previous version" : visible(chosen?.name ?? "");
    return frame === undefined ? file : `frame ${grouped(frame + 1)} of ${file}`;
  });
  readonly compared: Query<Pairing, Compared>;
  readonly figures: Query<Pairing, Figures>;
  /** The values of the probed pixel in the picture, in the reference, and their difference. */
  readonly probed: Query<unknown, Record<Side, Labels>>;
  readonly #bench: Bench;

  constructor(bench: Bench) {
    this.#bench = bench;
    const pairing = () => this.pairing.value;
    this.compared = bench.query(pairing, (asked) => bench.service.compare(asked));
    this.figures = bench.query(pairing, (asked) => bench.service.figures(asked));
    this.probed = bench.query(
      () => {
        const [asked, place] = [pairing(), this.compared.answer.value?.place];
        const pixel = bench.model.value?.probe.pixel.value;
        return asked && place && pixel && { asked, place, pixel };
      },
      ({ asked, place, pixel }) => this.#probe(asked, place, pixel),
    );
    bench.query(
      () => (this.chosen.value === "previous" ? bench.subject.value : undefined),
      (subject) => bench.service.hold(subject),
    );
  }

  choose(chosen: Chosen | undefined): void {
    batch(() => {
      [this.chosen.value, this.byOrigin.value] = [chosen, undefined];
      this.#bench.preferences.hasComparison.value = true;
    });
  }

  chooseFile(file: File): void {
    this.choose({ name: file.name, content: file });
  }

  /** That very frame stays the reference, whatever is shown next. */
  chooseStill(still: Still | undefined): void {
    batch(() => {
      this.choose(still ?? this.chosen.value);
      this.show("picture");
    });
  }

  show(mode: Mode): void {
    this.wantedMode.value = mode;
  }

  /** Goes to a mode, or from it back to the picture. */
  toggle(mode: Mode): void {
    batch(() => {
      this.show(this.wantedMode.value === mode ? "picture" : mode);
      this.#bench.preferences.hasComparison.value = true;
    });
  }

  forget(): void {
    [this.chosen.value, this.wantedMode.value] = [undefined, "picture"];
  }

  async #probe(pairing: Pairing, place: Point, pixel: Point): Promise<Record<Side, Labels>> {
    const at = (side: Side, { x, y }: Point) =>
      this.#bench.service.labels({ ...pairing, side }, { x, y, width: 1, height: 1 });
    const [picture, reference, difference] = await Promise.all([
      at("picture", pixel),
      at("reference", { x: pixel.x - place.x, y: pixel.y - place.y }),
      at("difference", pixel),
    ]);
    return { picture, reference, difference };
  }
}
