import type { DecodeError } from "../lib/index.ts";

/** The `error` event of `<pixel-relic>`. Its `message` says what went wrong, for people. */
export interface PixelRelicErrorEvent extends ErrorEvent {
  /**
   * The `code` of a `DecodeError`, if the file is at fault. It is `unavailable` if the file, one of
   * its subfonts or the element's own code could not be fetched, or if `src` is empty.
   */
  readonly code: DecodeError["code"] | "unavailable";
}
