// How `pixelrelic view` gives the page its files: all in one response, since thousands of requests
// are slow. It holds the files' bytes, a JSON list of them, and the length of that list in digits.

/** The name of a <meta> whose content is the response's address. */
export const HANDOVER = "pixelrelic-handover";
export const LENGTH_DIGITS = 16;

export interface HandedFile {
  /** With `/` between folders. */
  path: string;
  length: number;
  /** Why it could not be read. */
  failure?: string;
}
