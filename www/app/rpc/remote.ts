import type { Problem } from "../../shared/problem.ts";
import type { RpcReply, RpcRequest } from "./messages.ts";

interface Call {
  resolve(result: unknown): void;
  reject(problem: Problem): void;
  listener?: (report: unknown) => void;
}

const CANCELLED = "the work was cancelled";

let startWorker: () => Worker;

/** Says how to start a worker that runs `serve`. This must be done before the first call. */
export function setWorkerFactory(factory: () => Worker): void {
  startWorker = factory;
}

/** A worker, which starts at the first call. */
export class Remote {
  readonly #calls = new Map<number, Call>();
  #worker: Worker | undefined;
  #latestId = 0;
  #hasEnded = false;
  #protectedCalls = Promise.resolve();

  /** A stand-in for the service that has this name in `services.ts`. Its methods run in the worker. */
  service<Service>(name: string): Pick<Service, keyof Service> {
    const get =
      (_: unknown, method: string) =>
      (...args: unknown[]) =>
        this.#call(name, method, args);
    return new Proxy({}, { get }) as Service;
  }

  /** How many calls are under way. */
  get pending(): number {
    return this.#calls.size;
  }

  /** Marks a call as one that `retire` waits for. */
  finishing<Result>(call: Promise<Result>): Promise<Result> {
    this.#protectedCalls = Promise.allSettled([this.#protectedCalls, call]).then(() => {});
    return call;
  }

  /** Ends the worker once the calls that were marked by `finishing` are over. */
  retire(): void {
    void this.#protectedCalls.then(() => this.end());
  }

  /** Stops the worker whatever it is doing. Every call fails, now and later. */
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

  #terminate(message: string): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#calls.values()) reject({ message });
    this.#calls.clear();
  }
}
