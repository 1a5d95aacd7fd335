import type { Opener } from "./generated/decoders/bindings.js";
import type { Warning, Wrapper } from "./info.ts";
import { openSession } from "./session.ts";
import type { Options } from "./types.ts";

export interface Unwrapped {
  /** The bytes that offsets refer to. */
  content: Blob;
  wrapper?: Wrapper;
  /** About the wrapper, with offsets in the file as it came. */
  warnings: Warning[];
}

class Contents {
  readonly found: Omit<Unwrapped, "content"> & { pieces: Uint8Array<ArrayBuffer>[] };

  constructor(opener: Opener) {
    this.found = opener.content();
  }

  free(): void {}
}

/** Takes a file out of any wrapper once, for callers that will read it many times. */
export async function unwrap(file: Blob, options: Options): Promise<Unwrapped> {
  const { task, close } = await openSession(Contents, file, options);
  close();
  const { pieces, wrapper, warnings } = task.found;
  return { content: wrapper ? new Blob(pieces) : file, wrapper, warnings };
}
