/** Node refuses a write of 2 GiB or more. */
const MAX_WRITE_LENGTH = 1 << 30;

/** Yields the bytes of `parts` in pieces that are small enough for one write. */
export function* piecesOf(parts: Uint8Array[]): Generator<Uint8Array> {
  for (const part of parts) {
    for (let at = 0; at < part.length; at += MAX_WRITE_LENGTH) {
      yield part.subarray(at, at + MAX_WRITE_LENGTH);
    }
  }
}
