// Connects the viewer's features. Decides which file is displayed, including after files are
// opened, replaced or closed.

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { SubfontSearch } from "../engine/font/subfont-search.ts";
import type { OpenFile, SavedPng } from "../engine/open-file.ts";
import { isDamage } from "../shared/problem.ts";
import type { WebImageType } from "../shared/web-image.ts";
import { counted } from "../shared/wording.ts";
import { AnalysisLoader } from "./analysis/loader.ts";
import {
  type Entry,
  hasFailedEntirely,
  type IncomingFile,
  identityOf,
  isFirstVersion,
  isKnown,
} from "./files/entry.ts";
import { FileSet } from "./files/file-set.ts";
import { Intake } from "./files/intake.ts";
import type { FileService } from "./files/service.ts";
import { SubfontLibrary } from "./fonts/library.ts";
import type { Gallery } from "./gallery/gallery.tsx";
import { GalleryListing } from "./gallery/listing.ts";
import { lazyImport } from "./kit/lazy-import.ts";
import { Status } from "./kit/status.ts";
import { Remote } from "./rpc/remote.ts";
import { SaveAs } from "./saving/save-as.ts";
import type { Viewer, ViewerModel } from "./viewer/index.ts";
import { Preferences } from "./viewer/preferences.ts";

/**
 * After displaying a picture with more pixels than this, the viewer replaces its worker, because
 * terminating a worker frees its memory at once.
 */
const MAX_PIXELS_IN_KEPT_WORKER = 4 << 20;

/** The gallery's and the viewer's code, which is loaded when the first file is opened. */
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
  readonly listing = new GalleryListing(this.files);
  readonly subfonts = new SubfontLibrary(this.files);
  readonly screens = signal<Screens>();
  /** The displayed file. Undefined on the welcome screen and in the gallery. */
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

  /**
   * Whether the user has gone back to the welcome screen. The files stay open, so that the
   * browser's Forward button can show them again.
   */
  readonly isAtStart = signal(false);
  /** Whether a file or the gallery is displayed, rather than the welcome screen. */
  readonly hasFiles = computed(() => !this.isAtStart.value && this.files.all.value.length > 0);
  readonly hasGallery = computed(() => this.hasFiles.value && this.files.all.value.length > 1);
  /** The worker that decodes the displayed file. */
  #worker = new Remote();

  constructor() {
    effect(() => {
      const entries = this.files.all.value;
      const isAtStart = this.isAtStart.value;
      untracked(() => (isAtStart ? this.show() : this.#syncCurrent(entries)));
    });
  }

  /** Preloads the decoders and the gallery's and viewer's code, in parallel with a download. */
  prepare(): void {
    const loading = this.#worker.service<FileService>("files").recognise([new Blob()]);
    void Promise.allSettled([loading, this.#loadScreens()]);
  }

  /** Displays `entry`. Without an entry, returns to the gallery. */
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

  /** Moves `by` places through the files that the gallery lists, wrapping around at the ends. */
  step(by: number): void {
    const matches = this.listing.matches.value;
    const entry = this.current.value?.entry;
    if (entry && matches.length > 0)
      this.show(matches.at((this.listing.indexOf(entry.id) + by) % matches.length));
  }

  /**
   * Encodes the displayed picture, if there is one, as a PNG. Closing the file does not cancel the
   * encoding.
   */
  png(keep: boolean): Promise<SavedPng> | undefined {
    const model = this.current.value?.model;
    const shown = model?.shown.value;
    return shown && this.#worker.keepAliveFor(model.file.png(shown.id, keep));
  }

  /**
   * Closes a file. If it was displayed, the next file takes its place. Closing the last recognised
   * file also closes all the unrecognised ("skipped") files.
   */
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

  /** Closes all files, and returns to the welcome screen. */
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

  /**
   * Updates `current` after the open files have changed, so that it has the latest version of the
   * displayed file. If only one file is open, displays that file.
   */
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

  /**
   * Displays the file that the user has just opened, or the gallery if there are several `files`.
   * `entries` holds the entries that have been added for `files` so far.
   */
  #reveal(files: IncomingFile[], entries: Entry[]): void {
    const shown = this.current.value?.entry;
    const identity = shown && identityOf(shown);
    const isReplaced =
      identity !== undefined && files.some((file) => identityOf(file) === identity);
    if (files.every(hasFailedEntirely)) return;
    this.saveAs.close();
    if (isReplaced || this.#completesFont(files)) return;
    // If the only open file was in an unknown format, close it rather than start a gallery.
    const wasAlone = this.files.all.value.length === entries.length + 1;
    if (shown && !shown.kind && wasAlone) this.files.remove(shown);
    // Clear the filter, which could hide the new files.
    this.listing.reset();
    this.show(files.length === 1 ? entries[0] : undefined);
  }

  /**
   * Displays the main file among `entries`, if there is one: the only recognised file, or a single
   * font that came with its subfonts.
   */
  #showMainFile(entries: Entry[]): void {
    if (this.listing.selectedId.value !== undefined || this.current.value) return;
    const known = entries.filter(isKnown);
    const others = known.filter(({ kind }) => kind.format !== "plan9");
    if (known.length === 1) this.show(known[0]);
    else if (others.length === 1 && others[0]?.kind.format === "plan9-font") this.show(others[0]);
  }

  /**
   * Tells the user about files that were added to an existing gallery. They go at the gallery's
   * end, so this selects the first new file, which scrolls it into view.
   */
  #announceAdded(entries: Entry[]): void {
    const added = entries.filter(isKnown).filter(isFirstVersion);
    const hadFiles = this.files.all.value.length > entries.length;
    if (this.current.value || !this.hasGallery.value || !hadFiles || added.length === 0) return;
    this.listing.selectedId.value ??= added[0]?.id;
    this.status.say({ text: `Added ${counted(added.length, "file")} at the end of the list.` });
  }

  /** Whether `files` include a subfont that the displayed font lacks, but no `.font` file. */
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

  /**
   * Uses a web image as the reference if the Compare panel is on, and otherwise opens "Save as".
   */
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

  /**
   * Closes the displayed file's model. Replaces the worker if it is busy, or holds a large picture.
   */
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
