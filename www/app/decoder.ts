// The page's side of the worker.

import type { Reply, Request } from "./messages.ts";

/** Serves one request at a time. A new one ends the last, so a slow file never replaces a later one. */
export class Decoder {
  readonly #onReply: (reply: Reply) => void;
  #worker: Worker | undefined;
  #isBusy = false;

  constructor(onReply: (reply: Reply) => void) {
    this.#onReply = onReply;
  }

  request(request: Request): void {
    if (this.#isBusy) this.#stop();
    this.#isBusy = true;
    this.#worker ??= this.#start();
    this.#worker.postMessage(request);
  }

  #start(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
      this.#isBusy = reply.kind !== "done";
      this.#onReply(reply);
    };
    worker.onerror = () => {
      this.#stop();
      this.#onReply({ kind: "failure", message: "the decoder could not be started" });
      this.#onReply({ kind: "done" });
    };
    return worker;
  }

  #stop(): void {
    if (!this.#worker) return;
    this.#worker.onmessage = null;
    this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = undefined;
  }
}
