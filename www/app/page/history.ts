// Keeps the browser's history in step with the page. The screens are nested: welcome screen, then
// gallery, then file. There is one history entry for the displayed screen, and one for each screen
// above it. Changing the view or the file replaces the current entry. No other code calls
// `history`.

import { batch, computed } from "@preact/signals";
import { throttled } from "../../shared/throttled.ts";
import { clipped } from "../../shared/wording.ts";
import { formatFragment, parseFragment } from "../address/fragment.ts";
import { hasFailedEntirely } from "../files/entry.ts";
import { until } from "../kit/until.ts";
import type { Workspace } from "../workspace.ts";
import { addressOf, currentView, type Screen } from "./link.ts";
import { openAddressedFiles } from "./open-files.ts";

/** The `history.state` of a history entry. */
interface HistoryState {
  /** The screens of the page's earlier history entries, followed by this entry's own screen. */
  screens: Screen[];
  /**
   * Identifies the set of open files. It changes when all files are closed, so a mismatch means
   * that this entry's files are no longer open.
   */
  filesKey?: number;
  hasLocalFiles?: boolean;
  /**
   * Whether the user made this entry by editing the URL's fragment. Back then leads to the previous
   * view, and not to the gallery.
   */
  isTyped?: boolean;
}

/**
 * The minimum interval between URL updates as the view changes. Safari throws if a page changes the
 * history more than 100 times in 30 seconds.
 */
const ADDRESS_UPDATE_MS = 350;
const MAX_PATH_SHOWN = 100;

export class PageHistory {
  readonly #workspace: Workspace;
  readonly #filesKeys = new WeakMap<AbortSignal, number>();
  /** Whether the page has called `history.go`, and is waiting for the `popstate` event. */
  #isReturning = false;
  /**
   * Identifies the `#openAddress` call in progress. While this token is set, the URL is not
   * updated.
   */
  #openingToken: object | undefined;
  readonly #updateSoon = throttled(() => this.#update(), ADDRESS_UPDATE_MS);

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /** Opens the files that the URL names, and then keeps the page and the history in step. */
  start(): void {
    const { current, hasFiles, hasGallery, files } = this.#workspace;
    void this.#openAddress();
    addEventListener("popstate", () => this.#onTraversal());

    const screen = computed(
      () => `${hasFiles.value} ${hasGallery.value} ${current.value?.entry.id}`,
    );
    screen.subscribe(() => this.#update());
    const view = computed(
      () => `${files.revision} ${formatFragment(currentView(this.#workspace))}`,
    );
    view.subscribe(this.#updateSoon);
    // Update without delay after a key press, a click or a drag, since a reload or Back may follow.
    for (const type of ["keyup", "click"]) addEventListener(type, () => this.#update());
  }

  /**
   * The current history entry's state. Undefined if this code did not make the entry, which is so
   * for the first entry, and for one that the user made by editing the URL's fragment.
   */
  get #state(): HistoryState | undefined {
    return history.state?.screens ? history.state : undefined;
  }

  get #filesKey(): number {
    const { closing } = this.#workspace.files;
    const key = this.#filesKeys.get(closing) ?? Math.random();
    this.#filesKeys.set(closing, key);
    return key;
  }

  /** Handles Back, Forward, an edited fragment, and the end of the page's own `history.go`. */
  #onTraversal(): void {
    const workspace = this.#workspace;
    const state = this.#state;
    if (this.#isReturning) {
      this.#isReturning = false;
    } else if (state?.screens.at(-1) === "start") {
      this.#openingToken = undefined;
      workspace.saveAs.close();
      workspace.isAtStart.value = true;
    } else if (state && state.filesKey !== this.#filesKey) {
      void this.#openAddress();
    } else if (!this.#openingToken) {
      workspace.saveAs.close();
      if (!state) history.replaceState({ screens: [], isTyped: true } satisfies HistoryState, "");
      this.#showAddress();
    }
    this.#update();
  }

  /**
   * Opens the files that the current history entry's URL names. This is needed after a page load,
   * or after all files were closed.
   */
  async #openAddress(): Promise<void> {
    const workspace = this.#workspace;
    const { intake, files, status } = workspace;
    const state = this.#state;
    const token = {};
    this.#openingToken = token;
    workspace.closeAll();
    if (state?.filesKey) this.#filesKeys.set(files.closing, state.filesKey);
    const hasSources = openAddressedFiles(workspace);
    const { latestId } = intake;
    const isLatest = () => intake.latestId === latestId;
    if (state?.hasLocalFiles) {
      const text = "Local files have to be opened again, since the page keeps no copy of them.";
      status.say({ text, isPersistent: true, isRelevant: isLatest });
    }

    const hasView = state !== undefined || location.hash !== "";
    if (hasSources)
      await until(
        () => !intake.expectsFiles.value || !isLatest() || (!hasView && workspace.hasFiles.value),
      );
    if (this.#openingToken !== token) return;
    const hasFailed = hasSources && !workspace.hasFiles.value;
    // If the files did not open, keep the URL, so that a reload tries again.
    if (hasFailed) history.replaceState({ screens: ["start"] } satisfies HistoryState, "");
    else if (hasSources && hasView && isLatest()) this.#showAddress();
    this.#openingToken = undefined;
    this.#update();
  }

  /** Restores the current history entry's screen and view, using the files that are open. */
  #showAddress(): void {
    const workspace = this.#workspace;
    const { files, listing, current, analysis, status } = workspace;
    const screen = this.#state?.screens.at(-1);
    const view = parseFragment(location.hash);
    const candidates = [listing.selected.value, ...files.all.value];
    const named = candidates.find(
      (entry) => entry && !hasFailedEntirely(entry) && entry.path === view.file,
    );
    const only = files.all.value.length === 1 ? files.all.value[0] : undefined;
    if (view.file !== undefined && !named && !this.#state?.hasLocalFiles)
      status.say({
        text: `The link’s file, ${clipped(view.file, MAX_PATH_SHOWN)}, is not among the open files.`,
      });
    batch(() => {
      if (screen) workspace.isAtStart.value = false;
      if (screen === "gallery") return workspace.show(only);
      const fallback = screen === "file" ? listing.selected.value : undefined;
      workspace.show(named ?? only ?? current.value?.entry ?? fallback);
      const model = current.value?.model;
      if (model && (named || view.file === undefined))
        void workspace.screens.value?.linkedViews.restoreView(model, analysis, view);
    });
  }

  #update(): void {
    if (this.#isReturning || this.#openingToken) return;
    try {
      this.#alignEntries();
    } catch {
      // Holding a key down can step through files faster than Safari allows history changes. Retry
      // later.
      this.#updateSoon();
    }
  }

  /**
   * Pushes, replaces or goes back through history entries, until there is one for the displayed
   * screen and one for each screen above it.
   */
  #alignEntries(): void {
    const { hasGallery, current } = this.#workspace;
    const present = this.#state?.screens ?? [];
    const wanted: Screen[] = [];
    if (hasGallery.value && !(current.value && this.#state?.isTyped)) wanted.push("gallery");
    if (current.value) wanted.push("file");
    // A tab that was opened by a link has no entry for the welcome screen, so Back leaves the page.
    if (wanted.length === 0 || present[0] === "start") wanted.unshift("start");

    const firstChange = present.findIndex((screen, index) => screen !== wanted[index]);
    // Only the current history entry can be replaced, so go back first if an earlier one must
    // change.
    const keptCount = firstChange < 0 ? present.length : Math.min(firstChange + 1, wanted.length);
    if (keptCount < present.length) {
      this.#isReturning = true;
      history.go(keptCount - present.length);
      return;
    }
    for (let index = Math.max(0, present.length - 1); index < wanted.length; index++) {
      const screens = wanted.slice(0, index + 1);
      if (index >= Math.max(1, present.length)) this.#write("pushState", screens);
      else if (present[index] !== "start") this.#write("replaceState", screens);
    }
  }

  #write(method: "pushState" | "replaceState", screens: Screen[]): void {
    const screen = screens.at(-1) ?? "start";
    const hasLocalFiles = this.#workspace.files.all.value.some(({ link }) => link === undefined);
    const isTyped = screen === "file" && this.#state?.isTyped;
    const state: HistoryState =
      screen === "start"
        ? { screens }
        : { screens, filesKey: this.#filesKey, hasLocalFiles, isTyped };
    const address = addressOf(this.#workspace, screen);
    const isSame =
      address === location.href && JSON.stringify(state) === JSON.stringify(history.state);
    if (method === "pushState" || !isSame) history[method](state, "", address);
  }
}
