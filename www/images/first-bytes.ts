// A rough test of a file's first bytes, which keeps other files from loading the decoders. It must
// pass every file that the decoders can read. The decoders then decide what a file really is.

import { mayBeWrapped } from "../shared/wrapper.ts";

const FIRST_READ_LENGTH = 4 << 10;
/** As far as the decoders search a text for a MIFF's id or for a cursor. */
const MAX_READ_LENGTH = 256 << 10;

/** How a compressed Plan 9 image, a plain one, a `.font` and a picfile start. */
const OWN_START = /^(compressed\r?\n|[ a-z\d]{11} [ \d+-]{12}|\s*(\d\w*\s+){4}|TYPE=)/;
/** A MIFF's id, or a hexadecimal word of a face or a cursor. Either may follow other text. */
const OWN_MARK = /^[^\0]*?(id\s*=\W*(ImageMagick|GraphicsMagick|XImager)|\b0x[\da-f]{2})/i;
const MARKUP = /^\s*</;

/** Reads from a copy of the response, which can therefore still be read from its start. */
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
