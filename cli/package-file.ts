import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

/** A file of the installed package. `import.meta.resolve` would need Node 20.6. */
export function packageFile(path: string): URL {
  const manifest = createRequire(import.meta.url).resolve("pixelrelic/package.json");
  return new URL(path, pathToFileURL(manifest));
}
