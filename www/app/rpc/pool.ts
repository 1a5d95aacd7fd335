import pLimit from "p-limit";
import { Remote } from "./remote.ts";

/** Each worker holds its own decoders and a whole picture. With two, a slow file holds up no other. */
const WORKER_COUNT = Math.max(2, Math.min(4, globalThis.navigator?.hardwareConcurrency || 0));
/** One more than there are workers, since a job also waits for its file to be read. */
export const POOL_CONCURRENCY = WORKER_COUNT + 1;

/** Workers for services that keep no state. A worker starts only if all before it are busy. */
export class Pool {
  readonly #workers = Array.from({ length: WORKER_COUNT }, () => new Remote());
  readonly #queue = pLimit(POOL_CONCURRENCY);

  /** Runs jobs in the order asked. A job whose `signal` aborts while it waits is not run. */
  run<Result>(job: (worker: Remote) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    return this.#queue(() => {
      signal?.throwIfAborted();
      return job(this.leastBusy());
    });
  }

  /** For a short call that must not wait in the queue. */
  leastBusy(): Remote {
    return this.#workers.reduce((best, worker) => (worker.pending < best.pending ? worker : best));
  }

  end(): void {
    for (const worker of this.#workers) worker.end();
  }
}
