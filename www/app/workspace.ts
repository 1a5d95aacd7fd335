// Joins the features: what is open, which file is on show, and what follows when files come or go.

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { SubfontSearch } from "../engine/font/subfont-search.ts";
import type { OpenFile, SavedPng } from "../engine/open-file.ts";
import { isDamage } from "../shared/problem.ts";
import type { WebImageType } from "../shared/web-image.ts";
import { counted } from "../shared/wording.ts";
import { AnalysisLoader } from "./analysis/loader.ts";
import {
  type Entry,
  type IncomingFile,
  identityOf,
  isFirstVersion,
  isKnown,
  isLost,
} from "./files/entry.ts";
import { FileSet } from "./files/file-set.ts";
import { Intake } from "./files/intake.ts";
import type { FileService } from "./files/service.ts";
import { SubfontLibrary } from "./fonts/library.ts";
import type { Gallery } from "./gallery/gallery.tsx";
import { Listing } from "./gallery/listing.ts";
import { lazyImport } from "./kit/lazy-import.ts";
import { Status } from "./kit/status.ts";
import { Remote } from "./rpc/remote.ts";
import { SaveAs } from "./saving/save-as.ts";
import type { Viewer, ViewerModel } from "./viewer/index.ts";
import { Preferences } from "./viewer/preferences.ts";

/** Ending a worker frees its pixels at once, so one that has had a picture this large is replaced. */
const MAX_PIXELS_IN_KEPT_WORKER = 4 << 20;

/** The code that shows files, which is loaded with the first of them. */
interface Screens {
  Gallery: typeof Gallery;
  Viewer: typeof Viewer;
  ViewerModel: typeof ViewerModel;
  linkedViews: typeof import("./address/view.ts");
}

export class Workspace {
  readonly status = new Status();
  readonly preferences = new Preferences();
  readonly files = new FileSet();
  readonly listing = new Listing(this.files);
  readonly subfonts = new SubfontLibrary(this.files);
  readonly screens = signal<Screens>();
  /** The file on show. */
  readonly current = signal<{ entry: Entry; model: ViewerModel }>();
  readonly analysis = new AnalysisLoader(this);
  readonly saveAs = new SaveAs(this.status);
  readonly intake = new Intake(this.files, this.status, {
    viewerWorker: () => this.#worker,
    loadScreens: () => this.#loadScreens(),
    isShownWhole: (entry) => this.#isShownWhole(entry),
    takeWebImage: (file, type) => this.#takeWebImage(file, type),
    onFirstAccepted: (files, entries) => this.#reveal(files, entries),
    onAllAccepted: (entries) => {
      this.#showMainFile(entries);
      this.#announceAdded(entries);
    },
  });

  /** Whether the user has gone back to the first screen. The files stay open, so that Forward can show them. */
  readonly isAtStart = signal(false);
  /** Whether a file or the gallery is on show, and not the first screen. */
  readonly hasFiles = computed(() => !this.isAtStart.value && this.files.all.value.length > 0);
  readonly hasGallery = computed(() => this.hasFiles.value && this.files.all.value.length > 1);
  /** The worker of the file on show. */
  #worker = new Remote();

  constructor() {
    effect(() => {
      const entries = this.files.all.value;
      const isAtStart = this.isAtStart.value;
      untracked(() => (isAtStart ? this.show() : this.#syncCurrent(entries)));
    });
  }

  /** Starts to load the decoders and the screens, so that they come beside a download and not after it. */
  prepare(): void {
    const loading = this.#worker.service<FileService>("files").recognise([new Blob()]);
    void Promise.allSettled([loading, this.#loadScreens()]);
  }

  /** With no entry, goes back to the gallery. */
  show(entry?: Entry): void {
    if (entry?.id === this.current.value?.entry.id) return;
    batch(() => {
      this.#closeCurrent();
      const screens = this.screens.value;
      if (!entry || !screens || this.isAtStart.value) return;
      const file = this.#worker.service<OpenFile>("viewer");
      const model = new screens.ViewerModel(entry, file, this.preferences);
      this.listing.selectedId.value = entry.id;
      this.current.value = { entry, model };
      void model.open();
    });
  }

  /** Shows another of the files that the gallery lists. Past either end, it goes round. */
  step(by: number): void {
    const matches = this.listing.matches.value;
    const entry = this.current.value?.entry;
    if (entry && matches.length > 0)
      this.show(matches.at((this.listing.indexOf(entry.id) + by) % matches.length));
  }

  /** The picture on show, if any. Its PNG is finished even if the file is closed meanwhile. */
  png(keep: boolean): Promise<SavedPng> | undefined {
    const model = this.current.value?.model;
    const shown = model?.shown.value;
    return shown && this.#worker.finishing(model.file.png(shown.id, keep));
  }

  /** If the file is on show, the next takes its place. Closing the last known file closes the skipped ones too. */
  close(entry: Entry): void {
    const isLast = this.files.known.value.every(({ id }) => id === entry.id);
    if (isLast && !this.intake.expectsFiles.value) {
      this.closeAll();
      return;
    }
    const matches = this.listing.matches.value;
    const index = this.listing.indexOf(entry.id);
    const next = matches[index + 1] ?? matches[index - 1];
    batch(() => {
      this.files.remove(entry);
      if (this.current.value?.entry.id === entry.id) this.show(next);
      else this.listing.selectedId.value = next?.id;
    });
    entry.arrival?.cancel?.();
  }

  /** Goes back to the empty page. */
  closeAll(): void {
    batch(() => {
      this.#closeCurrent();
      this.intake.closeAll();
      this.isAtStart.value = false;
      this.listing.reset();
      this.preferences.forgetFiles();
      this.analysis.loaded.value?.forget();
    });
  }

  async #loadScreens(): Promise<void> {
    const [{ Viewer, ViewerModel }, { Gallery }, linkedViews] = await Promise.all([
      lazyImport("the viewer", import("./viewer/index.ts")),
      lazyImport("the viewer", import("./gallery/gallery.tsx")),
      lazyImport("the viewer", import("./address/view.ts")),
    ]);
    this.screens.value ??= { Gallery, Viewer, ViewerModel, linkedViews };
  }

  #isShownWhole({ id }: Entry): boolean {
    const { entry, model } = this.current.value ?? {};
    return (
      entry?.id === id && !model?.problem.value && !model?.outline.value?.warnings.some(isDamage)
    );
  }

  /** Keeps the latest version of the file on show. A file that is the only one is always on show. */
  #syncCurrent(entries: readonly Entry[]): void {
    const current = this.current.value;
    const entry = current && this.files.latest(current.entry);
    if (!current || !entry) {
      this.show(entries.length === 1 ? entries[0] : undefined);
    } else if (entry !== current.entry) {
      this.current.value = { ...current, entry };
      if (entry.version !== current.entry.version) void current.model.showVersion(entry);
    }
  }

  /** Brings the `files` that the user has just opened into view. The first of them are `entries`. */
  #reveal(files: IncomingFile[], entries: Entry[]): void {
    const shown = this.current.value?.entry;
    const identity = shown && identityOf(shown);
    const isReplaced =
      identity !== undefined && files.some((file) => identityOf(file) === identity);
    if (files.every(isLost)) return;
    this.saveAs.close();
    if (isReplaced || this.#completesFont(files)) return;
    // A lone file that is of no known kind is not worth a gallery.
    const wasAlone = this.files.all.value.length === entries.length + 1;
    if (shown && !shown.kind && wasAlone) this.files.remove(shown);
    // No filter may hide what has just come.
    this.listing.reset();
    this.show(files.length === 1 ? entries[0] : undefined);
  }

  /** Shows the one file that the user must mean: the only known one, or a font among its subfonts. */
  #showMainFile(entries: Entry[]): void {
    if (this.listing.selectedId.value !== undefined || this.current.value) return;
    const known = entries.filter(isKnown);
    const others = known.filter(({ kind }) => kind.format !== "plan9");
    if (known.length === 1) this.show(known[0]);
    else if (others.length === 1 && others[0]?.kind.format === "plan9-font") this.show(others[0]);
  }

  /** Files that join a gallery go at its end, so the first of them is selected, which scrolls to it. */
  #announceAdded(entries: Entry[]): void {
    const added = entries.filter(isKnown).filter(isFirstVersion);
    const hadFiles = this.files.all.value.length > entries.length;
    if (this.current.value || !this.hasGallery.value || !hadFiles || added.length === 0) return;
    this.listing.selectedId.value ??= added[0]?.id;
    this.status.say({ text: `Added ${counted(added.length, "file")} at the end of the list.` });
  }

  /** Whether the files are subfonts that the font on show lacks, and no other font. */
  #completesFont(files: IncomingFile[]): boolean {
    const current = this.current.value;
    const ranges = current?.model.outline.value?.font?.ranges;
    if (!ranges || files.some(({ path }) => path.endsWith(".font"))) return false;
    const paths = new Set(files.map(({ path }) => path));
    const given = new SubfontSearch(files);
    const others = new SubfontSearch(this.files.all.value.filter(({ path }) => !paths.has(path)));
    const { path } = current.entry;
    return ranges.some(({ name }) => given.find(path, name) && !others.find(path, name));
  }

  /** Uses a web image as the reference while Compare is open, and otherwise opens Save as. */
  #takeWebImage(file: File, type: WebImageType): void {
    const model = this.current.value?.model;
    this.saveAs.close();
    if (model?.shown.value && this.preferences.hasComparison.value) {
      void this.analysis.use(({ comparison }) => comparison.chooseFile(file));
      return;
    }
    model?.player.pause();
    this.saveAs.openWebImage(file, type);
  }

  #closeCurrent(): void {
    const model = this.current.value?.model;
    if (!model) return;
    const { width = 0, height = 0 } = model.shown.value ?? {};
    model.close();
    this.current.value = undefined;
    if (this.#worker.pending > 0 || width * height > MAX_PIXELS_IN_KEPT_WORKER) {
      this.#worker.retire();
      this.#worker = new Remote();
    }
  }
}
