// Opens links to files in our formats in the viewer. The page gives the viewer's address in
// `<meta name="pixelrelic-viewer">`.

import type { Format } from "../lib/index.ts";
import { hasOwnExtension } from "../shared/names.ts";
import { mayBeOwnFormat, readStart } from "./first-bytes.ts";

const VIEWER = 'meta[name="pixelrelic-viewer"]';

/**
 * Matches the paths of folders, pages, media, documents, archives and C source. Links to these are
 * followed without a probe (a fetch of the file's first bytes).
 */
const OTHER_EXTENSION =
  /(\/|\.(html?|php|xml|json|md|pdf|ps|png|jpe?g|gif|webp|svg|mp[34]|webm|zip|tar|tgz|c|h)(\.\w+)?)$/i;

/** Cancels the probe of the link that was clicked last. */
let latestProbe: AbortController | undefined;

export function watchLinks(): void {
  // On each click, re-add our listener so that it runs after all of the page's. A client-side
  // router can then handle the click first.
  const listenLast = () => {
    latestProbe?.abort();
    removeEventListener("click", onClick);
    addEventListener("click", onClick);
  };
  addEventListener("click", listenLast, true);
}

function onClick(event: MouseEvent): void {
  const link = event.composedPath().find((target) => target instanceof HTMLAnchorElement);
  const viewer = document.querySelector<HTMLMetaElement>(VIEWER)?.content;
  const hasModifier = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
  if (!link || !viewer || hasModifier || event.defaultPrevented || !deservesProbe(link)) return;
  event.preventDefault();
  void follow(link, viewer);
}

/**
 * Whether to probe a link, that is, to fetch its first bytes before following it. A probe costs a
 * request, so a cross-origin link or a link with a query string is probed only if it has one of our
 * extensions.
 */
function deservesProbe(link: HTMLAnchorElement): boolean {
  const navigates = !link.hasAttribute("download") && !link.isContentEditable;
  if (!navigates || !link.protocol.startsWith("http")) return false;
  if (hasOwnExtension(link.pathname)) return true;
  const isOtherPath = link.origin === origin && link.pathname !== location.pathname;
  return isOtherPath && !link.search && !OTHER_EXTENSION.test(link.pathname);
}

async function follow(link: HTMLAnchorElement, viewer: string): Promise<void> {
  const probe = new AbortController();
  latestProbe = probe;
  // Follow the link by clicking a clone of it. The clone keeps the link's `target` and `rel`. It is
  // not in the document, so none of the page's handlers sees its click.
  const copy = link.cloneNode() as HTMLAnchorElement;
  copy.onclick = null;

  const format = await formatAt(link.href, probe.signal).catch(() => {});
  if (probe.signal.aborted) return;
  // This cancels the rest of the download.
  probe.abort();
  if (format) {
    const query = new URLSearchParams({ url: link.href });
    if (format === "plan9-font") query.set("subfonts", "fetch");
    copy.href = viewer;
    copy.search = `${query}`;
  }
  copy.click();
}

/** Probes the format of a file. The request has no cookies or referrer, like the viewer's. */
async function formatAt(address: string, signal: AbortSignal): Promise<Format | undefined> {
  const response = await fetch(address, { credentials: "omit", referrer: "", signal });
  if (!(await mayBeOwnFormat(response))) return undefined;
  const { formatOf } = await import("./decoding.ts");
  return formatOf((length) => readStart(response, length));
}
