import type { DecodeError } from "../lib/index.ts";

/** The `error` event of `<pixel-relic>`. Its `message` is a human-readable explanation. */
export interface PixelRelicErrorEvent extends ErrorEvent {
  /**
   * The `code` of the `DecodeError`, if the file could not be decoded. It is `unavailable` if the
   * file, one of its subfonts or the element's own code could not be fetched, or if `src` is empty.
   */
  readonly code: DecodeError["code"] | "unavailable";
}
