// Keeps the drawn files from one build to the next.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";

/** Each file's content, by its name. */
export type DrawnFiles = Map<string, Uint8Array>;

/** Returns what `draw` gave when the files at `inputs` last had this content, or else calls it. */
export async function cached(
  folder: string,
  inputs: string[],
  draw: () => Promise<DrawnFiles>,
): Promise<DrawnFiles> {
  // Node's version counts too, since its zlib compresses the samples.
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
