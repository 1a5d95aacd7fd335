// Gives each `<img>` that the browser could not read a PNG of its file. The PNG goes into `srcset`,
// which a browser prefers to `src`. So `src` stays as the page has set it.

import { requestOptionsOf } from "../shared/request.ts";
import { mayBeOwnFormat } from "./first-bytes.ts";

/** Ends the address of each PNG. It tells our `srcset` from the page's, even in a copy of an element. */
const MARK = "#pixelrelic";

/**
 * An image gets one attempt for each time that its `src` is set. Aborting an attempt stops its work,
 * and frees its PNG.
 */
const attempts = new WeakMap<HTMLImageElement, AbortController>();

export function watchImages(): void {
  // The `error` event does not bubble, so it is caught on its way down.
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
 * Handles an image that has joined or left the page. An image that joins with our `srcset` is a copy, or
 * has been put back. Its PNG may be freed at any time, so it needs a new one.
 */
function onAddedOrRemoved(image: HTMLImageElement): void {
  // An image that waits for `loading="lazy"` has no `currentSrc` yet.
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

/** Gives nothing for a file that is not ours, or cannot be fetched. The browser has reported those. */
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
