import { Session } from "./session.ts";
import type { Options, Source } from "./types.ts";
import { loadDecoders } from "./wasm/modules.ts";
import type { WrapperReport } from "./wasm/values.ts";

export interface Unwrapped extends WrapperReport {
  /** The decompressed file. Byte offsets in the file's info and warnings refer to this content. */
  content: Blob;
}

/**
 * Removes a file's compression wrapper (gzip, bzip2, xz or compress) once, for callers that will
 * read the file many times.
 */
export async function unwrap(file: Blob, options: Options): Promise<Unwrapped> {
  const pieces = unwrappedPieces(file, options);
  const parts: BlobPart[] = [];
  for (;;) {
    const { done, value } = await pieces.next();
    if (done) return { content: new Blob(parts), ...value };
    parts.push(value);
  }
}

/**
 * Yields a file's content in pieces, decompressed if it has a wrapper such as gzip. The content may
 * be in any format.
 */
export async function* unwrappedPieces(
  file: Source,
  options: Options,
): AsyncGenerator<Uint8Array<ArrayBuffer>, WrapperReport> {
  const session = await Session.open(
    file,
    options,
    loadDecoders,
    (opener, { Unwrapper }) => new Unwrapper(opener),
  );
  try {
    for (;;) {
      const piece = await session.run((unwrapper) =>
        session.feeder.complete(() => unwrapper.poll()),
      );
      if (!piece) return await session.run(async (unwrapper) => unwrapper.report());
      yield piece;
    }
  } finally {
    session.close();
  }
}
