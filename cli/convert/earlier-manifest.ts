// Reads the previous run's manifest, which `--update` uses to decide which files are up to date.

import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { FileRecord, Manifest } from "../../www/shared/manifest.ts";
import type { Input } from "../inputs.ts";
import { sha256OfFile } from "./checksums.ts";

/**
 * The previous run's manifest. Its paths are compared in their absolute form, since two runs may
 * spell one path differently.
 */
export class EarlierManifest {
  readonly text: string;
  readonly #byOutput = new Map<string, FileRecord>();
  readonly #skipped: Set<string>;

  /**
   * Reads a manifest, or returns undefined if there is no such file. A file that is not a manifest
   * is an error, unless `mayBeReplaced` is set.
   */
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

  /** Whether the manifest shows that the outputs are incomplete, or that the input has changed. */
  async provesStale({ name, path }: Input, outputs: string[]): Promise<boolean> {
    const records = outputs.flatMap((output) => this.recordOf(output) ?? []);
    if (records.length === 0 || !path) return false;
    if (this.#skipped.has(resolve(name))) return true;
    // An unreadable input counts as stale, so that it is converted and the read error is reported.
    const sha256 = await sha256OfFile(path).catch(() => undefined);
    return records.some(({ sourceSha256 }) => sourceSha256 !== sha256);
  }
}
