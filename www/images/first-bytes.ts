// A rough test of a file's first bytes, so that files in other formats do not cause the decoders to
// be downloaded. It must accept every file that the decoders can read. The decoders then determine
// the real format.

import { mayBeWrapped } from "../shared/wrapper.ts";

const FIRST_READ_LENGTH = 4 << 10;
/** How far the decoders search a text file for a MIFF's `id=` key or for a Plan 9 cursor. */
const MAX_READ_LENGTH = 256 << 10;

/** Matches the start of a compressed Plan 9 image, an uncompressed one, a `.font` or a picfile. */
const OWN_START = /^(compressed\r?\n|[ a-z\d]{11} [ \d+-]{12}|\s*(\d\w*\s+){4}|TYPE=)/;
/**
 * Matches a MIFF's `id=` key, or a hexadecimal number such as those in a Plan 9 face or cursor
 * file. Either may come after other text.
 */
const OWN_MARK = /^[^\0]*?(id\s*=\W*(ImageMagick|GraphicsMagick|XImager)|\b0x[\da-f]{2})/i;
const MARKUP = /^\s*</;

/** Reads the first `length` bytes from a clone of the response, leaving the original unread. */
export async function readStart(response: Response, length: number): Promise<Uint8Array> {
  const reader = response.clone().body?.getReader();
  const chunks = [];
  for (let size = 0; reader && size < length; ) {
    const { value } = await reader.read();
    if (!value) break;
    chunks.push(value);
    size += value.length;
  }
  reader?.cancel().catch(() => {});
  return new Uint8Array(await new Blob(chunks).slice(0, length).arrayBuffer());
}

export async function mayBeOwnFormat(response: Response): Promise<boolean> {
  const start = await readStart(response, FIRST_READ_LENGTH);
  const text = new TextDecoder().decode(start);
  if (!response.ok || MARKUP.test(text)) return false;
  if (mayBeWrapped(start) || OWN_START.test(text) || OWN_MARK.test(text)) return true;
  const isBinary = start.includes(0);
  return (
    !isBinary && OWN_MARK.test(new TextDecoder().decode(await readStart(response, MAX_READ_LENGTH)))
  );
}
