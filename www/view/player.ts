import { signal } from "@preact/signals-core";
import type { Outline } from "../engine/outline.ts";
import { sleep } from "../shared/sleep.ts";
import { nextScheduledFrame, type ScheduledFrame } from "./schedule.ts";

interface PlayableSequence {
  outline(): Outline | undefined;
  frame(): number;
  /** Whether a frame is drawn over those before it. */
  isComposed(): boolean;
  /** Starts decoding a frame that will be displayed soon. */
  prepare(frame: number): void;
  /** Resolves when the frame is displayed. */
  show(frame: number): Promise<void>;
}

/** A longer timer would overflow, and fire at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

export class Player {
  readonly isPlaying = signal(false);
  readonly #sequence: PlayableSequence;
  /** Identifies the current playback, so that the loop of an earlier one knows to stop. */
  #run: object | undefined;
  #isVisible = true;
  #resume: (() => void) | undefined;

  constructor(sequence: PlayableSequence) {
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

  /** Suspends playback at the current frame while the picture is not visible. */
  setVisible(isVisible: boolean): void {
    this.#isVisible = isVisible;
    if (isVisible) this.#resume?.();
  }

  /** Pauses, and goes to a frame. The index wraps around at either end. */
  seek(frame: number): void {
    const count = this.#sequence.outline()?.starts.length ?? 0;
    this.pause();
    if (count > 1) void this.#sequence.show((frame + count) % count);
  }

  step(by: number): void {
    this.seek(this.#sequence.frame() + by);
  }

  async #keepPlaying(outline: Outline, run: object): Promise<void> {
    if (this.#sequence.frame() === outline.starts.length - 1) await this.#sequence.show(0);
    // Each frame's due time is computed from the previous due time, not from the clock, so that
    // painting delays do not accumulate.
    const passesLeft = outline.iterations || Infinity;
    let turn: ScheduledFrame | undefined = {
      frame: this.#sequence.frame(),
      due: performance.now(),
      passesLeft,
    };
    if (this.#run === run) turn = this.#prepareAfter(outline, turn);
    while (turn && this.#run === run) {
      const wait = turn.due - performance.now();
      await sleep(Math.min(MAX_TIMER_MS, wait));
      if (this.#run === run && !this.#isVisible) {
        await new Promise<void>((resume) => {
          this.#resume = resume;
        });
        turn.due = performance.now();
      }
      if (this.#run !== run) return;
      const showing = this.#sequence.show(turn.frame);
      // If playback is late, decode the next frame while this one is being painted.
      if (wait > 0) await showing;
      if (this.#run === run) turn = this.#prepareAfter(outline, turn);
      await showing;
    }
    if (this.#run === run) this.pause();
  }

  #prepareAfter(outline: Outline, current: ScheduledFrame): ScheduledFrame | undefined {
    const turn = nextScheduledFrame(
      outline,
      current,
      performance.now(),
      this.#sequence.isComposed(),
    );
    if (turn) this.#sequence.prepare(turn.frame);
    return turn;
  }
}
