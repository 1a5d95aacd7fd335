// How `pixelrelic view` gives the page its files: all in one response, since thousands of requests
// are slow. It is lines of JSON: a `Greeting`, and then `Part`s, each followed by its bytes.

/** The name of a <meta> whose content is the response's address. */
export const HANDOVER = "pixelrelic-handover";

export interface Greeting {
  /** How many files there are to begin with. Their ids are those below this. */
  count: number;
  isWatching: boolean;
}

/** The next bytes of a file. After its end, a part with the same `id` starts a newer version. */
export interface Part {
  id: number;
  /** With `/` between folders. */
  path: string;
  length: number;
  isPipe?: boolean;
  /** Only on the last part. A file is `torn` if it changed while it was read. */
  end?: "whole" | "torn";
  /** Why it could not be read to its end. */
  failure?: string;
}
