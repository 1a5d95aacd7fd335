import pLimit from "p-limit";
import { Remote } from "./remote.ts";

/**
 * From two to four workers. More would take too much memory, since each holds its own decoders and
 * a whole picture. At least two are needed so that one slow file does not block the others.
 */
const WORKER_COUNT = Math.max(2, Math.min(4, globalThis.navigator?.hardwareConcurrency || 0));
/** How many jobs run at once: one more than the workers, since jobs also wait for file reads. */
export const POOL_CONCURRENCY = WORKER_COUNT + 1;

/** A pool of workers for stateless services. A worker starts only if all earlier ones are busy. */
export class Pool {
  readonly #workers = Array.from({ length: WORKER_COUNT }, () => new Remote());
  readonly #queue = pLimit(POOL_CONCURRENCY);

  /** Queues `job`. Jobs start in order, and one whose `signal` aborts in the queue never runs. */
  run<Result>(job: (worker: Remote) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    return this.#queue(() => {
      signal?.throwIfAborted();
      return job(this.leastBusy());
    });
  }

  /** Returns the worker with the fewest pending calls. Calls to it bypass the queue. */
  leastBusy(): Remote {
    return this.#workers.reduce((best, worker) => (worker.pending < best.pending ? worker : best));
  }

  end(): void {
    for (const worker of this.#workers) worker.end();
  }
}
