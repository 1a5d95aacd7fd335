import { webImageType } from "../../www/shared/web-image.ts";

/**
 * Whether a file starts like a PNG. Throws for JPEG, GIF and WebP, which need a browser to decode.
 */
export function isPng(start: Uint8Array): boolean {
  const type = webImageType(start);
  if (type && type !== "image/png") {
    throw new Error(`the command reads PNG but not ${type}, which the viewer converts`);
  }
  return type !== undefined;
}
