// The pictures that other programs make, and that can be converted to our formats.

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
export async function webImageTypeOf(file: Blob): Promise<WebImageType | undefined> {
  const start = file.slice(0, WEB_SIGNATURE_LENGTH).arrayBuffer();
  return webImageType(new Uint8Array(await start.catch(() => new ArrayBuffer(0))));
}
