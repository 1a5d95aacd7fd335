import { batch, computed, signal } from "@preact/signals";
import { isNamedAsFont, SubfontSearch } from "../engine/font/subfont-search.ts";
import type { SubfontFinder } from "../engine/font/typeface.ts";
import type { SavedPng } from "../engine/open-file.ts";
import type { Format } from "../lib/index.ts";
import { type Entry, isSameFile } from "../shared/entry.ts";
import { type WebImageType, webImageTypeOf } from "../shared/web-image.ts";
import { counted } from "../shared/wording.ts";
import { AnalysisLoader } from "./analysis/loader.ts";
import { withArchivesOpened } from "./archives/open.ts";
import type { FileSet } from "./files/file-set.ts";
import { offerToKeep } from "./files/namesakes.ts";
import { lazyImport } from "./kit/lazy-import.ts";
import { Status, type Task } from "./kit/status.ts";
import { Remote } from "./rpc/remote.ts";
import { SaveAs } from "./saving/save-as.ts";
import { Preferences } from "./viewer/preferences.ts";
import type { ViewerModel } from "./viewer/viewer-model.ts";

/** Ending a worker frees its pixels at once, so one that has had a picture this large is replaced. */
const MOST_PIXELS_IN_KEPT_WORKER = 4 << 20;

type Screens = typeof import("./screens.ts");

/** What is open: some files, and perhaps one of them on show. */
export class Workspace {
  readonly status = new Status();
  readonly preferences = new Preferences();
  /** They are there whenever a file is open. */
  readonly screens = signal<Screens>();
  readonly fileSet = signal<FileSet>();
  readonly current = signal<{ entry: Entry; model: ViewerModel }>();
  readonly hasGallery = computed(() => (this.fileSet.value?.all.value.length ?? 0) > 1);
  readonly findSubfont = computed((): SubfontFinder => {
    const [fileSet, current] = [this.fileSet.value, this.current.value];
    return fileSet && current ? fileSet.subfontFinder(current.entry) : () => undefined;
  });
  readonly analysis = new AnalysisLoader(
    {
      model: computed(() => this.current.value?.model),
      fileSet: this.fileSet,
      preferences: this.preferences,
    },
    this.status,
  );
  readonly saveAs = new SaveAs(this.status);
  #reader = new Remote("file");
  #receiving: Task | undefined;

  /** Starts to load the decoders, so that they come beside a download and not after it. */
  prepare(): void {
    this.formatOf(new Blob()).catch(() => {});
  }

  formatOf(file: Blob): Promise<Format | undefined> {
    return this.#reader.service.formatOf(file);
  }

  /**
   * Adds what `gather` gives to the open files, unless something else is opened in the meantime. The
   * task's signal then aborts when all files are closed.
   */
  receive(label: string, gather: (task: Task) => Promise<Entry[]>): void {
    this.#receiving?.stop.abort();
    this.status.message.value = undefined;
    this.#receiving = this.status.run(label, async (task) => {
      const [gathered, screens] = await Promise.all([
        gather(task).then((found) => this.#preparedFor(found)),
        lazyImport("the viewer", import("./screens.ts")),
      ]);
      const entries = await withArchivesOpened(
        gathered,
        task,
        this.status,
        this.fileSet.value !== undefined,
      );
      const [first] = entries;
      const type = first && entries.length === 1 ? await webImageTypeOf(first.file) : undefined;
      task.stop.signal.throwIfAborted();
      if (!first) throw new Error("there are no files in that");
      this.saveAs.close();
      if (type) return this.#takeWebImage(first.file, type);
      this.screens.value = screens;
      void this.#open(entries, screens);
      this.#receiving = undefined;
      this.fileSet.value?.closing.addEventListener("abort", () => task.stop.abort());
    });
  }

  /** Adds files to those that `task` has brought, if they are still open. */
  async add(entries: Entry[], task: Task): Promise<void> {
    const added = await withArchivesOpened(entries, task, this.status, true);
    await task.done;
    const fileSet = this.fileSet.value;
    if (!fileSet || task.stop.signal.aborted) return;
    fileSet.add(added);
    this.#awaitArrivals(fileSet, added);
    await fileSet.sort();
  }

  /** With no entry, goes back to the gallery. */
  show(entry?: Entry): void {
    if (entry === this.current.value?.entry) return;
    batch(() => {
      this.#closeCurrent();
      const [fileSet, screens] = [this.fileSet.value, this.screens.value];
      if (!entry || !fileSet || !screens) return;
      const model = new screens.ViewerModel(
        entry.file.name,
        entry.arrival ?? entry.file,
        this.#reader.service,
        this.preferences,
      );
      [fileSet.selected.value, this.current.value] = [entry, { entry, model }];
      void model.open();
    });
  }

  /** Shows another of the files that the gallery lists. Past either end, it goes round. */
  step(by: number): void {
    const matches: Entry[] = this.fileSet.value?.matches.value ?? [];
    const entry = this.current.value?.entry;
    if (entry && matches.length > 0)
      this.show(matches.at((matches.indexOf(entry) + by) % matches.length));
  }

  /** The picture on show, if any. Its PNG is finished even if the file is closed meanwhile. */
  png(keep: boolean): Promise<SavedPng> | undefined {
    const shown = this.current.value?.model.shown.value;
    return shown && this.#reader.finishing(this.#reader.service.png(shown.id, keep));
  }

  /** If it is on show, the next file takes its place. Those set aside go with the last known one. */
  close(entry: Entry): void {
    const fileSet = this.fileSet.value;
    const others = fileSet?.all.value.filter((other) => other !== entry) ?? [];
    const aside = new Set(fileSet?.setAside.value);
    if (!fileSet || others.every((other) => aside.has(other))) {
      this.clear();
      return;
    }
    const matches: Entry[] = fileSet.matches.value;
    const place = matches.indexOf(entry);
    const next = matches[place + 1] ?? matches[place - 1];
    entry.arrival?.cancel?.();
    batch(() => {
      fileSet.remove(entry);
      if (others.length === 1) this.show(others[0]);
      else if (this.current.value?.entry === entry) this.show(next);
      else fileSet.selected.value = next;
    });
  }

  /** Back to the empty page. */
  clear(): void {
    this.#receiving?.stop.abort();
    batch(() => {
      this.#closeCurrent();
      this.fileSet.value?.close();
      this.fileSet.value = undefined;
      this.preferences.forgetFiles();
      this.analysis.loaded.value?.forget();
    });
  }

  /** A lone file will be shown, so the decoders can load beside the viewer's own code. */
  #preparedFor(entries: Entry[]): Entry[] {
    if (entries.length === 1 && !this.screens.value) this.prepare();
    return entries;
  }

  async #open(entries: Entry[], screens: Screens): Promise<void> {
    const staysOnFont = this.#completesFont(entries);
    const fileSet = this.fileSet.value ?? new screens.FileSet((all) => this.#tellUnreadable(all));
    const { entry: old, model } = this.current.value ?? {};
    const newer = old && entries.find((entry) => isSameFile(entry, old));
    // A lone file that is of no known kind is not worth a gallery.
    const isJunk = !this.hasGallery.value && model?.failure.value && !model.format.value;
    batch(() => {
      this.fileSet.value = fileSet;
      if (old && isJunk) fileSet.remove(old);
      void offerToKeep(fileSet.add(entries), fileSet, this.status);
      if (newer && model) {
        [fileSet.selected.value, this.current.value] = [newer, { entry: newer, model }];
        void model.reload(newer.file);
      } else if (!staysOnFont) {
        // No filter may hide what has just come.
        fileSet.listAll();
        this.show(entries.length === 1 ? entries[0] : undefined);
      }
    });
    this.#awaitArrivals(fileSet, entries);
    if (!this.hasGallery.value) return;

    try {
      await fileSet.sort();
    } catch (error) {
      if (fileSet === this.fileSet.value) this.status.fail(error);
    }
    const isUntouched = fileSet === this.fileSet.value && !fileSet.selected.value;
    const principal = isUntouched && principalOf(entries);
    if (principal) this.show(principal);
  }

  /** It is the reference, if one is being asked for. */
  #takeWebImage(file: File, type: WebImageType): void {
    const model = this.current.value?.model;
    if (model?.shown.value && this.preferences.hasComparison.value) {
      void this.analysis.use(({ comparison }) => comparison.chooseFile(file));
      return;
    }
    model?.player.pause();
    this.saveAs.openWebImage(file, type);
  }

  #tellUnreadable([first, ...others]: Entry[]): void {
    const more = others.length > 0 ? ` and ${counted(others.length, "other")}` : "";
    this.status.say({ text: `${first?.path}${more}: ${first?.failure}.`, isLasting: true });
  }

  #awaitArrivals(fileSet: FileSet, entries: Entry[]): void {
    for (const entry of entries) {
      const { arrival, file } = entry;
      void arrival?.ends().then(() => {
        if (fileSet.closing.aborted || !fileSet.all.value.includes(entry)) return;
        if (arrival.failure) this.status.fail(new Error(arrival.failure));
        fileSet.replace(entry, arrival.toFile(file.name)).catch(() => {});
      });
    }
  }

  /** Whether the entries are subfonts that the font on show lacks, and no other font. */
  #completesFont(entries: Entry[]): boolean {
    const current = this.current.value;
    const ranges = current?.model.outline.value?.font?.ranges;
    if (!ranges || entries.some(isNamedAsFont)) return false;
    const search = new SubfontSearch(entries);
    return ranges.some(
      ({ name }) => !this.findSubfont.value(name) && search.find(current.entry.path, name),
    );
  }

  #closeCurrent(): void {
    const model = this.current.value?.model;
    if (!model) return;
    const { width = 0, height = 0 } = model.shown.value ?? {};
    model.close();
    this.current.value = undefined;
    if (this.#reader.pending > 0 || width * height > MOST_PIXELS_IN_KEPT_WORKER) {
      this.#reader.retire();
      this.#reader = new Remote("file");
    }
  }
}

/** The one file that the user must mean: the only known one, or a font among its subfonts. */
function principalOf(entries: (Entry & { format?: Format })[]): Entry | undefined {
  const known = entries.filter(({ format }) => format);
  const fonts = known.filter(({ format }) => format === "plan9-font");
  const isFontWithSubfonts =
    fonts.length === 1 &&
    known.every(({ format }) => format === "plan9" || format === "plan9-font");
  return known.length === 1 ? known[0] : isFontWithSubfonts ? fonts[0] : undefined;
}
