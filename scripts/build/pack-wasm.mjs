// Packs a wasm module as text that is no larger to download than the binary. www/lib/wasm/unpack.ts
// unpacks it.

const ENTRY_LENGTH = 4;
const TABLE_LENGTH = 256 * ENTRY_LENGTH;

/**
 * Deflates the module and encodes it as base64. Without deflating, the gzipped base64 would be a
 * third larger than the gzipped wasm. Deflating first avoids that, and also makes the download
 * smaller from a server that does not compress. Zopfli deflates 5% better than zlib.
 *
 * Deflate cannot shrink the crates' 25 KB of CRC tables, so only the entries that are needed to
 * rebuild them are kept. The result's `tables` lists the offset of each table.
 * @param {Uint8Array} wasm
 * @returns {Promise<import("../../www/lib/wasm/unpack.ts").Packed>}
 */
export async function pack(wasm) {
  const bytes = Uint8Array.from(wasm);
  /** @type {number[]} */
  const tables = [];
  for (let start = 0; start + TABLE_LENGTH <= bytes.length; start++) {
    if (!zeroDerivedEntries(bytes.subarray(start, start + TABLE_LENGTH))) continue;
    tables.push(start);
    start += TABLE_LENGTH - 1;
  }
  // Imported here and not at the top, since the package may not be installed until the build has
  // started.
  const { zlibAsync } = await import("@gfx/zopfli");
  const deflated = await zlibAsync(bytes, { numiterations: 5 });
  return { base64: Buffer.from(deflated).toString("base64"), tables };
}

/** The indexes with two or more bits set, whose entries can be derived from the others. */
const DERIVED = Array.from({ length: 256 }, (_, index) => index).filter(
  (index) => index & (index - 1),
);

/**
 * In a CRC table, each entry is the XOR of the entries for the single bits of its index. If that is
 * true of `table`, this zeroes the derived entries. Returns whether the table changed.
 * @param {Uint8Array} table
 */
function zeroDerivedEntries(table) {
  const view = new DataView(table.buffer, table.byteOffset);
  /** @param {number} index */
  const entry = (index) => view.getInt32(ENTRY_LENGTH * index);
  /** @param {number} index */
  const isDerivable = (index) =>
    entry(index) === (entry(index & (index - 1)) ^ entry(index & -index));
  if (!DERIVED.every(isDerivable) || !DERIVED.some(entry)) return false;
  for (const index of DERIVED) view.setInt32(ENTRY_LENGTH * index, 0);
  return true;
}
