// Reads a zip with zip.js, within our limits.

import {
  BlobReader,
  type Entry,
  type FileEntry,
  type Reader,
  Uint8ArrayReader,
  WARNING_APPENDED_DATA,
  WARNING_PREPENDED_DATA,
  WARNING_TRAILING_CENTRAL_DIRECTORY_DATA,
  ZipReader,
} from "@zip.js/zip.js/lib/zip-core-custom.js";
import CRC32 from "crc-32";
import { inflateSync } from "fflate";
import { loadIfSmall } from "../../engine/blob-source.ts";
import { toProblem } from "../../shared/problem.ts";
import {
  type ArchiveLimits,
  archiveProblem,
  checkLimits,
  DEFAULT_LIMITS,
  type Member,
  MemberBuffer,
  memberOf,
  specialMember,
  type Unpacked,
} from "./unpacking.ts";

const STORED = 0;
const DEFLATED = 8;
/**
 * Members up to this length are unpacked by fflate, since setting up zip.js's streams would take
 * longer than the unpacking.
 */
const MAX_SMALL_LENGTH = 64 << 10;
const OPTIONS = {
  useWebWorkers: false,
  checkCrc32: true,
  checkLocalFilename: true,
  // Guards against a zip bomb that lists the same data many times.
  checkOverlappingEntry: true,
  // A name is never used as a path, so `..` in one is harmless.
  filenameValidation: "tolerant",
  // Windows PowerShell 5.1 puts backslashes between folders.
  normalizeFilename: (name: string) => name.replaceAll("\\", "/"),
} as const;
/** The warnings of zip.js that mean that some bytes belong to no listed member. */
const UNLISTED_DATA: string[] = [
  WARNING_APPENDED_DATA,
  WARNING_PREPENDED_DATA,
  WARNING_TRAILING_CENTRAL_DIRECTORY_DATA,
];

/** Throws if the zip's central directory cannot be read, or lists more than `limits` allow. */
export async function unpackZip(file: Blob, limits = DEFAULT_LIMITS): Promise<Unpacked> {
  const source = await loadIfSmall(file);
  const input =
    source instanceof Blob ? new BlobReader(source) : new Uint8ArrayReader(new Uint8Array(source));
  const zip = new ZipReader(input, OPTIONS);
  const members: Member[] = [];
  for (const entry of await listEntries(zip, file.size, limits)) {
    if (!entry.directory) members.push(await unpackEntry(entry, input));
  }
  const hasUnlistedData = zip.warnings?.some(({ reason }) => UNLISTED_DATA.includes(reason));
  const problem = archiveProblem(
    "the zip has data that its directory does not list, which is not read",
  );
  return hasUnlistedData ? { members, problem } : { members };
}

async function listEntries(
  zip: ZipReader<unknown>,
  size: number,
  limits: ArchiveLimits,
): Promise<Entry[]> {
  const entries: Entry[] = [];
  const used = { members: 0, bytes: 0 };
  const listing = zip.getEntriesGenerator({
    onprogress(_done, total) {
      used.members = total;
    },
  });
  for (;;) {
    const next = await listing.next().catch((error: unknown) => {
      const detail = toProblem(error).message;
      throw archiveProblem(`the zip is cut short or its directory is damaged: ${detail}`, size);
    });
    if (next.done) return entries;
    used.bytes += next.value.uncompressedSize;
    checkLimits(used, limits);
    entries.push(next.value);
  }
}

async function unpackEntry(entry: FileEntry, input: Reader<unknown>): Promise<Member> {
  const { filename, compressionMethod: method, offset } = entry;
  const failed = (reason: string) => memberOf(filename, [], archiveProblem(reason, offset));
  if (entry.symlink) return specialMember(filename);
  if (entry.encrypted) return failed("the member is encrypted");
  if (method !== STORED && method !== DEFLATED) {
    return failed(`the member is packed by method ${method}, which is not supported`);
  }
  const isSmall = Math.max(entry.compressedSize, entry.uncompressedSize) <= MAX_SMALL_LENGTH;
  try {
    return memberOf(filename, await (isSmall ? readSmall(entry, input) : readStreamed(entry)));
  } catch (error) {
    return failed(`the member is damaged: ${toProblem(error).message}`);
  }
}

/**
 * Unpacks a member through zip.js, which stops at the length stated in the central directory. A
 * member therefore cannot exceed the size limit.
 */
async function readStreamed(entry: FileEntry): Promise<BlobPart[]> {
  const content = new MemberBuffer();
  await entry.getData(new WritableStream({ write: (piece) => content.push(piece) }));
  return content.parts;
}

/** Unpacks a small member with fflate. zip.js only checks the header and locates the data. */
async function readSmall(entry: FileEntry, input: Reader<unknown>): Promise<BlobPart[]> {
  const { compressionMethod, compressedSize, uncompressedSize } = entry;
  await entry.getData(undefined as never, { checkOverlappingEntryOnly: true });
  const packed = await input.readUint8Array(entry.localDirectory?.dataOffset ?? 0, compressedSize);
  // The extra byte reveals a member that is longer than its stated length.
  const out = new Uint8Array(uncompressedSize + 1);
  const bytes = compressionMethod === STORED ? packed : inflateSync(packed, { out });
  if (bytes.length !== uncompressedSize) throw new Error("it does not have its stated length");
  if (CRC32.buf(bytes) >>> 0 !== entry.crc32) throw new Error("it fails its checksum");
  return [bytes as Uint8Array<ArrayBuffer>];
}
