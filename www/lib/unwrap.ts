import type { Warning, Wrapper } from "./info.ts";
import { Session } from "./session.ts";
import type { Options, Source } from "./types.ts";

export interface Unwrapped {
  /** The bytes that offsets refer to. */
  content: Blob;
  wrapper?: Wrapper;
  /** About the wrapper, with offsets in the file as it came. */
  warnings: Warning[];
}

type Ending = [wrapper: Wrapper | undefined, warnings: Warning[]];

/** Takes a file out of its wrapper once, for callers that will read it many times. */
export async function unwrap(file: Blob, options: Options): Promise<Unwrapped> {
  const [pieces, parts]: [ReturnType<typeof piecesOf>, BlobPart[]] = [piecesOf(file, options), []];
  for (;;) {
    const { done, value } = await pieces.next();
    if (done) return { content: new Blob(parts), wrapper: value[0], warnings: value[1] };
    parts.push(value);
  }
}

/** A file's content, whatever its format, as it comes out of any wrapper. */
export async function* piecesOf(
  file: Source,
  options: Options,
): AsyncGenerator<Uint8Array<ArrayBuffer>, Ending> {
  const session = await Session.open(file, options, (opener, { Unwrapper }) => ({
    unwrapper: new Unwrapper(opener),
    offset: 0,
    free() {
      this.unwrapper.free();
    },
  }));
  try {
    for (let given = 0; ; ) {
      const next = await session.run((task) =>
        session.pacer.until(() => {
          const piece = task.unwrapper.piece() as Uint8Array<ArrayBuffer> | undefined;
          if (!piece) return task.unwrapper.wrapper() as Ending;
          task.offset += piece.length;
          // The full decoders may take over, and they start from the top of the file.
          return task.offset > given ? piece.subarray(given - task.offset) : undefined;
        }),
      );
      if (Array.isArray(next)) return next;
      given += next.length;
      yield next;
    }
  } finally {
    session.close();
  }
}
