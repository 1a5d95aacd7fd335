import { OpenFile } from "../engine/open-file.ts";
import { loadDecoders } from "../lib/internal.ts";
import { Arrival } from "../shared/arrival.ts";
import { widenBlobStore } from "../shared/blob.ts";
import { forUser, toProblem } from "../shared/problem.ts";
import { byteSize } from "../shared/wording.ts";
import { FileModel } from "../view/file-model.ts";
import type { Box } from "./box.ts";
import type { PixelRelicElement } from "./pixel-relic.ts";

/** How far outside the viewport, or a scrolling box, a lazy element starts to load. */
const LAZY_MARGIN = "1000px";

/** One load of `src`, from the request to the `load` or `error` event. */
export class Load {
  isComplete = false;
  /** Resolves at the end of the load, to what went wrong if anything did. */
  readonly problem: Promise<string | undefined>;
  readonly #element: PixelRelicElement;
  readonly #box: Box;
  readonly #blob: Blob | undefined;
  readonly #stop = new AbortController();
  #model: FileModel | undefined;
  #wait: { observer: IntersectionObserver; end(): void } | undefined;

  /** Without a `blob`, it loads the element's address. */
  constructor(element: PixelRelicElement, box: Box, blob: Blob | undefined) {
    [this.#element, this.#box, this.#blob] = [element, box, blob];
    // Later, so that attributes which are set after `src` count too.
    this.problem = Promise.resolve().then(() => this.#run());
  }

  /** Stops waiting for the element to come near the viewport. */
  hurry(): void {
    this.#wait?.observer.disconnect();
    this.#wait?.end();
    this.#wait = undefined;
  }

  /** Observes the element only while it is connected, so that a removed one can be collected. */
  followElement(): void {
    if (this.#element.isConnected) this.#wait?.observer.observe(this.#element);
    else this.#wait?.observer.disconnect();
  }

  /** Ends the load without an event, and pauses any animation. */
  cancel(): void {
    this.#stop.abort();
    this.hurry();
    this.#model?.close();
    this.#model?.stop();
  }

  async #run(): Promise<string | undefined> {
    const message = await this.#show().catch((error: unknown) => forUser(toProblem(error)));
    if (this.#stop.signal.aborted) return "src was changed before the picture showed";
    this.isComplete = true;
    if (!this.#model) this.#box.clear();
    this.#box.settle(message);
    if (message) this.#fail(message);
    else this.#succeed();
    return message;
  }

  #succeed(): void {
    this.#element.dispatchEvent(new Event("load"));

    // A later frame may be damaged, which shows only when its turn comes.
    let hasFailed = false;
    this.#model?.problem.subscribe((later) => {
      if (!later || hasFailed) return;
      hasFailed = true;
      queueMicrotask(() => this.#fail(forUser(later)));
    });
  }

  #fail(message: string): void {
    if (!this.#stop.signal.aborted)
      this.#element.dispatchEvent(new ErrorEvent("error", { message }));
  }

  /** Gives what went wrong, if anything did. */
  async #show(): Promise<string | undefined> {
    const { signal } = this.#stop;
    signal.throwIfAborted();
    const { src, loading } = this.#element;
    if (!src && !this.#blob) return "src is empty";
    if (loading === "lazy") await this.#waitUntilNear();
    signal.throwIfAborted();
    // They come beside the file. If they fail, reading it says so.
    loadDecoders().catch(() => {});
    const file = this.#blob ?? (await this.#fetch(src));
    signal.throwIfAborted();

    const name = /^https?:/.test(src)
      ? new URL(src).pathname.replace(/.*\//, "")
      : ((file as File).name ?? "");
    const content = file instanceof Arrival && file.isOver ? file.toFile() : file;
    this.#model = new FileModel(name, content, new OpenFile(), this.#box.target);
    this.#box.present(this.#model);
    await this.#model.open();
    const { problem, outline } = this.#model;
    if (file instanceof Arrival && file.failure) return forUser(file.failure);
    if (outline.value?.font) return "a Plan 9 font has no picture of its own";
    return problem.value && forUser(problem.value);
  }

  #waitUntilNear(): Promise<void> {
    return new Promise((end) => {
      const observer = new IntersectionObserver(
        (entries) => entries.some((entry) => entry.isIntersecting) && this.hurry(),
        // Inside a frame, the margin counts only if the root is named.
        { root: this.#element.ownerDocument, rootMargin: LAZY_MARGIN, scrollMargin: LAZY_MARGIN },
      );
      this.#wait = { observer, end };
      this.followElement();
    });
  }

  async #fetch(address: string): Promise<Arrival> {
    const { crossOrigin, referrerPolicy } = this.#element;
    const unreachable = (): never => {
      throw new Error("the file could not be fetched: check the address, and CORS if it is remote");
    };
    const response = await fetch(address, {
      signal: this.#stop.signal,
      credentials: crossOrigin?.toLowerCase() === "use-credentials" ? "include" : "same-origin",
      referrerPolicy: referrerPolicy as ReferrerPolicy,
    }).catch(unreachable);
    if (!response.ok) throw new Error(`the server answered HTTP ${response.status}`);
    widenBlobStore();
    const arrival = new Arrival();
    void arrival.fill(
      response.body,
      () => `the download broke off after ${byteSize(arrival.size)}`,
    );
    await arrival.endsOrIsSlow();
    return arrival;
  }
}
