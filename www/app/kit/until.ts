import { effect } from "@preact/signals";

/** Resolves once `condition`, which reads signals, is true. Rejects if `signal` aborts first. */
export function until(condition: () => boolean, signal?: AbortSignal): Promise<void> {
  let stop = () => {};
  return new Promise<void>((resolve, reject) => {
    signal?.throwIfAborted();
    signal?.addEventListener("abort", () => reject(signal.reason));
    stop = effect(() => {
      if (condition()) resolve();
    });
  }).finally(() => stop());
}
