import { createReadStream } from "node:fs";
import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { WEB_SIGNATURE_LENGTH, webImageType } from "../../www/shared/web-image.ts";
import type { Opened } from "../inputs.ts";

/** The file's bytes, if it is a PNG. The web's other formats take a browser to read. */
export async function pngBytes(source: Opened): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const isFile = source instanceof URL;
  const end = WEB_SIGNATURE_LENGTH;
  const type = webImageType(isFile ? await buffer(createReadStream(source, { end })) : source);
  if (!type) return undefined;
  if (type !== "image/png") {
    throw new Error(`the command reads PNG but not ${type}, which the viewer converts`);
  }
  return isFile ? readFile(source) : source;
}
