// The worker's side of accepting files: recognising formats, checking, and comparing versions.

import { formatOfBlob, loadIfSmall } from "../../engine/blob-source.ts";
import { check, inspect, sniff } from "../../lib/index.ts";
import type { Findings } from "../../lib/internal.ts";
import { bytesOf, bytesOfEach } from "../../shared/blob.ts";
import { type CheckReport, reportOf } from "../../shared/file-list.ts";
import { toProblem } from "../../shared/problem.ts";
import { kindName } from "../../shared/wording.ts";
import type { Kind, RecognisedFile } from "./entry.ts";

export type Recognition = Pick<RecognisedFile, "kind" | "failure">;

/**
 * The result of comparing two versions of a file. `unreadable` means that the older version can no
 * longer be read, as happens to a `File` once it has changed on disk.
 */
export type Likeness = "same" | "different" | "unreadable";

/**
 * Larger Plan 9 files are assumed to be images. Detecting a subfont means reading the file to its
 * end, and real subfonts are far smaller than this.
 */
const MAX_SUBFONT_BYTES = 1 << 20;
/**
 * Files up to this size are read whole and concurrently, which costs no more than reading only
 * their first bytes.
 */
const MAX_SMALL_FILE_BYTES = 64 << 10;
const COMPARE_CHUNK_BYTES = 4 << 20;

export type FileService = typeof fileService;

export const fileService = {
  async recognise(files: Blob[]): Promise<Recognition[]> {
    const loaded = await bytesOfEach(files.filter(({ size }) => size <= MAX_SMALL_FILE_BYTES));
    const recognise = (file: Blob) =>
      kindOf(file, loaded.get(file)).then(
        (kind) => ({ kind }),
        (error: unknown) => ({ failure: toProblem(error) }),
      );
    return Promise.all(files.map(recognise));
  },

  async check(file: Blob): Promise<CheckReport> {
    let findings: Findings | undefined;
    const onFindings = (found: Findings) => {
      findings = found;
    };
    const result = await check(await loadIfSmall(file), { onFindings });
    return reportOf(result, findings);
  },

  async compare(older: Blob, newer: Blob): Promise<Likeness> {
    for (let start = 0; start === 0 || start < older.size; start += COMPARE_CHUNK_BYTES) {
      const read = (file: Blob) =>
        bytesOf(file.slice(start, start + COMPARE_CHUNK_BYTES)).then(
          (buffer) => new Uint8Array(buffer),
          () => undefined,
        );
      const olderBytes = await read(older);
      if (!olderBytes) return "unreadable";
      const newerBytes = older.size === newer.size && (await read(newer));
      if (!newerBytes || olderBytes.some((byte, at) => byte !== newerBytes[at])) return "different";
    }
    return "same";
  },
};

async function kindOf(file: Blob, bytes?: Uint8Array): Promise<Kind | undefined> {
  const format = await (bytes ? sniff(bytes) : formatOfBlob(file));
  if (!format) return undefined;
  const mayBeSubfont = format === "plan9" && file.size <= MAX_SUBFONT_BYTES;
  const source = mayBeSubfont ? (bytes ?? (await bytesOf(file))) : undefined;
  const options = { limits: { maxUnwrappedBytes: MAX_SUBFONT_BYTES } };
  const info = source && (await inspect(source, options).catch(() => undefined));
  return { format, name: kindName({ format, subfont: info?.subfont }) };
}
