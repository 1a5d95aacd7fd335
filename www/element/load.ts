import { OpenFile } from "../engine/open-file.ts";
import { loadDecoders } from "../lib/internal.ts";
import { Arrival } from "../shared/arrival.ts";
import { widenBlobStore } from "../shared/blob.ts";
import { fileNameOf } from "../shared/names.ts";
import { forUser, type Problem, toProblem } from "../shared/problem.ts";
import { requestOptionsOf } from "../shared/request.ts";
import { byteSize } from "../shared/wording.ts";
import { FileModel } from "../view/file-model.ts";
import type { Box } from "./box.ts";
import type { PixelRelicErrorEvent } from "./error-event.ts";
import { fetchFile } from "./fetch-file.ts";
import type { PixelRelicElement } from "./pixel-relic.ts";

/** How far outside the viewport, or a scrolling box, a lazy element starts to load. */
const LAZY_MARGIN = "1000px";

/** One load of `src`, from the request to the `load` or `error` event. */
export class Load {
  isComplete = false;
  /** Resolves when the load ends: to an error message, or to undefined on success. */
  readonly problem: Promise<string | undefined>;
  readonly #element: PixelRelicElement;
  readonly #box: Box;
  readonly #blob: Blob | undefined;
  readonly #stop = new AbortController();
  #model: FileModel | undefined;
  /** Whether the element's `Box` has been given this load's picture or text. */
  #hasPresented = false;
  #wait: { observer: IntersectionObserver; end(): void } | undefined;

  /** Loads `blob` if one is given, and otherwise the element's `src`. */
  constructor(element: PixelRelicElement, box: Box, blob: Blob | undefined) {
    this.#element = element;
    this.#box = box;
    this.#blob = blob;
    // Start in a microtask, so that attributes that are set after `src` take effect too.
    this.problem = Promise.resolve().then(() => this.#run());
  }

  /** Stops waiting for the element to come near the viewport. */
  stopWaiting(): void {
    this.#wait?.observer.disconnect();
    this.#wait?.end();
    this.#wait = undefined;
  }

  /**
   * With `loading="lazy"`, observes the element only while it is in the document, so that a removed
   * one can be garbage-collected.
   */
  updateObserver(): void {
    if (this.#element.isConnected) this.#wait?.observer.observe(this.#element);
    else this.#wait?.observer.disconnect();
  }

  /** Cancels loading without firing `load` or `error`, and pauses any animation. */
  cancel(): void {
    this.#stop.abort();
    this.stopWaiting();
    this.#model?.close();
    this.#model?.stop();
  }

  async #run(): Promise<string | undefined> {
    const problem = await this.#show().catch(toProblem);
    if (this.#stop.signal.aborted) return "src was changed before the picture showed";
    const message = problem && forUser(problem);
    this.isComplete = true;
    if (!this.#hasPresented) this.#box.clear();
    this.#box.settle(message);
    if (problem) this.#fail(problem);
    else this.#succeed();
    return message;
  }

  #succeed(): void {
    this.#element.dispatchEvent(new Event("load"));

    // Keep watching for a problem, since damage in a later frame is found only when that frame is
    // displayed.
    let hasFailed = false;
    this.#model?.problem.subscribe((later) => {
      if (!later || hasFailed) return;
      hasFailed = true;
      queueMicrotask(() => this.#fail(later));
    });
  }

  #fail(problem: Problem): void {
    if (this.#stop.signal.aborted) return;
    const event = new ErrorEvent("error", { message: forUser(problem) });
    // The cast is safe: here `kind` is either a `DecodeError` code or undefined.
    const code = (problem.kind ?? "unavailable") as PixelRelicErrorEvent["code"];
    this.#element.dispatchEvent(Object.assign(event, { code }));
  }

  /** Displays the picture or the text, and returns the problem if there was one. */
  async #show(): Promise<Problem | undefined> {
    const { signal } = this.#stop;
    signal.throwIfAborted();
    const { src, loading, text } = this.#element;
    if (!src && !this.#blob) return { message: "src is empty" };
    if (loading === "lazy") await this.#waitUntilNear();
    signal.throwIfAborted();
    // Load the decoders in parallel with the file. A failure is reported when the file is read.
    loadDecoders().catch(() => {});
    return text === null ? this.#showPicture(src) : this.#showText(text, src);
  }

  async #showPicture(src: string): Promise<Problem | undefined> {
    const file = this.#blob ?? (await this.#fetch(src));
    this.#stop.signal.throwIfAborted();

    const name = /^https?:/.test(src)
      ? fileNameOf(new URL(src).pathname)
      : ((file as File).name ?? "");
    const content = file instanceof Arrival && file.isOver ? file.toFile() : file;
    this.#model = new FileModel(name, content, new OpenFile(), this.#box.target);
    this.#box.present(this.#model);
    this.#hasPresented = true;
    await this.#model.open();
    if (file instanceof Arrival && file.failure) return file.failure;
    if (!this.#model.outline.value?.font) return this.#model.problem.value;
    const message = "a Plan 9 font has no picture of its own: give the element a text attribute";
    return { kind: "unsupported", message };
  }

  async #showText(text: string, src: string): Promise<Problem | undefined> {
    const { renderText } = await import("./text/index.ts");
    const renderedText = await renderText(text, this.#blob ?? src, requestOptionsOf(this.#element));
    this.#stop.signal.throwIfAborted();
    this.#box.presentText(renderedText);
    this.#hasPresented = true;
    return renderedText.problem;
  }

  #waitUntilNear(): Promise<void> {
    return new Promise((end) => {
      const observer = new IntersectionObserver(
        (entries) => entries.some((entry) => entry.isIntersecting) && this.stopWaiting(),
        // Give `root` explicitly, since otherwise the margin has no effect inside an iframe.
        { root: this.#element.ownerDocument, rootMargin: LAZY_MARGIN, scrollMargin: LAZY_MARGIN },
      );
      this.#wait = { observer, end };
      this.updateObserver();
    });
  }

  async #fetch(address: string): Promise<Arrival> {
    const options = { ...requestOptionsOf(this.#element), signal: this.#stop.signal };
    const response = await fetchFile(address, options);
    widenBlobStore();
    const arrival = new Arrival();
    void arrival.fill(
      response.body,
      () => `the download was interrupted after ${byteSize(arrival.size)}`,
    );
    await arrival.endsOrIsSlow();
    return arrival;
  }
}
