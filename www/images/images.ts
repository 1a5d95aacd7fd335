// When the browser fails to decode an `<img>`, converts its file to a PNG. The PNG's address goes
// into `srcset`, which browsers prefer to `src`, so `src` keeps the page's value.
//
// The image fires `error` first, and then `load`. Images in a shadow tree, outside the document, or
// with a `srcset` of their own are not handled.

import { requestOptionsOf } from "../shared/request.ts";
import { mayBeOwnFormat } from "./first-bytes.ts";

/**
 * The suffix of each PNG's address. It distinguishes our `srcset` from the page's, even on a cloned
 * element.
 */
const MARK = "#pixelrelic";

/**
 * Each image's attempt at conversion. An image gets one attempt each time its `src` is set.
 * Aborting an attempt stops its work, and frees its PNG.
 */
const attempts = new WeakMap<HTMLImageElement, AbortController>();

export function watchImages(): void {
  // The `error` event does not bubble, so listen in the capture phase.
  const onError = ({ target }: Event) => target instanceof HTMLImageElement && attempt(target);
  document.addEventListener("error", onError, true);

  const changes = { subtree: true, childList: true, attributeFilter: ["src", "srcset"] };
  new MutationObserver((records) => records.forEach(onMutation)).observe(document, changes);
  for (const image of document.images) onAddedOrRemoved(image);
}

function onMutation({ target, attributeName, addedNodes, removedNodes }: MutationRecord): void {
  for (const nodes of [removedNodes, addedNodes])
    for (const node of nodes) imagesIn(node).forEach(onAddedOrRemoved);
  if (!(attributeName && target instanceof HTMLImageElement)) return;
  // An attempt that has failed is remembered until `src` changes, so that it is not repeated.
  const hasFailed = attempts.get(target)?.signal.aborted;
  if (attributeName === "src") {
    abortAttempt(target);
    removePng(target);
  } else if (!hasPng(target) && !hasFailed) {
    // The page has replaced or removed our `srcset`.
    abortAttempt(target);
  }
}

function imagesIn(node: Node): HTMLImageElement[] {
  if (node instanceof HTMLImageElement) return [node];
  return node instanceof Element ? [...node.querySelectorAll("img")] : [];
}

/**
 * Handles an image that was added to or removed from the page. An added image that already has our
 * `srcset` is a clone, or has been reinserted. The PNG that it points to may be freed at any time,
 * so its file is converted again.
 */
function onAddedOrRemoved(image: HTMLImageElement): void {
  // Test `currentSrc`, so that an image that `loading="lazy"` has deferred does not count as
  // failed.
  const hasFailed = image.complete && image.currentSrc && image.naturalWidth === 0;
  if (!image.isConnected) abortAttempt(image);
  else if (hasFailed || hasPng(image)) void attempt(image);
}

async function attempt(image: HTMLImageElement): Promise<void> {
  if (attempts.has(image) || hasPageSrcset(image) || !image.getAttribute("src")) return;
  const controller = new AbortController();
  const { signal } = controller;
  attempts.set(image, controller);

  const png = await pngFor(image, signal).catch((error: unknown) => {
    if (!signal.aborted) console.warn(`pixelrelic cannot show ${image.src}:`, error);
  });
  if (signal.aborted) return;
  if (png) {
    const address = URL.createObjectURL(png);
    signal.onabort = () => URL.revokeObjectURL(address);
    image.srcset = address + MARK;
  } else {
    // This cancels the rest of the download.
    controller.abort();
    removePng(image);
  }
}

/**
 * Fetches the image's file and converts it to PNG. Returns undefined if the file is in another
 * format or cannot be fetched, since the browser has already reported those failures.
 */
async function pngFor(image: HTMLImageElement, signal: AbortSignal): Promise<Blob | undefined> {
  const response = await fetch(image.src, { ...requestOptionsOf(image), signal }).catch(() => {});
  if (!response || !(await mayBeOwnFormat(response))) return undefined;
  const [{ pngOf }, file] = await Promise.all([import("./decoding.ts"), response.blob()]);
  return pngOf(file, image.src, signal);
}

function abortAttempt(image: HTMLImageElement): void {
  attempts.get(image)?.abort();
  attempts.delete(image);
}

function removePng(image: HTMLImageElement): void {
  if (hasPng(image)) image.removeAttribute("srcset");
}

function hasPng(image: HTMLImageElement): boolean {
  return image.srcset.endsWith(MARK);
}

function hasPageSrcset(image: HTMLImageElement): boolean {
  return image.srcset !== "" && !hasPng(image);
}
