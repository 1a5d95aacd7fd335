// Computes SHA-256 checksums, in hexadecimal.

import { createReadStream, type PathLike } from "node:fs";
import { piecesOf } from "../pieces.ts";

export function sha256OfFile(path: PathLike): Promise<string> {
  return sha256Of(createReadStream(path));
}

export function sha256OfParts(parts: Uint8Array[]): Promise<string> {
  return sha256Of(piecesOf(parts));
}

async function sha256Of(pieces: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<string> {
  // `node:crypto` is slow to load, and `convert` needs it only for a manifest.
  const { createHash } = await import("node:crypto");
  const hash = createHash("sha256");
  for await (const piece of pieces) hash.update(piece);
  return hash.digest("hex");
}
