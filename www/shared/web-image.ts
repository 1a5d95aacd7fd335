// The pictures that other programs make, and that can be converted to our formats.

import { startOf } from "./blob.ts";

const SIGNATURES = {
  "image/png": /^\x89PNG\r\n/,
  "image/jpeg": /^\xff\xd8\xff/,
  "image/gif": /^GIF8[79]a/,
  "image/webp": /^RIFF....WEBP/s,
};

export type WebImageType = keyof typeof SIGNATURES;

export const WEB_SIGNATURE_LENGTH = 12;

/** By content, like every other format. */
export function webImageType(start: Uint8Array): WebImageType | undefined {
  const text = String.fromCharCode(...start.subarray(0, WEB_SIGNATURE_LENGTH));
  return (Object.keys(SIGNATURES) as WebImageType[]).find((type) => SIGNATURES[type].test(text));
}

/** Undefined also for a file that cannot be read. */
export function webImageTypeOf(file: Blob): Promise<WebImageType | undefined> {
  return startOf(file, WEB_SIGNATURE_LENGTH).then(webImageType, () => undefined);
}
