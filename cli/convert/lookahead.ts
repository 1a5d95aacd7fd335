// Converts upcoming files of a batch on worker threads.
//
// Only the main thread prints and writes files, and it does so in input order. The number of jobs
// therefore affects only the speed. If a worker fails on a file or needs too much memory, the main
// thread converts that file itself. As a result, very large files are converted one at a time.

import { availableParallelism, totalmem } from "node:os";
import { Worker } from "node:worker_threads";
import { type Input, urlOf } from "../inputs.ts";
import { packageFile } from "../package-file.ts";
import { statsOfFile } from "../paths.ts";
import type { WasmFile } from "../wasm-file.ts";
import type { ConvertSettings } from "./conversion.ts";
import { MAX_BYTES_IN_WORKER, type Prepared, type WorkerData } from "./worker-messages.ts";

/** Small files are sent to a worker in groups, up to these sizes, to save messages. */
const MAX_GROUP_FILES = 32;
const MAX_GROUP_BYTES = 512 << 10;
/**
 * How far the workers may run ahead of the main thread, in groups per worker. The group that the
 * main thread is on counts as one of them.
 */
const GROUPS_AHEAD = 2;
/**
 * The memory that one job may need, as a multiple of the worker's budget: three for a frame and two
 * copies of its output in the worker, plus one for each finished group that the main thread holds.
 */
const MAX_BYTES_OF_JOB = (3 + GROUPS_AHEAD) * MAX_BYTES_IN_WORKER;

interface Group {
  urls: string[];
  bytes: number;
  results?: Promise<Prepared[]>;
}

export class Lookahead {
  readonly #settings: ConvertSettings;
  readonly #wasm: WasmFile;
  readonly #jobs: number;
  readonly #groups: Group[] = [];
  /** For each input that a worker can read: the index of its group, and its index in the group. */
  readonly #positions = new Map<Input, [group: number, position: number]>();
  readonly #workers = new Set<Worker>();
  #idle: Worker[] = [];
  /** The index of the group that the main thread has reached. */
  #current = 0;
  /** The index of the next group to send to a worker. */
  #started = 0;

  /**
   * `jobs` defaults to the number of cores, or fewer if memory is short. With that default, a batch
   * that is smaller than one group gets no workers, since starting them would cost more time than
   * it saves.
   */
  constructor(inputs: Input[], settings: ConvertSettings, wasm: WasmFile, jobs?: number) {
    const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
    const affordable = Math.min(availableParallelism(), Math.floor(memory / MAX_BYTES_OF_JOB));
    this.#settings = settings;
    this.#wasm = wasm;
    this.#jobs = jobs ?? affordable;
    if (this.#jobs < 2 || inputs.length < 2) return;
    const maxFiles = Math.min(MAX_GROUP_FILES, inputs.length / (GROUPS_AHEAD * this.#jobs));
    for (const input of inputs) this.#add(input, maxFiles);
    const bytes = this.#groups.reduce((sum, group) => sum + group.bytes, 0);
    if (!jobs && bytes < MAX_GROUP_BYTES && inputs.length < MAX_GROUP_FILES)
      this.#positions.clear();
  }

  /**
   * Returns a worker's result for an input, or undefined if the main thread must convert it. Inputs
   * must be requested in order, but any may be skipped.
   */
  async take(input: Input): Promise<Prepared> {
    const [index, position] = this.#positions.get(input) ?? [];
    if (index === undefined || position === undefined) return undefined;
    for (; this.#current < index; this.#current++) delete this.#groups[this.#current]?.results;
    this.#started = Math.max(this.#started, index);
    this.#startGroups();
    return (await this.#groups[index]?.results)?.[position];
  }

  close(): void {
    this.#started = Infinity;
    for (const worker of this.#workers) void worker.terminate();
  }

  #add(input: Input, maxFiles: number): void {
    const url = urlOf(input);
    // A pipe can be read only once, so it is left to the main thread.
    const stats = url && statsOfFile(url);
    if (!url || !stats) return;
    const bytes = Number(stats.size);
    let group = this.#groups.at(-1);
    if (!group || group.urls.length >= maxFiles || group.bytes + bytes > MAX_GROUP_BYTES) {
      group = { urls: [], bytes: 0 };
      this.#groups.push(group);
    }
    this.#positions.set(input, [this.#groups.length - 1, group.urls.length]);
    group.urls.push(url.href);
    group.bytes += bytes;
  }

  #startGroups(): void {
    while (this.#started < this.#current + GROUPS_AHEAD * this.#jobs) {
      const group = this.#groups[this.#started];
      const worker = group && (this.#idle.pop() ?? this.#newWorker());
      if (!worker) return;
      this.#started++;
      group.results = this.#ask(worker, group.urls);
    }
  }

  /**
   * Starts a worker. Returns undefined if there are enough, or if the host does not allow workers.
   */
  #newWorker(): Worker | undefined {
    if (this.#workers.size >= this.#jobs) return undefined;
    try {
      const workerData: WorkerData = { settings: this.#settings, wasm: this.#wasm };
      const worker = new Worker(packageFile("dist/cli/worker.cjs"), { workerData });
      this.#workers.add(worker);
      // Ignore the error: a worker that fails also exits, and it is not replaced.
      worker.on("error", () => {}).on("messageerror", () => worker.terminate());
      return worker.on("exit", () => {
        this.#idle = this.#idle.filter((other) => other !== worker);
      });
    } catch {
      this.#positions.clear();
      return undefined;
    }
  }

  #ask(worker: Worker, urls: string[]): Promise<Prepared[]> {
    return new Promise((resolve) => {
      const giveUp = () => resolve([]);
      worker.once("exit", giveUp).once("message", (results: Prepared[]) => {
        worker.off("exit", giveUp);
        this.#idle.push(worker);
        this.#startGroups();
        resolve(results);
      });
      worker.postMessage(urls);
    });
  }
}
