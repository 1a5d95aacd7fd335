// Opens one source of `compare`, and collects the notes about it.

import { DecodeError } from "../error.ts";
import type { Warning } from "../info.ts";
import { inspect } from "../inspect.ts";
import { asSource, isReader } from "../reader.ts";
import { cancelUnread, closeSource, locate, type OpenSource, openSource, peek } from "../source.ts";
import type { Options, Source } from "../types.ts";
import { pngAsMiff } from "./png.ts";
import type { ComparisonNote } from "./types.ts";

type InputSide = NonNullable<ComparisonNote["side"]>;

/** The start of PNG's signature. The converter checks the rest, and reports how it is damaged. */
const PNG_START = [0x89, 0x50, 0x4e, 0x47];
const MAX_NOTES = 100;

export class ComparedInput {
  /**
   * The file to read. If it is a PNG, `prepare` replaces it with a MIFF that the decoders can read.
   */
  source: Source;
  /** Set by `prepare`, if the file was a PNG. */
  png?: "still" | "animated";
  readonly #side: InputSide;
  readonly #options: Pick<Options, "limits" | "signal">;
  readonly #messages = new Set<string>();
  #opened: OpenSource | undefined;

  constructor(side: InputSide, source: Source, options: Pick<Options, "limits" | "signal">) {
    this.source = source;
    this.#side = side;
    this.#options = options;
  }

  get notes(): ComparisonNote[] {
    return Array.from(this.#messages, (message) => ({ kind: "file", message, side: this.#side }));
  }

  /** Opens the source, and converts it if it is a PNG. */
  prepare(): Promise<void> {
    return this.attribute(this.#prepare());
  }

  /** Adds `side` to an error, so that the caller can tell which file has failed. */
  attribute<Result>(work: Promise<Result>): Promise<Result> {
    return work.catch((error: unknown) => {
      if (!this.#options.signal?.aborted) Reflect.set(Object(error), "side", this.#side);
      throw error;
    });
  }

  /**
   * Records the warnings as notes. Throws for a warning that the file is truncated or corrupt, even
   * if the pixels could still be read.
   */
  addWarnings(warnings: Warning[]): void {
    for (const { kind, message, reason, offset } of warnings) {
      if (kind === "truncated" || kind === "corrupt")
        throw Object.assign(new DecodeError(kind, message, offset), { reason });
      this.#addNote(message);
    }
  }

  close(): void {
    if (this.#opened) closeSource(this.#opened);
    else cancelUnread(this.source);
  }

  async #prepare(): Promise<void> {
    const { signal } = this.#options;
    const opened = await openSource(await locate(this.source, signal), signal);
    this.#opened = opened;
    this.source = isReader(opened) ? asSource(opened) : opened;
    const start = await peek(opened, PNG_START.length, signal);
    if (PNG_START.some((byte, at) => start[at] !== byte)) return;

    const { bytes, losses, warnings } = await pngAsMiff(this.source, this.#options);
    // Drop the warnings that name no frame. They are about how other programs would read the
    // temporary MIFF, and not about the PNG.
    this.addWarnings(warnings.filter(({ frame }) => frame !== undefined));
    for (const { message } of losses) this.#addNote(message);
    const { frames } = await inspect(bytes, this.#options);
    this.png = frames.length > 1 ? "animated" : "still";
    this.source = bytes;
  }

  #addNote(message: string): void {
    if (this.#messages.size < MAX_NOTES) this.#messages.add(message);
  }
}
