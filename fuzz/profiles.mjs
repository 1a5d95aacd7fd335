// Small ICC profiles, one for each kind of curve and table.

/** @param {(string | number | Buffer)[]} parts A number becomes four big-endian bytes. */
export function bytes(...parts) {
  return Buffer.concat(
    parts.map((part) =>
      typeof part === "number"
        ? Buffer.from(part.toString(16).padStart(8, "0"), "hex")
        : Buffer.from(part),
    ),
  );
}

/**
 * @param {string} spaces The device's signature, then the connection space's.
 * @param {Record<string, Buffer>} tags
 */
function profile(spaces, tags) {
  const entries = Object.entries(tags);
  let end = 132 + 12 * entries.length;
  const table = entries.map(([name, { length }]) => {
    end += length;
    return bytes(name, end - length, length);
  });
  const header = bytes(end, 0, 0x0420_0000, "scnr", spaces, 0, 0, 0, "acsp", Buffer.alloc(88));
  return bytes(header, entries.length, ...table, ...Object.values(tags));
}

const ONE = 0x1_0000;
const IDENTITY = bytes(ONE, 0, 0, 0, ONE, 0, 0, 0, ONE);
const SAMPLED = bytes("curv", 0, 4, 0x0000_2000, 0x8000_ffff);
const GAMMA = bytes("curv", 0, 1, 0x0233_0000);
const PARAMETRIC = bytes("para", 0, 4 << 16, 2 * ONE, ONE, 9, 5000, 2600, 0, 0);
const XYZ = bytes("XYZ ", 0, 20000, 21000, 18000);

/** @param {number} length */
const filler = (length) => Buffer.alloc(length, "0369cfilorux");

/**
 * @param {number} inputs
 * @param {Buffer} curve
 */
function flexibleTable(inputs, curve) {
  const curves = bytes(...Array(4).fill(curve));
  const grid = bytes(Buffer.alloc(inputs, 2), Buffer.alloc(16 - inputs), 1 << 24, filler(48));
  const matrixAt = 32 + curves.length;
  const gridAt = 80 + curves.length;
  const shape = (inputs << 24) | (3 << 16);
  return bytes("mAB ", 0, shape, 32, matrixAt, 32, gridAt, 32, curves, IDENTITY, 0, 0, 0, grid);
}

export const profiles = [
  profile("GRAYXYZ ", { kTRC: SAMPLED, desc: bytes("desc", 0, 4, "grey") }),
  profile("GRAYLab ", { kTRC: GAMMA, desc: bytes("mluc", 0, 1, 12, "enUS", 4, 28, "\0o\0k") }),
  profile("RGB XYZ ", {
    rXYZ: XYZ,
    gXYZ: XYZ,
    bXYZ: XYZ,
    rTRC: PARAMETRIC,
    gTRC: GAMMA,
    bTRC: SAMPLED,
  }),
  profile("RGB Lab ", { A2B0: bytes("mft1", 0, 0x0303_0200, IDENTITY, filler(6 * 256 + 24)) }),
  profile("CMYKLab ", { A2B0: bytes("mft2", 0, 0x0403_0200, IDENTITY, 0x2_0002, filler(124)) }),
  profile("RGB XYZ ", { A2B0: flexibleTable(3, PARAMETRIC) }),
  profile("CMYKLab ", { A2B0: flexibleTable(4, SAMPLED) }),
];
