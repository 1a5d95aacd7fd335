import type { Services } from "../worker.ts";
import { Remote } from "./remote.ts";

/** Each worker holds its own decoders and a whole picture. With two, a slow file holds up no other. */
export const POOL_SIZE = Math.max(2, Math.min(4, navigator.hardwareConcurrency || 0));

/** A service without state, in a worker for each core. One starts only if all before it are busy. */
export class Pool<Name extends keyof Services> {
  readonly service: Remote<Name>["service"];
  readonly #remotes: Remote<Name>[];

  constructor(name: Name) {
    this.#remotes = Array.from({ length: POOL_SIZE }, () => new Remote(name));
    // A method is looked up just as it is called.
    const get = (_: unknown, method: string) => Reflect.get(this.#leastBusy().service, method);
    this.service = new Proxy({}, { get }) as Services[Name];
  }

  end(): void {
    for (const remote of this.#remotes) remote.end();
  }

  #leastBusy(): Remote<Name> {
    return this.#remotes.reduce((best, remote) => (remote.pending < best.pending ? remote : best));
  }
}
