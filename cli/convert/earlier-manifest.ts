// With `--update`: what the manifest of the last run says about the files that may be left alone.

import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { FileRecord, Manifest } from "../../www/shared/manifest.ts";
import type { Input } from "../inputs.ts";
import { sha256OfFile } from "./checksums.ts";

/** Paths are compared in their absolute form, since two runs may spell them differently. */
export class EarlierManifest {
  readonly text: string;
  readonly #byOutput = new Map<string, FileRecord>();
  readonly #skipped: Set<string>;

  /** Undefined if there is no such file. A file that is no manifest is an error, unless it `mayBeReplaced`. */
  static read(path: string, mayBeReplaced: boolean): EarlierManifest | undefined {
    if (!existsSync(path)) return undefined;
    const text = readFileSync(path, "utf8");
    try {
      return new EarlierManifest(text);
    } catch (cause) {
      if (mayBeReplaced) return undefined;
      throw new Error(`${path} exists, and is not a manifest; --force replaces it`, { cause });
    }
  }

  private constructor(text: string) {
    const { files, skipped }: Pick<Manifest, "files" | "skipped"> = JSON.parse(text);
    this.text = text;
    for (const record of files) this.#byOutput.set(resolve(record.output), record);
    this.#skipped = new Set(skipped.map(({ source }) => resolve(source)));
  }

  recordOf(output: string): FileRecord | undefined {
    return this.#byOutput.get(resolve(output));
  }

  /** Whether the manifest says that these outputs were made from other bytes than the input's, or are incomplete. */
  async provesStale({ name, path }: Input, outputs: string[]): Promise<boolean> {
    const records = outputs.flatMap((output) => this.recordOf(output) ?? []);
    if (records.length === 0 || !path) return false;
    if (this.#skipped.has(resolve(name))) return true;
    // Converting reports an input that cannot be read.
    const sha256 = await sha256OfFile(path).catch(() => undefined);
    return records.some(({ sourceSha256 }) => sourceSha256 !== sha256);
  }
}
