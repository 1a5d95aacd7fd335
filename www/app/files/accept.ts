// What becomes of a batch of files, whichever source it has come from.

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
  hasContent,
  type IncomingFile,
  isUnreadable,
  type RecognisedFile,
} from "./entry.ts";
import type { FileSet } from "./file-set.ts";
import { heldBackMessage, replacedMessage, reportFailures } from "./messages.ts";
import type { IntakeHost, Opening } from "./opening.ts";
import { recognise } from "./recognise.ts";
import { withArchivesUnpacked } from "./unpack.ts";
import { judge, olderVersions, type Placement } from "./versions.ts";

const CHUNK_LENGTH = 100;
/** Most of a chunk's time is spent waiting for the browser to open files. */
const CHUNKS_AT_ONCE = 4;
const CANCELLED = { message: "opening was cancelled" };

/** The only code that adds to the open files, or replaces one. */
export class Acceptor {
  readonly pending = signal(0);
  readonly #files: FileSet;
  readonly #status: Status;
  readonly #host: IntakeHost;
  readonly #openKept: (files: IncomingFile[]) => void;
  /** Batches join one at a time, so that each sees the files of those before it. */
  readonly #inTurn = pLimit(1);
  /** The archive that was opened alone. Its members' paths do not start with its name. */
  #loneArchive: string | undefined;
  #latestVersion = 0;

  /** `openKept` opens the replaced files again, if the user chooses "Keep both". */
  constructor(
    files: FileSet,
    status: Status,
    host: IntakeHost,
    openKept: (files: IncomingFile[]) => void,
  ) {
    this.#files = files;
    this.#status = status;
    this.#host = host;
    this.#openKept = openKept;
  }

  /** Opens archives, recognises formats, and adds each file or replaces its older version. */
  async accept(incoming: IncomingFile[], opening: Opening): Promise<void> {
    const { task, givenPaths } = opening;
    const isFirst = givenPaths.size === 0;
    if (isFirst) task.signal.throwIfAborted();
    const enter = ({ path }: IncomingFile) =>
      this.#enterArchive(path, incoming.length === 1, opening);
    const unpacked = await withArchivesUnpacked(incoming, enter, task.signal);
    if (isFirst && (await this.#handleWithoutOpening(unpacked, opening))) return;

    // A watcher may report a change in a file that the user has closed.
    const openPaths = opening.openPaths();
    const files = unpacked
      .filter(({ path }) => !givenPaths.has(path) || openPaths.has(path))
      .sort((one, other) => comparePaths(one.path, other.path));
    const hasFocus = () => isFirst && opening.isLatest();
    this.pending.value += files.length;
    const entries = await this.#inTurn(() => this.#join(files, opening, hasFocus));
    for (const { path } of entries) givenPaths.add(path);
    if (hasFocus()) this.#host.onAllAccepted(entries);
  }

  /** Gives the text that the paths of an archive's members start with. */
  #enterArchive(path: string, isAlone: boolean, opening: Opening): string {
    const open = this.#files.all.value;
    if (open.length === 0) this.#loneArchive = isAlone ? path : undefined;
    // The entry that stood for the missing part of an earlier version is out of date.
    const outdated = open.find((entry) => entry.path === path && !entry.kind);
    if (outdated) this.#files.remove(outdated);
    opening.givenPaths.delete(path);
    return path === this.#loneArchive ? "" : `${path}/`;
  }

  /** Deals with a lone web image, or with failures that would be all there is to show. Says whether it has. */
  async #handleWithoutOpening(files: IncomingFile[], opening: Opening): Promise<boolean> {
    const [first] = files;
    const webImageType = first && files.length === 1 && (await webImageTypeOf(first.file));
    opening.task.signal.throwIfAborted();
    if (!first) throw new Error("no files were found");
    if (webImageType) {
      this.#host.takeWebImage(first.file, webImageType);
      return true;
    }
    const isPageEmpty = () => this.#files.all.value.length === 0;
    if (!isPageEmpty() || files.some(hasContent)) return false;
    const isRecent = opening.untilNextOpening();
    reportFailures(this.#status, files, () => isPageEmpty() && isRecent());
    return true;
  }

  /** The files join a chunk at a time, so that a large gallery shows before all are recognised. */
  async #join(files: IncomingFile[], opening: Opening, hasFocus: () => boolean): Promise<Entry[]> {
    const placements: Placement[] = [];
    const entries: Entry[] = [];
    try {
      for await (const placed of this.#placeInChunks(files, opening)) {
        opening.closing.throwIfAborted();
        batch(() => {
          entries.push(...this.#commit(placed, opening));
          this.pending.value -= placed.length;
          if (placements.length === 0 && hasFocus()) this.#host.onFirstAccepted(files, entries);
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

  /** Recognises each file, and judges it against its older version if it has one. */
  #placeInChunks(files: IncomingFile[], { task }: Opening): AsyncIterable<Placement[]> {
    const olders = olderVersions(files, this.#files.all.value);
    const placeChunk = async (start: number) => {
      const chunk = files.slice(start, start + CHUNK_LENGTH);
      const worker = files.length === 1 ? this.#host.viewerWorker() : this.#files.pool.leastBusy();
      const [recognised] = await Promise.all([
        task.signal.aborted
          ? chunk.map((file) => ({ ...file, failure: file.failure ?? CANCELLED }))
          : recognise(chunk, worker),
        this.#host.loadScreens(),
      ]);
      const place = (newer: RecognisedFile, index: number) => {
        const older = olders[start + index];
        return older ? judge(this.#files, newer, older, this.#host.isOnShow(older)) : { newer };
      };
      return pMap(recognised, place, { concurrency: POOL_CONCURRENCY });
    };
    const starts = [...files.keys()].filter((index) => index % CHUNK_LENGTH === 0);
    return pMapIterable(starts, placeChunk, { concurrency: CHUNKS_AT_ONCE });
  }

  /** Gives the entry that stands for each file from now on. */
  #commit(placements: Placement[], opening: Opening): Entry[] {
    const entries = placements.flatMap(({ newer, older, previous, isHeldBack }): Entry[] => {
      // The user may have closed the file while its new version was being checked.
      if (older && !this.#files.latest(older)) return [];
      if (older && isHeldBack) return [older];
      const version = ++this.#latestVersion;
      const entry = { ...newer, id: older?.id ?? version, version, opening: opening.id, previous };
      if (entry.arrival) void this.#completeWhenArrived(entry, entry.arrival);
      return [entry];
    });
    this.#files.put(entries);
    return entries;
  }

  /** The whole file is the same version, since whatever shows the entry has read its arrival. */
  async #completeWhenArrived(entry: Entry, arrival: Arrival): Promise<void> {
    await arrival.ends();
    const file = arrival.toFile(entry.file.name);
    const arrived = { ...entry, file, arrival: undefined, failure: arrival.failure };
    // Only its end tells a subfont from an image.
    const [found] = await recognise([arrived], this.#host.viewerWorker());
    if (!this.#files.has(entry)) return;
    const whole = { ...arrived, kind: found?.kind ?? entry.kind };
    this.#files.put([whole]);
    if (whole.failure) reportFailures(this.#status, [whole], () => this.#files.has(whole));
  }

  #reportReplacements(placements: Placement[], opening: Opening): void {
    const namesakes: Entry[] = [];
    for (const placement of placements) {
      const { older, likeness, isHeldBack } = placement;
      if (older && isHeldBack) {
        const replace = () => this.#commit([{ ...placement, isHeldBack: false }], opening);
        this.#status.say(heldBackMessage(this.#files, older, replace));
      } else if (older?.kind && likeness === "different" && older.opening !== opening.id) {
        namesakes.push(older);
      }
    }
    if (namesakes.length > 0)
      this.#status.say(replacedMessage(this.#files, namesakes, this.#openKept));
  }
}
