import { webImageType } from "../../www/shared/web-image.ts";

/** Throws for the web's other formats, which take a browser to read. */
export function isPng(start: Uint8Array): boolean {
  const type = webImageType(start);
  if (type && type !== "image/png") {
    throw new Error(`the command reads PNG but not ${type}, which the viewer converts`);
  }
  return type !== undefined;
}
