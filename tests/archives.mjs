// Builds tars and zips. `tar` and `zip` make valid archives, and the other helpers make odd ones.

import { crc32, deflateRawSync } from "node:zlib";

const BLOCK = 512;
const OVERFLOW = 0xffff_ffff;

export const TAR_END = Buffer.alloc(2 * BLOCK);

/** `entries` maps each path to its bytes. A path that ends in a slash is a folder. */
export function tar(entries) {
  const blocks = Object.entries(entries).flatMap(([path, data]) => [
    ...(Buffer.byteLength(path) > 100 ? [paxEntry({ path })] : []),
    tarEntry(path, data, { type: path.endsWith("/") ? "5" : "0" }),
  ]);
  return Buffer.concat([...blocks, TAR_END]);
}

/** `size` is a number or the field's raw bytes. `fields` maps other header offsets to bytes. */
export function tarEntry(name, content = "", options = {}) {
  const data = Buffer.from(content);
  const { type = "0", size = data.length, magic = "ustar\x0000", prefix = "", fields } = options;
  const header = Buffer.alloc(BLOCK);
  const put = (at, value) => Buffer.from(value).copy(header, at);
  put(0, Buffer.from(name).subarray(0, 100));
  put(100, "0000644");
  put(124, typeof size === "number" ? size.toString(8).padStart(11, "0") : size);
  put(148, " ".repeat(8));
  put(156, type);
  put(257, magic);
  put(345, prefix);
  for (const [at, value] of Object.entries(fields ?? {})) put(Number(at), value);
  const summed = options.isSumSigned ? new Int8Array(header) : header;
  const sum = summed.reduce((total, byte) => total + byte, 0);
  put(148, `${sum.toString(8).padStart(6, "0")}\0`);
  return Buffer.concat([header, data, Buffer.alloc(-data.length & (BLOCK - 1))]);
}

export function paxEntry(records, type = "x") {
  const lines = Object.entries(records).map(([key, value]) => {
    const line = ` ${key}=${value}\n`;
    const bare = Buffer.byteLength(line);
    return `${bare + `${bare + `${bare}`.length}`.length}${line}`;
  });
  return tarEntry("PaxHeader", lines.join(""), { type });
}

/** `entries` maps each path to its bytes. `options` are those of `zipOf`, for every member. */
export function zip(entries, options = {}) {
  return zipOf(Object.entries(entries).map(([name, data]) => ({ name, data, ...options })));
}

/**
 * A member has a `name` and `data`. It may have a `descriptor` ("signed" or "bare"), be `isZip64`,
 * and have its own `method`, `flags`, `mode`, `extra`, `packed`, `size`, `crc` or listed `offset`.
 * A split zip starts with a `mark`.
 */
export function zipOf(members, comment = "", mark = "") {
  const bodies = [mark];
  const listings = [];
  let start = mark.length;
  for (const member of members) {
    const { body, listing } = zipMember(member, member.offset ?? start);
    bodies.push(body);
    listings.push(listing);
    start += body.length;
  }
  const directory = Buffer.concat(listings);
  const count = members.length;
  const isZip64 = members.some((member) => member.isZip64);
  const end64 = [
    ...["PK\x06\x06", u64(44), u16(45, 45), u32(0, 0), u64(count, count, directory.length, start)],
    ...["PK\x06\x07", u32(0), u64(start + directory.length), u32(1)],
  ];
  const extent = isZip64 ? u32(OVERFLOW, OVERFLOW) : u32(directory.length, start);
  const end = ["PK\x05\x06", u16(0, 0, count, count), extent, u16(comment.length), comment];
  return join([...bodies, directory, ...(isZip64 ? end64 : []), ...end]);
}

function zipMember(member, offset) {
  const name = Buffer.from(member.name);
  const data = Buffer.from(member.data ?? "");
  const { method = 8, flags = 0, mode = 0, extra = "", descriptor, isZip64 } = member;
  const { packed = method === 8 ? deflateRawSync(data) : data } = member;
  const { size = data.length, crc = crc32(data) } = member;
  const header = (checksum, sizes, wide) => {
    const extras = join([isZip64 ? join([u16(1, 8 * wide.length), u64(...wide)]) : "", extra]);
    const fixed = join([
      u16(20, flags | (descriptor ? 8 : 0), method, 0, 0x21),
      u32(checksum, ...(isZip64 ? [OVERFLOW, OVERFLOW] : sizes)),
      u16(name.length, extras.length),
    ]);
    return { fixed, rest: join([name, extras]) };
  };
  const local = descriptor
    ? header(0, [0, 0], [0, 0])
    : header(crc, [packed.length, size], [size, packed.length]);
  const central = header(crc, [packed.length, size], [size, packed.length, offset]);
  const signature = descriptor === "signed" ? "PK\x07\x08" : "";
  const after = descriptor ? [signature, u32(crc), (isZip64 ? u64 : u32)(packed.length, size)] : [];
  const where = [u16(0, 0, 0, 0, mode), u32(isZip64 ? OVERFLOW : offset)];
  return {
    body: join(["PK\x03\x04", local.fixed, local.rest, packed, ...after]),
    listing: join(["PK\x01\x02", u16(0x0314), central.fixed, ...where, central.rest]),
  };
}

const join = (parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
export const u16 = (...values) => Buffer.from(Uint16Array.from(values).buffer);
export const u32 = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const u64 = (...values) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);
