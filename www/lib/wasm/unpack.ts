// Restores a module's bytes from the text that scripts/build/pack-wasm.mjs makes.

import { joined } from "../bytes.ts";
import { hostClass } from "../host.ts";

export interface Packed {
  /** The module as a zlib stream, in base64. */
  base64: string;
  /**
   * The offsets of the module's CRC tables. Packing keeps only the entries whose index is a power
   * of two, and `unpack` rebuilds the others.
   */
  tables: number[];
}

type ModuleBytes = Uint8Array<ArrayBuffer>;

let inflate = async (base64: string): Promise<ModuleBytes> => {
  const text = atob(base64);
  const deflated = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) deflated[index] = text.charCodeAt(index);
  const parts: Uint8Array[] = [];
  // Write and read directly, since piping would need `ReadableStream` and `WritableStream` as
  // globals.
  const { readable, writable } = new (hostClass("DecompressionStream"))("deflate");
  const writer = writable.getWriter();
  const reader = readable.getReader();
  const drain = async () => {
    for (let next = await reader.read(); !next.done; next = await reader.read())
      parts.push(next.value);
  };
  await Promise.all([writer.write(deflated), writer.close(), drain()]);
  return joined(parts);
};

/**
 * Replaces the function that inflates a module, so that the Node entry point can avoid web streams,
 * which are slow to load there.
 */
export function setInflater(inflater: typeof inflate): void {
  inflate = inflater;
}

export async function unpack({ base64, tables }: Packed): Promise<ModuleBytes> {
  const bytes = await inflate(base64);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  // Rebuild the CRC tables: an entry is the XOR of the entries for the set bits of its index. `bit`
  // and `rest` are byte offsets in a table of 256 entries of 4 bytes.
  for (const table of tables) {
    for (let bit = 8; bit < 1024; bit *= 2) {
      const own = view.getInt32(table + bit);
      for (let rest = 4; rest < bit; rest += 4) {
        view.setInt32(table + bit + rest, own ^ view.getInt32(table + rest));
      }
    }
  }
  return bytes;
}
