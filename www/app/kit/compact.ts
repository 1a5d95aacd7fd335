import { signal } from "@preact/signals";

const query = matchMedia("(width < 760px) or (height < 500px)");

/** Whether the window is as small as a phone's. The style sheets know this as the body's class `compact`. */
export const isCompact = signal(query.matches);

query.addEventListener("change", () => {
  isCompact.value = query.matches;
});
