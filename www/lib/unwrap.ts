import type { Warning, Wrapper } from "./info.ts";
import { Session } from "./session.ts";
import type { Options } from "./types.ts";

export interface Unwrapped {
  /** The bytes that offsets refer to. */
  content: Blob;
  wrapper?: Wrapper;
  /** About the wrapper, with offsets in the file as it came. */
  warnings: Warning[];
}

type Found = Omit<Unwrapped, "content"> & { pieces: Uint8Array<ArrayBuffer>[] };

/** Takes a file out of any wrapper once, for callers that will read it many times. */
export async function unwrap(file: Blob, options: Options): Promise<Unwrapped> {
  const session = await Session.open(file, options, (opener) => ({
    found: opener.content() as Found,
    free() {},
  }));
  const { pieces, wrapper, warnings } = await session.finish(async ({ found }) => found);
  return { content: wrapper ? new Blob(pieces) : file, wrapper, warnings };
}
