import type { Problem } from "../../shared/problem.ts";
import type { RpcReply, RpcRequest } from "./messages.ts";

interface Call {
  resolve(result: unknown): void;
  reject(problem: Problem): void;
  listener?: (report: unknown) => void;
}

const CANCELLED = "the work was cancelled";

let startWorker: () => Worker;

/** Sets the function that starts a worker running `serve`. Call this before any `Remote` call. */
export function setWorkerFactory(factory: () => Worker): void {
  startWorker = factory;
}

/** The page's handle on a worker, for remote procedure calls. The first call starts the worker. */
export class Remote {
  readonly #calls = new Map<number, Call>();
  #worker: Worker | undefined;
  #latestId = 0;
  #hasEnded = false;
  #protectedCalls = Promise.resolve();

  /**
   * Returns a proxy for the service with this name in `services.ts`. The proxy's methods run in the
   * worker.
   */
  service<Service>(name: string): Pick<Service, keyof Service> {
    const get =
      (_: unknown, method: string) =>
      (...args: unknown[]) =>
        this.#call(name, method, args);
    return new Proxy({}, { get }) as Service;
  }

  /** The number of calls in progress. */
  get pending(): number {
    return this.#calls.size;
  }

  /** Makes `retire` wait for `call`, and returns `call`. */
  keepAliveFor<Result>(call: Promise<Result>): Promise<Result> {
    this.#protectedCalls = Promise.allSettled([this.#protectedCalls, call]).then(() => {});
    return call;
  }

  /** Terminates the worker once the calls that were passed to `keepAliveFor` have settled. */
  retire(): void {
    void this.#protectedCalls.then(() => this.end());
  }

  /** Terminates the worker immediately. All pending and later calls are rejected. */
  end(): void {
    this.#hasEnded = true;
    this.#terminate(CANCELLED);
  }

  #call(service: string, method: string, args: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#hasEnded) throw new Error(CANCELLED);
      const listener =
        typeof args.at(-1) === "function" ? (args.pop() as Call["listener"]) : undefined;
      const request: RpcRequest = {
        id: ++this.#latestId,
        service,
        method,
        args,
        hasListener: Boolean(listener),
      };
      this.#worker ??= this.#start();
      this.#worker.postMessage(request);
      this.#calls.set(request.id, { resolve, reject, listener });
    });
  }

  #start(): Worker {
    const worker = startWorker();
    worker.onerror = () =>
      this.#terminate("the decoder did not load, or has stopped; try again or reload the page");
    worker.onmessage = ({ data }: MessageEvent<RpcReply>) => {
      const call = this.#calls.get(data.id);
      if ("report" in data) return call?.listener?.(data.report);
      this.#calls.delete(data.id);
      if ("result" in data) call?.resolve(data.result);
      else call?.reject(data.problem);
    };
    return worker;
  }

  /**
   * Terminates the worker, and rejects the pending calls. Unless `end` has been called, the next
   * call starts a new worker.
   */
  #terminate(message: string): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#calls.values()) reject({ message });
    this.#calls.clear();
  }
}
