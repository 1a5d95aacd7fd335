// The protocol by which `pixelrelic view` sends its files to the viewer page. All files are in one
// response, since thousands of requests are slow. The response consists of lines of JSON: a
// `Greeting`, and then `HandoverPart`s, each followed by its bytes.

/** The name of a <meta> whose content is the response's address. */
export const HANDOVER = "pixelrelic-handover";

export interface Greeting {
  /** The initial number of files. Their ids run from 0 to `count - 1`. */
  count: number;
  isWatching: boolean;
}

/**
 * The header of one part of a file. `length` bytes of the file follow it. After a file's last part,
 * a part with the same `id` starts a newer version.
 */
export interface HandoverPart {
  id: number;
  /** The file's relative path, with `/` between folders. */
  path: string;
  length: number;
  isPipe?: boolean;
  /** Set only on a file's last part. A file is `torn` if it changed while it was read. */
  end?: "whole" | "torn";
  /** Why the file could not be read to its end. */
  failure?: string;
}
