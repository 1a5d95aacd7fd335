/** Schedules a call. All requests within the delay are merged into one call. */
export type Throttled = (() => void) & { cancel(): void };

/**
 * Returns a function that runs `act` once, `delay` milliseconds after the first request. Unlike
 * with debouncing, further requests do not postpone the call.
 */
export function throttled(act: () => void, delay: number): Throttled {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const cancel = () => {
    clearTimeout(timer);
    timer = undefined;
  };
  const request = () => {
    timer ??= setTimeout(() => {
      cancel();
      act();
    }, delay);
  };
  return Object.assign(request, { cancel });
}
