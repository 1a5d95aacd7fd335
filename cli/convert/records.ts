// Builds the manifest for `--manifest`, which records the outputs of each input.

import { resolve } from "node:path";
import type { ConvertedFrame } from "../../www/lib/index.ts";
import { NO_LIMITS } from "../../www/lib/internal.ts";
import { inspect } from "../../www/lib/node.ts";
import {
  Manifest,
  type OutputRecord,
  type SourceRecord,
  sizeOfPng,
} from "../../www/shared/manifest.ts";
import { sniffStart } from "../detect.ts";
import type { FileWriter } from "../file-writer.ts";
import { type Input, startOf } from "../inputs.ts";
import { explain } from "../problem.ts";
import { warnOf } from "../terminal.ts";
import { sha256OfFile, sha256OfParts } from "./checksums.ts";
import { EarlierManifest } from "./earlier-manifest.ts";
import { isPng } from "./is-png.ts";

/** The members of an output's manifest record that are computed from the output's bytes. */
export type OutputFacts = Pick<OutputRecord, "width" | "height" | "size" | "outputSha256">;

/** An output file that has been written, and the frames that it holds. */
export interface WrittenOutput {
  path: string;
  frames: ConvertedFrame[];
  /**
   * The frame's index in the source. Set only if the frame was chosen with `--frame N`, or has a
   * numbered file of its own.
   */
  frame?: number;
  facts?: OutputFacts;
}

/**
 * The source and outputs of one conversion. It is filled in as the work proceeds, so that it is
 * accurate after a failure too.
 */
export interface Trace {
  source?: SourceRecord;
  outputs: WrittenOutput[];
}

const NO_RECORD =
  "it is not converted because its output is newer, but the manifest has no record of that output; delete the output to convert it again";

export class Records {
  /** The previous run's manifest. It is read only with `--update`. */
  readonly earlier: EarlierManifest | undefined;
  readonly #path: string;
  readonly #writer: FileWriter;
  readonly #manifest = new Manifest();
  /**
   * The paths of the manifest and the outputs. They may be in an input folder, but must not be
   * listed as skipped sources.
   */
  readonly #ownPaths: Set<string>;

  /**
   * Throws if the manifest may not be written, so that the command fails before converting
   * anything.
   */
  constructor(
    path: string,
    writer: FileWriter,
    { update, force }: { update: boolean; force: boolean },
  ) {
    this.#path = path;
    this.#writer = writer;
    this.#ownPaths = new Set([resolve(path)]);
    writer.check(path);
    this.earlier = update ? EarlierManifest.read(path, force) : undefined;
  }

  add(input: Input, { source, outputs }: Trace, failure: string | undefined): void {
    for (const { path } of outputs) this.#ownPaths.add(resolve(path));
    if (source) this.#manifest.add(source, outputs.flatMap(recordOf), failure);
    else if (failure) this.#manifest.skip(input.name, failure);
  }

  /**
   * Copies an up-to-date input's records from the previous manifest. A record is copied unchanged
   * even if its output file has been modified since, because the old checksum is the evidence of
   * that modification.
   */
  async carryOver({ name }: Input, outputs: string[]): Promise<void> {
    for (const path of outputs) this.#ownPaths.add(resolve(path));
    const records = outputs.flatMap((output) => {
      const record = this.earlier?.recordOf(output);
      return record ? [{ ...record, source: name, output }] : [];
    });
    if (records.length < outputs.length) {
      warnOf(name, NO_RECORD);
      return this.#manifest.skip(name, NO_RECORD);
    }
    for (const record of records) {
      this.#manifest.add(record, [record]);
      if (record.outputSha256 !== (await sha256OfFile(record.output)))
        warnOf(
          record.output,
          "it has changed since it was converted; delete it to convert it again",
        );
    }
  }

  /**
   * Writes the manifest, unless it is unchanged. `skipped` maps the name of each skipped file to
   * the reason for skipping it.
   */
  write(skipped: Map<string, string>): void {
    for (const [name, reason] of skipped) {
      if (!this.#ownPaths.has(resolve(name))) this.#manifest.skip(name, reason);
    }
    const text = this.#manifest.text();
    if (text !== this.earlier?.text) this.#writer.write(this.#path, [Buffer.from(text)]);
  }
}

export async function describeSource(
  name: string,
  file: URL | Uint8Array<ArrayBuffer>,
): Promise<SourceRecord> {
  const format = await sniffStart((length) => startOf(file, length));
  const sourceSha256 = await (file instanceof URL ? sha256OfFile(file) : sha256OfParts([file]));
  return { source: name, format, sourceSha256 };
}

/** Measures and hashes an output. `parts` are its encoded frames. */
export async function describeOutput(parts: Uint8Array[]): Promise<OutputFacts> {
  const [first = new Uint8Array()] = parts;
  const frame = isPng(first)
    ? sizeOfPng(first)
    : (await inspect(first, { limits: NO_LIMITS })).frames[0];
  return {
    width: frame?.width ?? 0,
    height: frame?.height ?? 0,
    size: parts.reduce((size, part) => size + part.length, 0),
    outputSha256: await sha256OfParts(parts),
  };
}

/** Returns an output's record. A warning or a loss that many frames share is listed once. */
function recordOf({ path, frames, frame, facts }: WrittenOutput): OutputRecord[] {
  const warnings = new Set(frames.flatMap(({ warnings }) => warnings.map(explain)));
  const losses = new Map(
    frames.flatMap(({ losses }) => losses.map((loss) => [loss.message, loss] as const)),
  );
  return facts
    ? [{ output: path, frame, ...facts, warnings: [...warnings], losses: [...losses.values()] }]
    : [];
}
