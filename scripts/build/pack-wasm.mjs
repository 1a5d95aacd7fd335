// A wasm module as text that is no larger to download. www/lib/wasm/unpack.ts undoes it.

const ENTRY_LENGTH = 4;
const TABLE_LENGTH = 256 * ENTRY_LENGTH;

/**
 * Base64 of plain wasm would gzip a third larger than the wasm does. Base64 of deflated wasm
 * does not, and is smaller where a host does not compress. Zopfli deflates 5% better than zlib.
 *
 * Deflate cannot shrink the crates' 25 KB of CRC tables, so only what rebuilds them is kept.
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
  // Not before now, since the build installs it.
  const { zlibAsync } = await import("@gfx/zopfli");
  const deflated = await zlibAsync(bytes, { numiterations: 5 });
  return { base64: Buffer.from(deflated).toString("base64"), tables };
}

/** The entries whose index has two or more bits set. */
const DERIVED = Array.from({ length: 256 }, (_, index) => index).filter(
  (index) => index & (index - 1),
);

/**
 * In a CRC table, an entry is the XOR of the entries for the bits of its index. If that is true of
 * `table`, this zeroes all but those, and says whether that changed it.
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
