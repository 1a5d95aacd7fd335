// PNG's framing: a length, a type, the data and a checksum.

type Bytes = Uint8Array<ArrayBuffer>;

export const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];

let crcTable: Int32Array | undefined;

export function chunk(type: string, data: Uint8Array = new Uint8Array()): Bytes {
  const bytes = new Uint8Array(data.length + 12);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, data.length);
  for (let at = 0; at < 4; at++) bytes[4 + at] = type.charCodeAt(at);
  bytes.set(data, 8);
  view.setInt32(data.length + 8, crc32(bytes.subarray(4, -4)));
  return bytes;
}

/** Big-endian, four bytes each. */
export function words(...numbers: number[]): Bytes {
  return new Uint8Array(4 * numbers.length).map(
    (_, at) => (numbers[at >> 2] ?? 0) >>> (24 - 8 * (at % 4)),
  );
}

/** Signed. `before` is the result for the bytes that came before these. */
export function crc32(bytes: Uint8Array, before = 0): number {
  crcTable ??= Int32Array.from({ length: 256 }, (_, entry) => {
    for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? 0xedb88320 : 0);
    return entry;
  });
  let crc = ~before;
  for (const byte of bytes) crc = (crc >>> 8) ^ (crcTable[(crc ^ byte) & 255] ?? 0);
  return ~crc;
}
