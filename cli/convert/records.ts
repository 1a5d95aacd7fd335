// `--manifest`: the record of what each input has become.

import { createHash } from "node:crypto";
import { createReadStream, existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { ConvertedFrame } from "../../www/lib/index.ts";
import { NO_LIMITS } from "../../www/lib/internal.ts";
import { inspect } from "../../www/lib/node.ts";
import {
  type FileRecord,
  Manifest,
  type OutputRecord,
  type SourceRecord,
  sizeOfPng,
} from "../../www/shared/manifest.ts";
import type { Writer } from "../file-writer.ts";
import { type Input, startOf } from "../inputs.ts";
import { piecesOf } from "../pieces.ts";
import { explain } from "../problem.ts";
import { sniffStart } from "../select.ts";
import { isPng } from "./web-input.ts";

/** What the bytes of an output tell. */
export type OutputFacts = Pick<OutputRecord, "width" | "height" | "size" | "outputSha256">;

/** A file that has been written from these frames. */
export interface WrittenOutput {
  path: string;
  frames: ConvertedFrame[];
  /** The source's frame, if the file holds one that was chosen or numbered. */
  frame?: number;
  facts?: OutputFacts;
}

/** What converting one input has done. It is filled as the work goes, so that a failure loses none of it. */
export interface Trace {
  source?: SourceRecord;
  outputs: WrittenOutput[];
}

const NO_RECORD = "its output is up to date, and the earlier manifest has no matching record of it";

export class Records {
  readonly #path: string;
  readonly #writer: Writer;
  readonly #manifest = new Manifest();
  /** With `--update`: the manifest that is there already, and its records by output. */
  readonly #earlierText: string | undefined;
  readonly #earlier = new Map<string, FileRecord>();
  /** The manifest and the outputs. They may lie in an input folder, but are no skipped sources. */
  readonly #ownPaths: Set<string>;

  /** Throws if the manifest may not be written, so that no work is spent first. */
  constructor(
    path: string,
    writer: Writer,
    { update, force }: { update: boolean; force: boolean },
  ) {
    this.#path = path;
    this.#writer = writer;
    this.#ownPaths = new Set([resolve(path)]);
    writer.check(path);
    if (!update || !existsSync(path)) return;
    this.#earlierText = readFileSync(path, "utf8");
    const records = parseRecords(this.#earlierText);
    if (!records && !force)
      throw new Error(`${path} exists, and is not a manifest; --force replaces it`);
    for (const record of records ?? []) this.#earlier.set(record.output, record);
  }

  add(input: Input, { source, outputs }: Trace, failure: string | undefined): void {
    for (const { path } of outputs) this.#ownPaths.add(resolve(path));
    if (source) this.#manifest.add(source, outputs.flatMap(recordOf), failure);
    else if (failure) this.#manifest.skip(input.name, failure);
  }

  /** Keeps the earlier records of an input that was not converted again, if they are still true. */
  async carryOver(input: Input, outputs: string[]): Promise<void> {
    for (const path of outputs) this.#ownPaths.add(resolve(path));
    const sourceSha256 = input.path && (await sha256Of(createReadStream(input.path)));
    const records: FileRecord[] = [];
    for (const path of outputs) {
      const record = this.#earlier.get(path);
      const isOfSource = record?.source === input.name && record.sourceSha256 === sourceSha256;
      if (!isOfSource || record.outputSha256 !== (await sha256Of(createReadStream(path)))) {
        return this.#manifest.skip(input.name, NO_RECORD);
      }
      records.push(record);
    }
    for (const record of records) this.#manifest.add(record, [record]);
  }

  /** `skipped` are the files that were not inputs, each with the reason. */
  write(skipped: Map<string, string>): void {
    for (const [name, reason] of skipped) {
      if (!this.#ownPaths.has(resolve(name))) this.#manifest.skip(name, reason);
    }
    const text = this.#manifest.text();
    if (text !== this.#earlierText) this.#writer.write(this.#path, [Buffer.from(text)]);
  }
}

export async function describeSource(
  name: string,
  file: URL | Uint8Array<ArrayBuffer>,
): Promise<SourceRecord> {
  const format = await sniffStart((length) => startOf(file, length));
  const sourceSha256 = await sha256Of(
    file instanceof URL ? createReadStream(file) : piecesOf([file]),
  );
  return { source: name, format, sourceSha256 };
}

/** `parts` are the output's frames. */
export async function describeOutput(parts: Uint8Array[]): Promise<OutputFacts> {
  const [first = new Uint8Array()] = parts;
  const frame = isPng(first)
    ? sizeOfPng(first)
    : (await inspect(first, { limits: NO_LIMITS })).frames[0];
  return {
    width: frame?.width ?? 0,
    height: frame?.height ?? 0,
    size: parts.reduce((size, part) => size + part.length, 0),
    outputSha256: await sha256Of(piecesOf(parts)),
  };
}

async function sha256Of(pieces: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<string> {
  const hash = createHash("sha256");
  for await (const piece of pieces) hash.update(piece);
  return hash.digest("hex");
}

/** A warning or a loss that many frames share is listed once. */
function recordOf({ path, frames, frame, facts }: WrittenOutput): OutputRecord[] {
  const warnings = new Set(frames.flatMap(({ warnings }) => warnings.map(explain)));
  const losses = new Map(
    frames.flatMap(({ losses }) => losses.map((loss) => [loss.message, loss] as const)),
  );
  return facts
    ? [{ output: path, frame, ...facts, warnings: [...warnings], losses: [...losses.values()] }]
    : [];
}

/** Undefined if the text is not a manifest. */
function parseRecords(text: string): FileRecord[] | undefined {
  try {
    const { files, skipped } = JSON.parse(text);
    return Array.isArray(skipped) ? files.filter(({ output }: FileRecord) => output) : undefined;
  } catch {
    return undefined;
  }
}
