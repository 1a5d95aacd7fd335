import { randomBytes } from "node:crypto";
import { lstatSync } from "node:fs";
import type { ConvertedFrame, Loss } from "../../www/lib/index.ts";
import { PIPE } from "../inputs.ts";
import { print } from "../terminal.ts";
import type { Writer } from "./file-writer.ts";
import { piecesOf } from "./pieces.ts";
import { numbered, withSuffix } from "./targets.ts";

/** Takes what one input is converted to, and writes it when told to. */
export class Delivery {
  readonly held: ConvertedFrame[] = [];
  readonly #target: string;
  readonly #isSplit: boolean;
  readonly #writer: Writer;
  /** Without their bytes. Their losses can still grow. */
  readonly #written: { file: ConvertedFrame; path: string }[] = [];

  /** If it `isSplit`, each frame gets a numbered file. */
  constructor(target: string, isSplit: boolean, writer: Writer) {
    [this.#target, this.#isSplit, this.#writer] = [target, isSplit, writer];
  }

  get losses(): Loss[] {
    return this.#written.flatMap(({ file }) => file.losses);
  }

  /** One more than the number of the latest frame. */
  get count(): number {
    return ((this.held.at(-1) ?? this.#written.at(-1)?.file)?.frame ?? 0) + 1;
  }

  /** Writes what is held, as part of a sequence of `count` frames. */
  write(count: number): Promise<void> {
    return this.#write((file) => this.#pathOf(file, count));
  }

  /** Likewise, before the count is known. A name that may not be the final one replaces nothing. */
  writeEarly(): Promise<void> {
    const count = Math.max(2, this.count);
    return this.#write((file) => {
      const path = this.#pathOf(file, count);
      const isTaken = this.#isSplit && lstatSync(path, { throwIfNoEntry: false });
      return isTaken ? withSuffix(path, `.new-${randomBytes(4).toString("hex")}`) : path;
    });
  }

  async #write(pathOf: (file: ConvertedFrame) => string): Promise<void> {
    const files = this.held.splice(0);
    for (const group of this.#isSplit ? files.map((file) => [file]) : [files]) {
      const [first] = group;
      if (!first) continue;
      const [path, parts] = [pathOf(first), group.map(({ bytes }) => bytes)];
      if (path === PIPE) for (const piece of piecesOf(parts)) await print(piece);
      else this.#writer.write(path, parts);
      for (const file of group)
        this.#written.push({ file: Object.assign(file, { bytes: new Uint8Array() }), path });
    }
  }

  /** Names the files that were written before it was known that there are `count` frames. */
  rename(count: number): void {
    for (const { file, path } of this.#written) {
      if (path !== this.#pathOf(file, count)) this.#writer.move(path, this.#pathOf(file, count));
    }
  }

  #pathOf({ frame }: ConvertedFrame, count: number): string {
    const isNumbered = this.#isSplit && (count > 1 || frame > 0);
    return isNumbered ? numbered(this.#target, frame, count) : this.#target;
  }
}
