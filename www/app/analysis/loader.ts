import { signal } from "@preact/signals";
import { lazyImport } from "../kit/lazy-import.ts";
import type { AnalysisHost } from "./context.ts";
import type { Analysis } from "./index.tsx";

/** Loads the analysis code on first use. */
export class AnalysisLoader {
  readonly loaded = signal<Analysis>();
  readonly #isLoading = signal(false);
  readonly #host: AnalysisHost;

  constructor(host: AnalysisHost) {
    this.#host = host;
  }

  get isBusy(): boolean {
    return this.#isLoading.value || (this.loaded.value?.isBusy ?? false);
  }

  /** Loads the analysis if necessary, and then calls `act`. Errors are shown to the user. */
  async use(act?: (analysis: Analysis) => unknown): Promise<void> {
    try {
      if (!this.loaded.value) await this.#load();
      if (this.loaded.value) await act?.(this.loaded.value);
    } catch (error) {
      this.#host.status.fail(error);
    }
  }

  async #load(): Promise<void> {
    this.#isLoading.value = true;
    try {
      const { Analysis } = await lazyImport("a part of the viewer", import("./index.tsx"));
      this.loaded.value ??= new Analysis(this.#host);
    } finally {
      this.#isLoading.value = false;
    }
  }
}
