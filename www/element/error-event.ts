import type { DecodeError } from "../lib/index.ts";

/** The `error` event of `<pixel-relic>`. Its `message` is a human-readable explanation. */
export interface PixelRelicErrorEvent extends ErrorEvent {
  /**
   * The `code` of the `DecodeError`, if the file could not be decoded. Otherwise it is
   * `unavailable`, which has two causes:
   *
   * - `src` is empty.
   * - A fetch failed: of the file, of one of its subfonts, or of the element's own code.
   */
  readonly code: DecodeError["code"] | "unavailable";
}
