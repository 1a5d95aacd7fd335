// Detects web images (PNG, JPEG, GIF and WebP), which can be converted to our formats.

import { startOf } from "./blob.ts";

const SIGNATURES = {
  "image/png": /^\x89PNG\r\n/,
  "image/jpeg": /^\xff\xd8\xff/,
  "image/gif": /^GIF8[79]a/,
  "image/webp": /^RIFF....WEBP/s,
};

export type WebImageType = keyof typeof SIGNATURES;

export const WEB_SIGNATURE_LENGTH = 12;

/** Detects a web image's type from its first bytes. Returns undefined for any other file. */
export function webImageType(start: Uint8Array): WebImageType | undefined {
  const text = String.fromCharCode(...start.subarray(0, WEB_SIGNATURE_LENGTH));
  return (Object.keys(SIGNATURES) as WebImageType[]).find((type) => SIGNATURES[type].test(text));
}

/** Like `webImageType`, for a blob. Also returns undefined if the blob cannot be read. */
export function webImageTypeOf(file: Blob): Promise<WebImageType | undefined> {
  return startOf(file, WEB_SIGNATURE_LENGTH).then(webImageType, () => undefined);
}
