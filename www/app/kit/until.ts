import { effect } from "@preact/signals";

/** Resolves when a condition on signals holds. It rejects if `signal` aborts first. */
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
