// The host's deflate.

import { hostClass } from "../host.ts";
import { transform } from "../transform.ts";

type Bytes = Uint8Array<ArrayBuffer>;

/** Makes `bands` one zlib stream, and passes its pieces to `take`. */
export type Deflater = (
  bands: AsyncIterable<Bytes>,
  take: (piece: Uint8Array) => void,
  isFiltered: boolean,
) => Promise<void>;

export let deflateBands: Deflater = (bands, take) =>
  transform(bands, new (hostClass("CompressionStream"))("deflate"), take);

/** Lets the Node entry point bring a better one. */
export function setDeflater(deflater: Deflater): void {
  deflateBands = deflater;
}
