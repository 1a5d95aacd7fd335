import { signal } from "@preact/signals";

const query = matchMedia("(width < 760px) or (height < 500px)");

/** Whether the window is phone-sized. Style sheets see this as the class `compact` on the body. */
export const isCompact = signal(query.matches);

query.addEventListener("change", () => {
  isCompact.value = query.matches;
});
