// Turns a batch of files from any `FileSource` into `Entry` objects in the set of open files.

import { batch, signal } from "@preact/signals";
import pLimit from "p-limit";
import pMap, { pMapIterable } from "p-map";
import type { Arrival } from "../../shared/arrival.ts";
import { comparePaths } from "../../shared/names.ts";
import { webImageTypeOf } from "../../shared/web-image.ts";
import type { Status } from "../kit/status.ts";
import { POOL_CONCURRENCY } from "../rpc/pool.ts";
import {
  type Entry,
  hasFailedEntirely,
  type IncomingFile,
  isUnreadable,
  type RecognisedFile,
} from "./entry.ts";
import type { FileSet } from "./file-set.ts";
import { heldBackMessage, replacedMessage, reportFailures } from "./messages.ts";
import type { IntakeHost, Opening } from "./opening.ts";
import { recognise } from "./recognise.ts";
import { withArchivesUnpacked } from "./unpack.ts";
import { decideReplacement, type FilePlacement, olderVersions } from "./versions.ts";

/** The number of files that are recognised in one worker call, and then added together. */
const CHUNK_LENGTH = 100;
/** Chunks run concurrently, since most of their time is spent waiting for the browser's reads. */
const CHUNK_CONCURRENCY = 4;
const CANCELLED = { message: "opening was cancelled" };

/** Accepts batches of files. No other code adds to the open files, or replaces one. */
export class Acceptor {
  /** The number of files that are being accepted, and are not yet among the open files. */
  readonly pending = signal(0);
  readonly #files: FileSet;
  readonly #status: Status;
  readonly #host: IntakeHost;
  readonly #reopenReplaced: (files: IncomingFile[]) => void;
  /** Batches are added one at a time, so that each sees the files of the earlier batches. */
  readonly #batchQueue = pLimit(1);
  /**
   * The path of the first file, if it was opened by itself in an empty viewer. If that file is an
   * archive, its members' paths are not prefixed with the archive's name.
   */
  #lonePath: string | undefined;
  #latestVersion = 0;

  /** `reopenReplaced` opens the replaced files again, if the user chooses "Keep both". */
  constructor(
    files: FileSet,
    status: Status,
    host: IntakeHost,
    reopenReplaced: (files: IncomingFile[]) => void,
  ) {
    this.#files = files;
    this.#status = status;
    this.#host = host;
    this.#reopenReplaced = reopenReplaced;
  }

  /** Opens archives, recognises formats, and adds each file or replaces its older version. */
  async accept(incoming: IncomingFile[], opening: Opening): Promise<void> {
    const { task, givenPaths } = opening;
    const isFirst = givenPaths.size === 0;
    if (isFirst) task.signal.throwIfAborted();
    const { files: unpacked, archivePaths } = await this.#unpack(incoming, task.signal);
    const paths = new Set(unpacked.map(({ path }) => path));
    const given = [...opening.unlisted.filter(({ path }) => !paths.has(path)), ...unpacked];
    opening.unlisted = [];
    if (isFirst && (await this.#handleWithoutListing(given, opening))) {
      opening.unlisted = given;
      return;
    }
    for (const path of archivePaths) this.#removeArchivePlaceholder(path, opening);

    // A source that watches for changes may send a file again after the user has closed it. Leave
    // such files out.
    const openPaths = opening.openPaths();
    const files = given
      .filter(({ path }) => !givenPaths.has(path) || openPaths.has(path))
      .sort((one, other) => comparePaths(one.path, other.path));
    const mayChangeView = () => isFirst && opening.isLatest();
    this.pending.value += files.length;
    const entries = await this.#batchQueue(() => this.#join(files, opening, mayChangeView));
    for (const { path } of entries) givenPaths.add(path);
    if (mayChangeView()) this.#host.onAllAccepted(entries);
  }

  #unpack(incoming: IncomingFile[], signal: AbortSignal): ReturnType<typeof withArchivesUnpacked> {
    if (this.#files.all.value.length === 0)
      this.#lonePath = incoming.length === 1 ? incoming[0]?.path : undefined;
    const prefixOf = (path: string) => (path === this.#lonePath ? "" : `${path}/`);
    return withArchivesUnpacked(incoming, prefixOf, signal);
  }

  /**
   * Removes the placeholder entry that reported the unreadable part of an archive's earlier
   * version.
   */
  #removeArchivePlaceholder(archivePath: string, opening: Opening): void {
    const outdated = this.#files.skipped.value.find(({ path }) => path === archivePath);
    if (outdated) this.#files.remove(outdated);
    opening.givenPaths.delete(archivePath);
  }

  /**
   * Handles a source's first batch without adding it to the open files, and returns true, if:
   *
   * - the batch is a single web image; or
   * - no file is open, and none of the batch's files could be read.
   */
  async #handleWithoutListing(files: IncomingFile[], opening: Opening): Promise<boolean> {
    const [first] = files;
    const webImageType = first && files.length === 1 && (await webImageTypeOf(first.file));
    opening.task.signal.throwIfAborted();
    if (!first) throw new Error("no files were found");
    if (webImageType) {
      this.#host.takeWebImage(first.file, webImageType);
      return true;
    }
    const isPageEmpty = () => this.#files.all.value.length === 0;
    if (!isPageEmpty() || !files.every(hasFailedEntirely)) return false;
    const isRecent = opening.messageLifetime();
    reportFailures(this.#status, files, () => isPageEmpty() && isRecent());
    return true;
  }

  /**
   * Adds the files a chunk at a time, so that a large gallery appears before all its files have
   * been recognised.
   */
  async #join(
    files: IncomingFile[],
    opening: Opening,
    mayChangeView: () => boolean,
  ): Promise<Entry[]> {
    const placements: FilePlacement[] = [];
    const entries: Entry[] = [];
    try {
      for await (const placed of this.#placeInChunks(files, opening)) {
        opening.closing.throwIfAborted();
        batch(() => {
          entries.push(...this.#commit(placed, opening));
          this.pending.value -= placed.length;
          if (placements.length === 0 && mayChangeView())
            this.#host.onFirstAccepted(files, entries);
          placements.push(...placed);
        });
      }
    } finally {
      this.pending.value -= files.length - placements.length;
    }
    this.#reportReplacements(placements, opening);
    reportFailures(this.#status, entries.filter(isUnreadable), (entry) => this.#files.has(entry));
    return entries;
  }

  /** Recognises each file, and decides whether it replaces its older version, if it has one. */
  #placeInChunks(files: IncomingFile[], { task }: Opening): AsyncIterable<FilePlacement[]> {
    const olderEntries = olderVersions(files, this.#files.all.value);
    const placeChunk = async (start: number) => {
      const chunk = files.slice(start, start + CHUNK_LENGTH);
      const worker = files.length === 1 ? this.#host.viewerWorker() : this.#files.pool.leastBusy();
      const isCancelled = task.signal.aborted;
      const [recognised] = await Promise.all([
        isCancelled
          ? chunk.map((file) => ({ ...file, failure: file.failure ?? CANCELLED }))
          : recognise(chunk, worker),
        this.#host.loadScreens(),
      ]);
      const place = (
        newer: RecognisedFile,
        index: number,
      ): FilePlacement | Promise<FilePlacement> => {
        const older = olderEntries[start + index];
        if (!older) return { newer };
        if (isCancelled) return { newer, older, keepsOlder: "cancelled" };
        return decideReplacement(this.#files, newer, older, this.#host.isShownWhole(older));
      };
      return pMap(recognised, place, { concurrency: POOL_CONCURRENCY });
    };
    const starts = [...files.keys()].filter((index) => index % CHUNK_LENGTH === 0);
    return pMapIterable(starts, placeChunk, { concurrency: CHUNK_CONCURRENCY });
  }

  /** Applies the placements to the open files. Returns each file's entry, new or kept. */
  #commit(placements: FilePlacement[], opening: Opening): Entry[] {
    const entries = placements.flatMap(({ newer, older, previous, keepsOlder }): Entry[] => {
      // The user may have closed the file while its new version was being checked.
      if (older && !this.#files.latest(older)) return [];
      if (older && keepsOlder) return [older];
      const version = ++this.#latestVersion;
      const entry = {
        ...newer,
        id: older?.id ?? version,
        version,
        openingId: opening.id,
        previous,
      };
      if (entry.arrival) void this.#completeWhenArrived(entry, entry.arrival);
      return [entry];
    });
    this.#files.put(entries);
    return entries;
  }

  /**
   * Updates the entry once its download or pipe has ended. Its `version` stays the same, since
   * anything that displays the entry has already read the data from the `Arrival`.
   */
  async #completeWhenArrived(entry: Entry, arrival: Arrival): Promise<void> {
    await arrival.ends();
    const file = arrival.toFile(entry.file.name);
    const arrived = { ...entry, file, arrival: undefined, failure: arrival.failure };
    // Recognise the file again, since only the end of a file distinguishes a subfont from an image.
    const [found] = await recognise([arrived], this.#host.viewerWorker());
    if (!this.#files.has(entry)) return;
    const whole = { ...arrived, kind: found?.kind ?? entry.kind };
    this.#files.put([whole]);
    if (whole.failure) reportFailures(this.#status, [whole], () => this.#files.has(whole));
  }

  #reportReplacements(placements: FilePlacement[], opening: Opening): void {
    const replaced: Entry[] = [];
    for (const placement of placements) {
      const { older, likeness, keepsOlder } = placement;
      if (older && keepsOlder === "damaged") {
        this.#files.withHeldBackVersion.add(older);
        const replace = () => this.#commit([{ ...placement, keepsOlder: undefined }], opening);
        this.#status.say(heldBackMessage(this.#files, older, replace));
      } else if (older?.kind && likeness === "different" && older.openingId !== opening.id) {
        replaced.push(older);
      }
    }
    if (replaced.length > 0)
      this.#status.say(replacedMessage(this.#files, replaced, this.#reopenReplaced));
  }
}
