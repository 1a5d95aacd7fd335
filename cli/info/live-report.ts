import type { ChannelStatistics } from "../../www/lib/index.ts";
import type { FrameListing } from "../../www/lib/internal.ts";
import { escaped } from "../../www/shared/escaping.ts";
import { FORMAT_NAMES } from "../../www/shared/wording.ts";
import type { Pipe } from "../pipe.ts";
import { print } from "../terminal.ts";
import { frameLines, type MeasuredFile, summaryLine, warningLines } from "./report.ts";

const UPDATE_MS = 100;

/**
 * Prints the `info` output for a pipe that stays open: each frame as it arrives, and the summary
 * last.
 */
export class LiveReport {
  /** The statistics of each frame that has been measured so far. */
  readonly statistics: ChannelStatistics[][] = [];
  readonly #name: string;
  readonly #opening: string;
  #listing: FrameListing | undefined;
  #timer: NodeJS.Timeout | undefined;
  /** How many frames have been printed in full. */
  #frames = 0;
  /** How many lines of the next frame have been printed. */
  #lines = 0;

  /** `opening` is printed before the report. */
  constructor(name: string, opening: string) {
    this.#name = name;
    this.#opening = opening;
  }

  /**
   * Returns the `onListing` callback for `inspect`. Printing starts only once the pipe counts as
   * slow (see `Pipe.provesSlow`).
   */
  follow(pipe: Pipe, hasStatistics: boolean): (listing: FrameListing) => void {
    return (listing) => {
      if (!this.#listing) void pipe.provesSlow().then(() => this.#begin(listing, hasStatistics));
      this.#listing = listing;
    };
  }

  /** If printing has started, prints the rest of the report and returns true. */
  async finish(info: MeasuredFile | undefined): Promise<boolean> {
    if (!this.#timer) return false;
    clearInterval(this.#timer);
    if (!info) return true;
    const rest = this.#newLines(info.frames, info.frames.length);
    await printLines([...rest, ...warningLines(info), summaryLine(this.#name, info)]);
    return true;
  }

  #begin({ format }: FrameListing, hasStatistics: boolean): void {
    void print(
      `${this.#opening}${escaped(this.#name)}: ${FORMAT_NAMES[format]} · still arriving\n`,
    );
    this.#timer = setInterval(() => {
      const { frames = [], count = 0, open } = this.#listing ?? {};
      const whole = Math.min(count, hasStatistics ? this.statistics.length : Infinity);
      // Print an unfinished frame without its sections (byte ranges), since those are known only
      // once something follows the frame.
      const begun = whole < count ? frames[whole] : open;
      const known = [...frames.slice(0, whole), ...(begun ? [{ ...begun, sections: [] }] : [])];
      void printLines(this.#newLines(known, whole));
    }, UPDATE_MS);
  }

  /**
   * Returns the lines of `frames` that have not been printed. `whole` is the number of frames that
   * are complete.
   */
  #newLines(frames: MeasuredFile["frames"], whole: number): string[] {
    const first = this.#frames;
    return frames.slice(first).flatMap((frame, at) => {
      const index = first + at;
      const lines = frameLines(
        { ...frame, statistics: index < whole ? this.statistics[index] : [] },
        index,
      );
      const unprinted = lines.slice(this.#lines);
      this.#frames = index < whole ? index + 1 : index;
      this.#lines = index < whole ? 0 : Math.max(this.#lines, lines.length);
      return unprinted;
    });
  }
}

function printLines(lines: string[]): Promise<void> {
  return print(lines.map((line) => `${escaped(line)}\n`).join(""));
}
