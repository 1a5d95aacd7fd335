import { lstatSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import type { ConvertedFrame, Loss } from "../../www/lib/index.ts";
import { cannotBeWritten, type FileWriter } from "../file-writer.ts";
import { piecesOf } from "../pieces.ts";
import { print } from "../terminal.ts";
import { type ConvertSettings, splitsFrames } from "./conversion.ts";
import { describeOutput, type WrittenOutput } from "./records.ts";
import { numbered, type Target } from "./targets.ts";

/** Holds the results of converting one input, and writes them on request. */
export class Delivery {
  /** The converted frames that have not been written yet. */
  readonly held: ConvertedFrame[] = [];
  readonly #target: Target;
  readonly #settings: ConvertSettings;
  readonly #writer: FileWriter;
  /**
   * The files that have been written. Their frames' bytes are freed, but the conversion may still
   * add to their lists of losses.
   */
  readonly #written: WrittenOutput[];

  /** `written` is the caller's list, to which each output file is appended once it is written. */
  constructor(
    target: Target,
    settings: ConvertSettings,
    writer: FileWriter,
    written: WrittenOutput[],
  ) {
    this.#target = target;
    this.#settings = settings;
    this.#writer = writer;
    this.#written = written;
  }

  get losses(): Loss[] {
    return this.#written.flatMap(({ frames }) => frames).flatMap(({ losses }) => losses);
  }

  /** The number of frames so far: the index of the latest frame, plus one. */
  get count(): number {
    return ((this.held.at(-1) ?? this.#written.at(-1)?.frames.at(-1))?.frame ?? 0) + 1;
  }

  get #isSplit(): boolean {
    return splitsFrames(this.#settings);
  }

  /**
   * Writes the held frames. `count` is the total number of frames, which decides how the files are
   * numbered.
   */
  write(count: number): Promise<void> {
    return this.#writeHeld(count, false);
  }

  /**
   * Writes the held frames before the total number of frames is known. Their file names are
   * provisional, so no existing file is replaced: if a name is taken, the frame stays in a
   * temporary file until `rename` is called.
   */
  writeEarly(): Promise<void> {
    return this.#writeHeld(Math.max(2, this.count), this.#isSplit);
  }

  /** Gives the files that were written early their final names, for a total of `count` frames. */
  rename(count: number): void {
    for (const output of this.#written) {
      const path = this.#pathOf(output.frame ?? 0, count);
      if (path !== output.path) this.#writer.move(output.path, path);
      output.path = path;
    }
  }

  async #writeHeld(count: number, areNamesProvisional: boolean): Promise<void> {
    const files = this.held.splice(0);
    for (const group of this.#isSplit ? files.map((file) => [file]) : [files]) {
      const [first] = group;
      if (!first) continue;
      const parts = group.map(({ bytes }) => bytes);
      let path = this.#pathOf(first.frame, count);
      if (areNamesProvisional && lstatSync(path, { throwIfNoEntry: false })) {
        path = this.#writer.writeTemporary(path, parts);
      } else {
        await this.#writeTo(path, parts);
      }
      const isChosen = path !== this.#target.path || typeof this.#settings.frame === "number";
      this.#written.push({
        path,
        frames: group,
        frame: isChosen ? first.frame : undefined,
        facts: this.#settings.isRecorded ? await describeOutput(parts) : undefined,
      });
      for (const file of group) file.bytes = new Uint8Array();
    }
  }

  async #writeTo(path: string, parts: Uint8Array[]): Promise<void> {
    switch (this.#target.kind) {
      case "file":
        return this.#writer.write(path, parts);
      case "pipe":
        // Wait for the pipe's reader without blocking, so that Ctrl+C is still handled.
        return writeFile(path, piecesOf(parts)).catch((cause: unknown) => {
          throw cannotBeWritten(path, cause);
        });
      case "stdout":
        for (const piece of piecesOf(parts)) await print(piece);
    }
  }

  #pathOf(frame: number, count: number): string {
    const { path } = this.#target;
    const isNumbered = this.#isSplit && (count > 1 || frame > 0);
    return isNumbered ? numbered(path, frame, count) : path;
  }
}
