// The files of `pixelrelic view`: those that there are, and then those that come or change.

import { Arrival } from "../../shared/arrival.ts";
import type { Entry } from "../../shared/entry.ts";
import type { Opening, Part } from "../../shared/handover.ts";
import { throttled } from "../../shared/throttled.ts";
import { sentence, visible } from "../../shared/wording.ts";
import { reload } from "../files/replacing.ts";
import { LineReader } from "../kit/byte-reader.ts";
import type { Task } from "../kit/status.ts";
import type { Workspace } from "../workspace.ts";
import { earlyEntry, entryOf } from "./arriving.ts";
import { request, tellFailures } from "./download.ts";

/** Files that come this close together are opened together. */
const BATCH_MS = 500;
const WAITING = "Waiting for a file";
const ENDED = "the command has ended, so nothing more will arrive";

interface HandedFile {
  /** The version that is on its way, if one is. */
  arrival?: Arrival;
  isFirstVersion?: boolean;
  /** None if no version could be read. */
  entry?: Promise<Entry | undefined>;
}

export class Handover {
  readonly #workspace: Workspace;
  readonly #task: Task;
  readonly #files = new Map<number, HandedFile>();
  readonly #failures: string[] = [];
  readonly #batch: Entry[] = [];
  readonly #openSoon = throttled(() => this.#open(), BATCH_MS);
  #opening: Opening = { count: 0, isWatching: false };
  /** How many of the first files have come, or failed. */
  #settled = 0;
  #hideRest = () => {};
  #adding: Promise<void> = Promise.resolve();
  #giveFirst: ((entries: Entry[]) => void) | undefined;

  constructor(workspace: Workspace, task: Task) {
    [this.#workspace, this.#task] = [workspace, task];
  }

  /** Gives the first files, and adds the others to the workspace as they come. */
  start(address: string): Promise<Entry[]> {
    return new Promise<Entry[]>((give, reject) => {
      this.#giveFirst = give;
      this.#read(new URL(address, location.href)).catch((error: unknown) => {
        const arriving = [...this.#files.values()].flatMap(({ arrival }) => arrival ?? []);
        for (const arrival of arriving) arrival.end(ENDED);
        this.#hideRest();
        if (this.#giveFirst) reject(error);
        else this.#tell(new Error(ENDED));
      });
    }).then((entries) => {
      tellFailures(this.#workspace, this.#failures.splice(0), entries);
      return entries;
    });
  }

  async #read(url: URL): Promise<void> {
    const { body } = await request(url, {
      credentials: "same-origin",
      signal: this.#task.stop.signal,
    });
    const reader = new LineReader(body);
    this.#opening = JSON.parse((await reader.line()) ?? "");
    if (this.#opening.count <= 1) this.#task.label.value = WAITING;
    for (let line = await reader.line(); line; line = await reader.line()) {
      const part: Part = JSON.parse(line);
      const [file, arrival] = this.#versionOf(part);
      await reader.take(part.length, (bytes) => arrival.push(bytes));
      if (!part.end) continue;
      arrival.end(part.failure && visible(`cannot read ${part.path}: ${part.failure}`));
      file.arrival = undefined;
      await this.#finish(file, part, arrival);
    }
  }

  #versionOf({ id, path, isPipe }: Part): [HandedFile, Arrival] {
    const file = this.#files.get(id) ?? {};
    this.#files.set(id, file);
    if (file.arrival) return [file, file.arrival];
    const arrival = new Arrival(isPipe);
    file.arrival = arrival;
    file.isFirstVersion = !file.entry;
    if (file.isFirstVersion) {
      const showsEarly = isPipe || this.#opening.count === 1;
      const entry = showsEarly
        ? earlyEntry(this.#workspace, path, arrival)
        : arrival.ends().then(() => entryOf(path, arrival));
      file.entry = entry
        .catch(() => entryOf(path, arrival))
        .then((entry) => this.#add(id, entry, arrival));
    }
    return [file, arrival];
  }

  async #finish(file: HandedFile, { id, path, end }: Part, arrival: Arrival): Promise<void> {
    // A torn version is followed by another.
    if (file.isFirstVersion || end === "torn" || arrival.failure) return;
    const [entry, newer] = [await file.entry, entryOf(path, arrival)];
    if (!entry) {
      file.entry = Promise.resolve(this.#add(id, newer, arrival));
      return;
    }
    // Only a file that is open can be reloaded.
    if (this.#batch.includes(entry)) this.#open();
    await Promise.all([this.#task.done, this.#adding]);
    await reload(this.#workspace, entry, newer.file);
  }

  #add(id: number, entry: Entry, { failure, size }: Arrival): Entry | undefined {
    const isRead = !failure || size > 0;
    if (failure && !entry.arrival) this.#failures.push(failure);
    if (isRead) this.#batch.push(entry);
    const { count } = this.#opening;
    if (id < count) this.#task.share.value = ++this.#settled / count;
    if (this.#settled === count && id < count) {
      this.#open();
      this.#hideRest();
    } else this.#openSoon();
    return isRead ? entry : undefined;
  }

  /** Until the first files have all come, the gallery must not pass for complete. */
  #showRest(): void {
    this.#workspace.status.run("Receiving more files", async (task) => {
      const { share, stop } = this.#task;
      task.stop.signal.addEventListener("abort", () => stop.abort());
      const unsubscribe = share.subscribe((value) => {
        task.share.value = value;
      });
      await new Promise<void>((hide) => {
        this.#hideRest = hide;
      });
      unsubscribe();
    });
  }

  #tell(error: unknown): void {
    if (!this.#task.stop.signal.aborted) this.#workspace.status.fail(error);
  }

  #open(): void {
    const { count, isWatching } = this.#opening;
    const mayGetMore = this.#settled < count || isWatching;
    if (!this.#giveFirst) {
      const entries = this.#batch.splice(0);
      this.#adding = this.#adding
        .then(() => this.#workspace.add(entries, this.#task))
        .catch((error: unknown) => this.#tell(error));
      if (this.#failures.length > 0) this.#tell(new Error(this.#failures.splice(0).join("; ")));
    } else if (this.#batch.length > 0 || !mayGetMore) {
      this.#giveFirst(this.#batch.splice(0));
      this.#giveFirst = undefined;
      if (this.#settled < count) this.#showRest();
    } else if (this.#settled === count) {
      // None could be read, but the command is watching for them.
      this.#task.label.value = [
        ...this.#failures.splice(0).slice(0, 1).map(sentence),
        WAITING,
      ].join(" ");
    }
  }
}
