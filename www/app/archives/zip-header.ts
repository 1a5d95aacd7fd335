// The two headers that each member has, as in section 4.3 of PKWARE's APPNOTE.TXT.

import { type BlobWindow, Fields } from "./blob-window.ts";
import { crc32 } from "./crc32.ts";
import { zipName } from "./names.ts";
import type { Place } from "./unpacking.ts";

export const SIGNATURES = {
  local: 0x04034b50,
  descriptor: 0x08074b50,
  central: 0x02014b50,
  end64: 0x06064b50,
  locator64: 0x07064b50,
  end: 0x06054b50,
};

/** Its `offset` is that of the local header. */
export interface ZipEntry extends Place {
  nameBytes: Uint8Array;
  kind: "file" | "folder" | "link";
  isEncrypted: boolean;
  method: number;
  crc: number;
  packedSize: number;
  size: number;
}

export interface LocalEntry extends ZipEntry {
  dataAt: number;
  /** The checksum and the sizes follow the data, and those here mean nothing. */
  hasDescriptor: boolean;
  isZip64: boolean;
}

const [LOCAL_LENGTH, CENTRAL_LENGTH] = [30, 46];
const FLAGS = { encrypted: 1, descriptor: 8 };
const EXTRAS = { zip64: 0x0001, unicodePath: 0x7075 };
/** In a field whose value is in the zip64 extra. */
const OVERFLOW = 0xffff_ffff;
/** Unix and macOS, whose attributes hold a file's mode. */
const SYSTEMS_WITH_MODES = [3, 19];
const MODES = { type: 0o170000, link: 0o120000, folder: 0o040000 };

/** None if it is cut short or is no such header. */
export async function readLocalHeader(
  file: BlobWindow,
  offset: number,
): Promise<LocalEntry | undefined> {
  const fixed = await file.read(offset, LOCAL_LENGTH);
  if (!fixed.has(SIGNATURES.local, LOCAL_LENGTH)) return undefined;
  const [nameLength, extraLength] = [fixed.u16(26), fixed.u16(28)];
  const dataAt = offset + LOCAL_LENGTH + nameLength + extraLength;
  if (dataAt > file.size) return undefined;
  const { bytes } = await file.read(offset + LOCAL_LENGTH, nameLength + extraLength);
  const extras = new Fields(bytes.subarray(nameLength));
  return {
    ...entryOf(fixed, 6, { nameBytes: bytes.slice(0, nameLength), extras, offset, mode: 0 }),
    dataAt,
    hasDescriptor: (fixed.u16(6) & FLAGS.descriptor) !== 0,
    isZip64: extraOf(extras, EXTRAS.zip64) !== undefined,
  };
}

/** None if it is cut short or is no such header. */
export async function readCentralHeader(
  file: BlobWindow,
  at: number,
): Promise<{ entry: ZipEntry; end: number } | undefined> {
  const fixed = await file.read(at, CENTRAL_LENGTH);
  if (!fixed.has(SIGNATURES.central, CENTRAL_LENGTH)) return undefined;
  const [nameLength, extraLength, commentLength] = [fixed.u16(28), fixed.u16(30), fixed.u16(32)];
  const { bytes } = await file.read(at + CENTRAL_LENGTH, nameLength + extraLength);
  const entry = entryOf(fixed, 8, {
    nameBytes: bytes.slice(0, nameLength),
    extras: new Fields(bytes.subarray(nameLength)),
    offset: fixed.u32(42),
    mode: SYSTEMS_WITH_MODES.includes(fixed.u16(4) >> 8) ? fixed.u16(40) : 0,
  });
  return { entry, end: at + CENTRAL_LENGTH + nameLength + extraLength + commentLength };
}

/** From its flags to its sizes, one header is laid out as the other. */
function entryOf(
  fixed: Fields,
  flagsAt: number,
  rest: { nameBytes: Uint8Array; extras: Fields; offset: number; mode: number },
): ZipEntry {
  const { nameBytes, extras, mode } = rest;
  const widen = widener(extraOf(extras, EXTRAS.zip64));
  const size = widen(fixed.u32(flagsAt + 16));
  const packedSize = widen(fixed.u32(flagsAt + 12));
  const offset = widen(rest.offset);
  const name = zipName(unicodePathOf(extras, nameBytes) ?? nameBytes);
  const isFolder = name.endsWith("/") || (mode & MODES.type) === MODES.folder;
  return {
    name,
    nameBytes,
    offset,
    kind: (mode & MODES.type) === MODES.link ? "link" : isFolder ? "folder" : "file",
    isEncrypted: (fixed.u16(flagsAt) & FLAGS.encrypted) !== 0,
    method: fixed.u16(flagsAt + 2),
    crc: fixed.u32(flagsAt + 8),
    packedSize,
    size,
  };
}

/** The extra holds only the fields that overflowed, so they must be asked for in its order. */
function widener(zip64: Fields | undefined): (field: number) => number {
  let end = 0;
  return (field) => {
    if (field !== OVERFLOW) return field;
    end += 8;
    return zip64 && end <= zip64.length ? zip64.u64(end - 8) : field;
  };
}

/** Info-ZIP's: a version, a checksum of the name that it stands in for, and UTF-8. */
function unicodePathOf(extras: Fields, nameBytes: Uint8Array): Uint8Array | undefined {
  const extra = extraOf(extras, EXTRAS.unicodePath);
  const isCurrent = extra && extra.length > 5 && extra.u32(1) === crc32(nameBytes) >>> 0;
  return isCurrent ? extra.bytes.subarray(5) : undefined;
}

function extraOf(extras: Fields, tag: number): Fields | undefined {
  for (let at = 0; at + 4 <= extras.length; at += 4 + extras.u16(at + 2)) {
    if (extras.u16(at) !== tag) continue;
    return new Fields(extras.bytes.subarray(at + 4, at + 4 + extras.u16(at + 2)));
  }
  return undefined;
}
