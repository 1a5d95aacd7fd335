// Caches the drawn files between builds.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";

/** Each file's content, by its name. */
export type DrawnFiles = Map<string, Uint8Array>;

/** Returns the cached result of `draw`, or calls it if any of the `inputs` files has changed. */
export async function cached(
  folder: string,
  inputs: string[],
  draw: () => Promise<DrawnFiles>,
): Promise<DrawnFiles> {
  // Node's version is part of the cache key, since Node's zlib compresses the demo files.
  const hash = createHash("sha256").update(process.version);
  for (const input of inputs.toSorted()) hash.update(readFileSync(input));
  const path = join(folder, hash.digest("hex"));
  if (existsSync(path)) return deserialize(readFileSync(path));

  const files = await draw();
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  // The rename keeps an interrupted build from leaving half a file under the final name.
  writeFileSync(`${path}.draft`, serialize(files));
  renameSync(`${path}.draft`, path);
  return files;
}
