/** Asks for a call. Any number of requests within the delay make one. */
export type Throttled = (() => void) & { cancel(): void };

/** `act` runs `delay` milliseconds after the first request, so the last is never left waiting. */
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
