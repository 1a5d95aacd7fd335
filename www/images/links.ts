// Opens links to our formats in the viewer that the page names in a `<meta>`.

import type { Format } from "../lib/index.ts";
import { hasOwnEnding } from "../shared/names.ts";
import { mayBeOwnFormat, readStart } from "./first-bytes.ts";

const VIEWER = 'meta[name="pixelrelic-viewer"]';

/** Folders, pages, web images, documents, archives and C source. A link to one is followed without delay. */
const OTHER_ENDING =
  /(\/|\.(html?|php|xml|json|md|pdf|ps|png|jpe?g|gif|webp|svg|zip|tar|tgz|c|h)(\.\w+)?)$/i;

/** Ends the look at the link that was clicked last. */
let latestLook: AbortController | undefined;

export function watchLinks(): void {
  // On the window, so that the page's own handlers come first.
  addEventListener("click", (event) => {
    const link = event.composedPath().find((target) => target instanceof HTMLAnchorElement);
    if (!link) return;
    latestLook?.abort();
    const viewer = document.querySelector<HTMLMetaElement>(VIEWER)?.content;
    const hasModifier = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
    if (!viewer || hasModifier || event.defaultPrevented || !mayLeadToOwnFormat(link)) return;
    event.preventDefault();
    void follow(link, viewer);
  });
}

/** Looking costs a request, so a link to another origin, or with a query, must have one of our endings. */
function mayLeadToOwnFormat(link: HTMLAnchorElement): boolean {
  if (link.hasAttribute("download") || !link.protocol.startsWith("http")) return false;
  if (hasOwnEnding(link.pathname)) return true;
  const isOtherPath = link.origin === origin && link.pathname !== location.pathname;
  return isOtherPath && !link.search && !OTHER_ENDING.test(link.pathname);
}

async function follow(link: HTMLAnchorElement, viewer: string): Promise<void> {
  const look = new AbortController();
  latestLook = look;
  // A copy keeps the link's `target` and `rel`. It is outside the page, so no handler sees its click.
  const copy = link.cloneNode() as HTMLAnchorElement;
  copy.onclick = null;

  const format = await formatAt(link.href, look.signal).catch(() => {});
  if (look.signal.aborted) return;
  // This cancels the rest of the download.
  look.abort();
  if (format) {
    const query = new URLSearchParams({ url: link.href });
    if (format === "plan9-font") query.set("subfonts", "fetch");
    copy.href = viewer;
    copy.search = `${query}`;
  }
  copy.click();
}

/** The request has no cookies and no referrer, since the viewer's has none. */
async function formatAt(address: string, signal: AbortSignal): Promise<Format | undefined> {
  const response = await fetch(address, { credentials: "omit", referrer: "", signal });
  if (!(await mayBeOwnFormat(response))) return undefined;
  const { formatOf } = await import("./decoding.ts");
  return formatOf((length) => readStart(response, length));
}
