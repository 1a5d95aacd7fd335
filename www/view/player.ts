import { signal } from "@preact/signals-core";
import type { Outline } from "../engine/outline.ts";

interface Sequence {
  outline(): Outline | undefined;
  frame(): number;
  prepare(frame: number): void;
  /** Resolves when the frame is on show. */
  show(frame: number): Promise<void>;
}

/** For pages, which have no timing of their own. */
const UNTIMED_MS = 100;
/** Frames without a delay would otherwise be painted as fast as they can be. */
const SHORTEST_MS = 10;
/** A longer timer would overflow, and fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export class Player {
  readonly isPlaying = signal(false);
  readonly #sequence: Sequence;
  #run: object | undefined;
  #isVisible = true;
  #resume: (() => void) | undefined;

  constructor(sequence: Sequence) {
    this.#sequence = sequence;
  }

  play(): void {
    const outline = this.#sequence.outline();
    if (!outline || outline.starts.length < 2 || this.#run) return;
    this.#run = {};
    this.isPlaying.value = true;
    void this.#keepPlaying(outline, this.#run);
  }

  pause(): void {
    this.#run = undefined;
    this.isPlaying.value = false;
  }

  toggle(): void {
    if (this.#run) this.pause();
    else this.play();
  }

  /** While nobody can see it, a playing sequence stays at its frame. */
  setVisible(isVisible: boolean): void {
    this.#isVisible = isVisible;
    if (isVisible) this.#resume?.();
  }

  /** Past either end, it goes round. */
  seek(frame: number): void {
    const count = this.#sequence.outline()?.starts.length ?? 0;
    this.pause();
    if (count > 1) void this.#sequence.show((frame + count) % count);
  }

  step(by: number): void {
    this.seek(this.#sequence.frame() + by);
  }

  async #keepPlaying({ durations, isTimed, iterations }: Outline, run: object): Promise<void> {
    const last = durations.length - 1;
    if (this.#sequence.frame() === last) await this.#sequence.show(0);
    let passesLeft = iterations || Infinity;
    // Counted from when each frame was due, so that the time it takes to show does not add up.
    let due = performance.now();
    while (this.#run === run) {
      const frame = this.#sequence.frame();
      if (frame === last && --passesLeft === 0) return this.pause();
      const next = frame === last ? 0 : frame + 1;
      const duration = isTimed ? Math.max(SHORTEST_MS, durations[frame] ?? 0) : UNTIMED_MS;
      due = Math.max(performance.now(), due + duration);
      this.#sequence.prepare(next);
      await new Promise((wake) =>
        setTimeout(wake, Math.min(LONGEST_TIMER_MS, due - performance.now())),
      );
      if (this.#run === run && !this.#isVisible) {
        await new Promise<void>((resume) => {
          this.#resume = resume;
        });
        due = performance.now();
      }
      if (this.#run === run) await this.#sequence.show(next);
    }
  }
}
