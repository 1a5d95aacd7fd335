/**
 * The simplest output of compress(1): 9-bit codes for single bytes, and a clear code after each
 * 255.
 * @param {Uint8Array} data
 */
export function compress(data) {
  const CLEAR = 256;
  const codes = [...data].flatMap((byte, at) => (at % 255 === 254 ? [byte, CLEAR] : [byte]));
  const packed = Buffer.alloc(Math.ceil((9 * codes.length) / 8));
  for (const [index, code] of codes.entries()) {
    const at = (9 * index) >> 3;
    packed.writeUInt16LE(packed.readUInt16LE(at) | (code << (index % 8)), at);
  }
  return Buffer.concat([Buffer.of(0x1f, 0x9d, 0x90), packed]);
}
