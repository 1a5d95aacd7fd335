import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { WEB_SIGNATURE_LENGTH, webImageType } from "../../www/shared/web-image.ts";
import type { Opened } from "../inputs.ts";
import { Pipe } from "../pipe.ts";

/** Throws for the web's other formats, which take a browser to read. */
export async function isPng(source: Opened): Promise<boolean> {
  const type = webImageType(await startOf(source, WEB_SIGNATURE_LENGTH));
  if (type && type !== "image/png") {
    throw new Error(`the command reads PNG but not ${type}, which the viewer converts`);
  }
  return type !== undefined;
}

async function startOf(source: Opened, length: number): Promise<Uint8Array> {
  if (source instanceof Pipe) return source.start(length);
  return source instanceof URL ? buffer(createReadStream(source, { end: length })) : source;
}
