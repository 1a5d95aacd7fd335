import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { WEB_SIGNATURE_LENGTH, webImageType } from "../../www/shared/web-image.ts";
import type { Opened } from "../inputs.ts";

/** Throws for the web's other formats, which take a browser to read. */
export async function isPng(source: Opened): Promise<boolean> {
  const end = WEB_SIGNATURE_LENGTH;
  const type = webImageType(
    source instanceof URL ? await buffer(createReadStream(source, { end })) : source,
  );
  if (type && type !== "image/png") {
    throw new Error(`the command reads PNG but not ${type}, which the viewer converts`);
  }
  return type !== undefined;
}
