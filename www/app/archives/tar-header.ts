// Parses tar's header block and the extended records of POSIX pax, with GNU tar's additions.

import { archiveProblem } from "./unpacking.ts";

export const BLOCK_LENGTH = 512;

type TarEntryKind =
  | "file"
  | "folder"
  | "hard-link"
  | "special"
  /** A volume label, or GNU tar's listing of a folder. Both are ignored. */
  | "note"
  | "sparse"
  | "continued"
  | "long-name"
  | "long-link"
  | "pax"
  | "global-pax";

export interface TarHeader {
  kind: TarEntryKind;
  name: string;
  /** For a hard link, the name of the member that it links to. */
  target: string;
  /** The length in bytes of the data after the header, without padding. */
  size: number;
}

/** Values from preceding extension records, which override those in an entry's own header. */
export interface Overrides {
  name?: string;
  target?: string;
  size?: number;
  isSparse?: boolean;
  sparseName?: string;
}

/** The entry kind for each type flag. POSIX says to read any other type as a regular file. */
const KINDS: Record<string, TarEntryKind> = {
  1: "hard-link",
  2: "special",
  3: "special",
  4: "special",
  5: "folder",
  6: "special",
  D: "note",
  K: "long-link",
  L: "long-name",
  M: "continued",
  S: "sparse",
  V: "note",
  X: "pax",
  g: "global-pax",
  // A symbolic link, in Research Unix and Plan 9.
  s: "special",
  x: "pax",
};
const EXTENSIONS: TarEntryKind[] = ["long-name", "long-link", "pax", "global-pax"];

const FIELDS = {
  name: [0, 100],
  size: [124, 136],
  type: [156, 157],
  target: [157, 257],
  magic: [257, 263],
  prefix: [345, 500],
} as const;
const BASE_256 = 0x80;
const NEWLINE = 0x0a;
const SPACE = 0x20;
const EQUALS = 0x3d;

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export const isExtension = (kind: TarEntryKind): boolean => EXTENSIONS.includes(kind);

/** Parses a header block whose checksum has already been verified. */
export function parseHeader(block: Uint8Array, offset: number, overrides: Overrides): TarHeader {
  const text = (field: keyof typeof FIELDS) => textOf(block.subarray(...FIELDS[field]));
  const type = text("type");
  const kind = KINDS[type] ?? "file";
  const applied = isExtension(kind) ? {} : overrides;
  // Only POSIX headers have a path prefix. GNU tar stores times in that field, but its magic ends
  // in a space and so does not match here.
  const prefix = text("magic") === "ustar" ? text("prefix") : "";
  const name = applied.sparseName ?? applied.name ?? `${prefix}/${text("name")}`;
  const header = { kind, name, target: applied.target ?? text("target"), size: 0 };
  // Some tar programs give links and folders a size though no data follows, so ignore their size.
  if (kind === "hard-link" || kind === "special" || kind === "folder") return header;
  const size = applied.size ?? numberOf(block.subarray(...FIELDS.size));
  if (Number.isNaN(size))
    throw archiveProblem("a tar header has a size that is not a number", offset);
  if (kind !== "file") return { ...header, size };
  // Old tars have no type for folders, and mark them with a trailing slash.
  const isFolder = /.\/$/s.test(name) && (type === "" || size === 0);
  if (isFolder) return { ...header, kind: "folder" };
  return { ...header, kind: applied.isSparse ? "sparse" : "file", size };
}

/** Parses pax records. Each is `<length> <key>=<value>\n`, where the length covers the record. */
export function parsePax(data: Uint8Array, offset: number): Overrides {
  const overrides: Overrides = {};
  const damage = () => archiveProblem("an extended tar header is damaged", offset);
  for (let rest = data; rest.length > 0 && rest[0] !== 0; ) {
    const keyAt = rest.indexOf(SPACE) + 1;
    const length = decimalOf(decodeText(rest.subarray(0, keyAt)).trim());
    const valueAt = rest.indexOf(EQUALS, keyAt) + 1;
    if (rest[length - 1] !== NEWLINE || valueAt === 0 || valueAt >= length) throw damage();
    const key = decodeText(rest.subarray(keyAt, valueAt - 1));
    const value = rest.subarray(valueAt, length - 1);
    if (key === "path") overrides.name = decodeText(value) || undefined;
    if (key === "linkpath") overrides.target = decodeText(value) || undefined;
    if (key === "size")
      overrides.size = value.length > 0 ? decimalOf(decodeText(value)) : undefined;
    if (key === "GNU.sparse.name") overrides.sparseName = decodeText(value);
    if (key.startsWith("GNU.sparse.")) overrides.isSparse = true;
    rest = rest.subarray(length);
  }
  if (Number.isNaN(overrides.size)) throw damage();
  return overrides;
}

/** Decodes a text field up to its first NUL. */
export function textOf(field: Uint8Array): string {
  const end = field.indexOf(0);
  return decodeText(end < 0 ? field : field.subarray(0, end));
}

/** Decodes UTF-8. Invalid UTF-8 is read as Latin-1, which keeps different names distinct. */
function decodeText(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  }
}

/** Parses a numeric field, in octal or in GNU tar's base 256. Returns NaN if it is invalid. */
function numberOf(field: Uint8Array): number {
  if (field[0] === BASE_256) return field.subarray(1).reduce((sum, byte) => sum * 256 + byte, 0);
  const digits = textOf(field).trim();
  return /^[0-7]*$/.test(digits) ? Number.parseInt(`0${digits}`, 8) : Number.NaN;
}

function decimalOf(digits: string): number {
  return /^\d+$/.test(digits) ? Number(digits) : Number.NaN;
}
